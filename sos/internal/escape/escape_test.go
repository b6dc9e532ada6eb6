package escape

import (
	"slices"
	"testing"

	"github.com/gosos-lab/gosos/poly"
)

func parse(texts ...string) (ps []poly.Poly) {
	for _, text := range texts {
		ps = append(ps, poly.MustParse(text))
	}
	return ps
}

func TestFind(t *testing.T) {
	for _, test := range []struct {
		f                        string
		inequalities, equalities []poly.Poly
		hints                    [][]float64
		found                    bool
		want                     string
	}{
		{f: "x^3 + y^2", found: true, want: "x = -t, y = 0 as t grows"},
		{f: "t^2 - 1e-30*t^4", found: true, want: "t = tt as tt grows"},
		{f: "y - x^2", equalities: parse("x*y - 1"), found: true, want: "x = t, y = 1/t as t grows"},
		{f: "-y", equalities: parse("y - x^2 - 0.37"), found: true},
		{f: "x*y", inequalities: parse("x - 1", "y + 1"), found: true},
		{f: "(y - x^2)^2 - x", found: true},
		{f: "(7*x - 31*y)^2 - x", hints: [][]float64{{31e6 + 0.01, 7e6}}, found: true},
		{f: "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1"},
		{f: "x^2 + (x*y - 1)^2", hints: [][]float64{{1e-6, 1e6}}},
		{f: "x^2 - 1e-9*x^4 + 1e-60*x^6", hints: [][]float64{{1e9}}},
		{f: "-x", inequalities: parse("1e30 - x"), hints: [][]float64{{1e9}}},
		{f: "-x", equalities: parse("x*y - 1", "y - 2")},
	} {
		p := Problem{Objective: poly.MustParse(test.f), Inequalities: test.inequalities, Equalities: test.equalities}
		p.Vars = poly.Vars(slices.Concat(parse(test.f), p.Inequalities, p.Equalities)...)
		curve, found := Find(t.Context(), p, test.hints)
		if found != test.found || test.want != "" && curve.String() != test.want {
			t.Errorf("%s: found %v, %v; want %v, %s", test.f, found, curve, test.found, test.want)
		}
	}
}
