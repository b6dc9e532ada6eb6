package sos_test

import (
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

func TestANegativeVerdictExplainsItself(t *testing.T) {
	for text, want := range map[string]string{
		"x^4 + y^4 - 4xy + 1":            "at x = 1, y = 1, its value is -1",
		"x^4 + y^4 - 4xy + 2 - 1e-15":    "its value is -1/1000000000000000",
		"x^3 + 1":                        "its value is -",
		motzkinText:                      "only 1, x*y, x^2*y, x*y^2 in the squares. Then x^2*y^2 arises only as the square of one monomial",
		"x^4y^2 + x^2y^4 + 1 + x^2y/100": "",
		robinsonText:                     "functional",
	} {
		v, err := sos.IsSOS(t.Context(), poly.MustParse(text))
		if err != nil {
			t.Fatal(err)
		}
		if v.OK != (want == "") || !v.Decided || !strings.Contains(v.Reason, want) || (v.Witness != nil) != strings.Contains(want, "value") {
			t.Errorf("%s: %v", text, v)
		}
	}
}
