package prelude_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/testkit/testenv"
)

func TestKnownPolynomialsTypedAsCells(t *testing.T) {
	testenv.Long(t)
	data, err := os.ReadFile(testenv.Data(t, "polynomials.json"))
	if err != nil {
		t.Fatal(err)
	}
	var entries []struct {
		Name, Polynomial  string
		Vars, Constraints []string
		Order             int
		Tol               float64
		Expect            struct {
			SOS    *bool
			Bound  *float64
			Status string
		}
	}
	if err := json.Unmarshal(data, &entries); err != nil {
		t.Fatal(err)
	}
	for _, e := range entries {
		t.Run(e.Name, func(t *testing.T) {
			ask := func(question string) string {
				text, err := show(t, fmt.Sprintf("%s := polyvar(\"%s\")\n%s", strings.Join(e.Vars, ", "), strings.Join(e.Vars, `", "`), question))
				if err != nil {
					t.Fatal(err)
				}
				return text
			}
			minimum := fmt.Sprintf("globalmin(%s, on(%s), order(%d))", e.Polynomial, strings.Join(e.Constraints, ", "), e.Order)
			switch want := e.Expect; {
			case want.SOS != nil:
				if got := ask("v := issos(" + e.Polynomial + "); fmt.Print(v.Decided, v.OK)"); got != fmt.Sprint(true, *want.SOS) {
					t.Errorf("decided and SOS are %s", got)
				}
			case want.Bound != nil:
				text := ask(minimum + ".Bound")
				if got, err := strconv.ParseFloat(text, 64); err != nil || !(math.Abs(got-*want.Bound) <= e.Tol*max(1, math.Abs(*want.Bound))) {
					t.Errorf("the bound is %s, want %v", text, *want.Bound)
				}
			default:
				if got := ask(minimum + ".Status"); got != strings.ReplaceAll(want.Status, "_", "-") {
					t.Errorf("the status is %s, want %s", got, want.Status)
				}
			}
		})
	}
}
