package gram

import (
	"math"
	"testing"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/ring"
)

func TestAbsorb(t *testing.T) {
	team := dense.NewTeam(t.Context(), 1)
	defer team.Close()
	var m Map // its rows are 1, x and x²
	if err := m.AddBlock(t.Context(), 0, ring.One(), []ring.Poly{ring.One(), ring.FromPoly(poly.MustParse("x"))}); err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct {
		name           string
		gram, residual []float64
		lift           float64
		ok             bool
	}{
		{"1 + x² + x/10 is positive", []float64{1, 0, 1}, []float64{0, 0.1, 0}, 0, true},
		{"(x - 1)² - x/5 falls to -0.21", []float64{1, -1, 1}, []float64{0, -0.2, 0}, 0.21, true},
		{"1 + 1e-9·x² - 1e-6·x falls to 1 - 2.5e-4", []float64{1, 0, 1e-9}, []float64{0, -1e-6, 0}, 0, true},
		{"1 - 1e-9·x² falls without end", []float64{1, 0, 1e-9}, []float64{0, 0, -2e-9}, 0, false},
		{"so does 1 + 1e-12·x", []float64{1, 0, 0}, []float64{0, 1e-12, 0}, 0, false},
	} {
		lift, ok := m.Absorb(team, []dense.Matrix{Unpack(2, test.gram)}, nil, test.residual)
		if ok != test.ok || math.Abs(lift-test.lift) > 1e-12 {
			t.Errorf("%s: got %v, %v", test.name, lift, ok)
		}
	}
}
