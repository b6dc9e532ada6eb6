package sos_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/testkit/testenv"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

func xs(n int) []poly.Poly { return got(poly.Indeterminates("x", n)) }

func substitution(vars []poly.Poly, images string) sos.Symmetry {
	var ps []poly.Poly
	for _, text := range strings.Fields(images) {
		ps = append(ps, read(text, vars...))
	}
	return got(sos.Substitution(vars, ps))
}

func powerMean(x []poly.Poly, k int) (mean poly.Poly) {
	for _, v := range x {
		mean = mean.Add(v.Pow(k))
	}
	return mean.Div(poly.Int(len(x)))
}

// productMean is the mean of the products of k different variables.
func productMean(x []poly.Poly, k int) poly.Poly {
	sums := make([]poly.Poly, k+1)
	sums[0] = poly.Int(1)
	for _, v := range x {
		for j := k; j > 0; j-- {
			sums[j] = sums[j].Add(sums[j-1].Mul(v))
		}
	}
	return sums[k].Div(poly.Int(sums[k].Len()))
}

// cutOf gives minus the size of a cut, and its domain.
func cutOf(x []poly.Poly, joined func(i, j int) bool) (f poly.Poly, _ sos.Option) {
	var signs []poly.Relation
	for j := range x {
		for i := range j {
			if joined(i, j) {
				f = f.Add(x[i].Mul(x[j]).Sub(poly.Int(1)).Div(poly.Int(2)))
			}
		}
		signs = append(signs, x[j].Pow(2).EQ(poly.Int(1)))
	}
	return f, sos.On(signs...)
}

func petersen(i, j int) bool {
	pairs := []int{3, 5, 9, 17, 6, 10, 18, 12, 20, 24}
	return pairs[i]&pairs[j] == 0
}

// paley gives minus the size of a stable set, and its domain.
func paley(p int) (poly.Poly, sos.Option) {
	x := xs(p)
	var stable []poly.Relation
	for a := range x {
		stable = append(stable, x[a].Pow(2).EQ(x[a]))
		for root := 1; root <= p/2; root++ {
			if b := (a + root*root) % p; a < b {
				stable = append(stable, x[a].Mul(x[b]).EQ(poly.Poly{}))
			}
		}
	}
	return poly.Sum(x...).Neg(), sos.On(stable...)
}

// blocksOf writes those of σ₀ as side×multiplicity, in order of their text.
func blocksOf(r *sos.Result) string {
	x := sos.Explain(r).Relaxations[0]
	var texts []string
	for k, multiplicity := range x.Multiplicities {
		texts = append(texts, fmt.Sprintf("%d×%d", len(x.Blocks[k]), multiplicity))
	}
	slices.Sort(texts)
	return strings.Join(texts, " ")
}

// The values and the blocks are those of Gatermann and Parrilo, of TSSOS's examples, or were
// computed with NumPy and CSDP. Changing all signs splits the blocks of the cuts in two.
func TestKnownReductions(t *testing.T) {
	t.Parallel()
	type known struct {
		name   string
		f      poly.Poly
		opts   []sos.Option
		bound  float64
		blocks string
		long   bool
	}
	found, xy := sos.WithSymmetry(), monomialsIn("x y", 1, 1)
	all := func(n int) []sos.Option { return []sos.Option{sos.WithSymmetry(got(sos.Permutations(xs(n))))} }
	quartic := func(x []poly.Poly) poly.Poly {
		return poly.Sum(powerMean(x, 4), productMean(x, 4), productMean(x, 3), powerMean(x, 1))
	}
	sextic := func(x []poly.Poly) poly.Poly {
		return poly.Sum(powerMean(x, 6), powerMean(x, 2).Pow(2).Mul(poly.Int(-3)), powerMean(x, 1).Pow(2).Mul(poly.Int(4)), powerMean(x, 3))
	}
	cut, signs := cutOf(xs(10), petersen)
	complete, seven := cutOf(xs(7), func(int, int) bool { return true })
	stable := func(p, order int, bound float64, blocks string) known {
		f, on := paley(p)
		return known{fmt.Sprint("Paley ", p, " order ", order), f, []sos.Option{on, sos.Order(order), found}, bound, blocks, p > 30}
	}
	for _, k := range []known{
		{"square", read("x^6 + y^6 - x^4*y^2 - x^2*y^4 - x^4 - y^4 - x^2 - y^2 + 3*x^2*y^2 + 1"),
			[]sos.Option{sos.WithSymmetry(substitution(xy, "y -x"), substitution(xy, "y x"))}, -3825.0 / 4096, "1×1 1×1 2×1 3×2", false},
		{"4-cycle", poly.Sum(xs(4)...).Add(poly.Dot(xs(4), xs(4))), []sos.Option{sos.WithSymmetry(got(sos.Cyclic(xs(4))))}, -1, "1×1 1×2 2×1", false},
		{"separable", powerMean(xs(3), 1).Add(powerMean(xs(3), 4)).Mul(poly.Int(3)), all(3), -2.25 / math.Cbrt(4), "3×2 4×1", false},
		{"three variables", read("x + y + z + x^4 + y^4 + z^4 - 4*x*y*z"), []sos.Option{found}, -2.112914, "3×2 4×1", false},
		{"quartic 5", quartic(xs(5)), all(5), -0.5680049, "1×5 3×4 4×1", false},
		{"quartic 20", quartic(xs(20)), nil, -0.5680049, "1×170 3×19 4×1", true},
		{"Petersen 1", cut, []sos.Option{signs, sos.Order(1), found}, -12.5, "1×1 1×1 1×4 1×5", false},
		{"Petersen 2", cut, []sos.Option{signs, sos.Order(2), found}, -12, "1×1 1×4 1×5 1×6 2×5 3×1 3×4 3×5", false},
		{"Petersen 3", cut, []sos.Option{signs, sos.Order(3), found}, -12, "1×1 1×6 2×4 2×5 3×1 3×4 3×5 4×5 4×6 5×1 8×4 8×5", false},
		{"K7 3", complete, []sos.Option{seven, sos.Order(3), found}, -12.25, "1×14 1×14 1×14 1×6 2×1 2×1 2×6", false},
		{"K7 4", complete, []sos.Option{seven, sos.Order(4), found}, -12, "1×14 1×14 1×14 2×1 2×14 2×6 2×6 3×1", false},
		stable(17, 1, -math.Sqrt(17), "1×8 1×8 2×1"),
		stable(17, 2, -3, "1×1 1×2 3×1 5×8 5×8"),
		stable(29, 2, -4.003817, "1×2 1×2 1×2 3×1 8×14 8×14"),
		stable(61, 2, -5.100324, "16×30 16×30 "+strings.Repeat("1×2 ", 7)+"3×1"),
		{"sextic 4", sextic(xs(4)), all(4), -4.172974, "1×3 2×2 7×1 7×3", false},
		{"sextic 6", sextic(xs(6)), all(6), -4.336408, "1×10 1×5 3×9 7×1 7×5", false},
		{"sextic 20", sextic(xs(20)), nil, -4.336408, "1×171 1×950 3×170 7×1 7×19", true},
	} {
		t.Run(k.name, func(t *testing.T) {
			if k.long {
				testenv.Long(t)
			}
			r, _ := lowerBound(k.f, k.opts...)
			wantOptimum(t, r, k.bound, 5e-7)
			if blocks := blocksOf(r); blocks != k.blocks || r.Evidence != sos.Proved {
				t.Errorf("the blocks are %s (%s), want %s", blocks, r.Evidence, k.blocks)
			}
		})
	}
}

// randomInvariant has every orbit of monomials up to a degree.
func randomInvariant(rng *rand.Rand, x []poly.Poly, degree int, group []sos.Symmetry) (p poly.Poly) {
	for _, sum := range got(sos.Invariants(got(poly.Monomials(x, 1, degree)), group...)) {
		p = p.Add(sum.Mul(poly.Frac(rng.IntN(41)-20, 20)))
	}
	return p
}

func TestReductionKeepsTheValue(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 2))
	groups := [][]string{
		{"x1 x2 x0"}, {"x1 x2 x3 x4 x0"}, // complex characters, the second irrational
		{"x1 x2 x3 x4 x0", "x0 x4 x3 x2 x1"}, // real and irrational
		{"x1 -x0 x3 -x2", "x2 -x3 -x0 x1"},   // the quaternions
		{"x1 x2 x3 -x0"}, {"-x1 -x0 x2"}, {"x1 x2 x0 x3", "x1 x0 x3 x2"}, {"x1 x0 x2 x3", "x1 x2 x3 x0"},
	}
	chosen := len(groups)
	for range 6 { // one or two signed permutations at random
		var generators []string
		for range 1 + rng.IntN(2) {
			text := ""
			for _, i := range rng.Perm(4) {
				text += fmt.Sprintf(" %sx%d", []string{"", "", "-"}[rng.IntN(3)], i)
			}
			generators = append(generators, text)
		}
		groups = append(groups, generators)
	}
	for k, generators := range groups {
		x := xs(len(strings.Fields(generators[0])))
		var group []sos.Symmetry
		for _, images := range generators {
			group = append(group, substitution(x, images))
		}
		var box, cubes []poly.Relation
		for i, v := range x { // their factors differ, which the group must not mind
			box = append(box, v.Pow(2).Mul(poly.Int(i+1)).LE(poly.Int(i+1)))
			cubes = append(cubes, v.Pow(3).Mul(poly.Int(i+1)).EQ(v.Mul(poly.Int(i+1))))
		}
		sphere := poly.Dot(x, x).EQ(poly.Int(1))
		for n, on := range [][]poly.Relation{nil, box, {sphere}, cubes} {
			if (n+k)%2 != 0 || !testenv.IsLong() && (n+k)%4 != 0 {
				continue
			}
			t.Run(fmt.Sprint(generators, n), func(t *testing.T) {
				f := randomInvariant(rng, x, 4, group)
				if on == nil {
					f = f.Add(poly.Dot(x, x).Pow(2).Mul(poly.Int(3)))
				}
				whole, _ := lowerBound(f, sos.On(on...))
				wantStatus(t, whole, moi.Optimal)
				for _, option := range []sos.Option{sos.WithSymmetry(group...), sos.WithSymmetry()} {
					r, c := lowerBound(f, sos.On(on...), option)
					wantOptimum(t, r, whole.Objective, 1e-6)
					wantCertificate(t, r, c, 1e-6)
					if before, after := sos.Explain(whole).Relaxations[0], sos.Explain(r).Relaxations[0]; after.Coefficients >= before.Coefficients && k < chosen {
						t.Errorf("%v leaves %d of %d coefficients", option, after.Coefficients, before.Coefficients)
					}
				}
			})
		}
	}
}

func TestDetectedSymmetryIsExplained(t *testing.T) {
	for n, large := range map[int]bool{4: false, 13: true} { // the sides are 15 and 105
		x := xs(n)
		r, _ := lowerBound(powerMean(x, 4).Add(powerMean(x, 1)).Add(powerMean(x, 1).Pow(2)))
		if said := strings.Contains(sos.Explain(r).String(), "found unasked"); said != large {
			t.Errorf("in %d variables:\n%s", n, sos.Explain(r))
		}
	}
}

// The terms of these differ in sign alone.
func TestDetectionMindsSigns(t *testing.T) {
	for text, blocks := range map[string]string{
		"x*y + y*z + z*x": "1×1 1×1 1×2", "x*y - y*z + z*x": "1×1 1×1 1×2", "x*y + y*z + z*x + x + y - z": "1×1 3×1",
		"x*y + y*z + z*w + w*x": "1×1 1×1 1×1 1×2", "x*y + y*z + z*w - w*x": "1×1 1×2 1×2",
	} {
		f := read(text)
		vars := poly.AsPolys(f.Indeterminates())
		if r, _ := lowerBound(f.Add(poly.Dot(vars, vars).Mul(poly.Int(2))), sos.WithSymmetry(), sos.On(poly.Dot(vars, vars).LE(poly.Int(1)))); blocksOf(r) != blocks {
			t.Errorf("%s has the blocks %s, want %s", text, blocksOf(r), blocks)
		}
	}
}

func TestSymmetricMinimisersAndProofs(t *testing.T) {
	v := monomialsIn("x y z", 1, 1)
	g := got(sos.GlobalMin(background, read("x*y*z - x*y - y*z - z*x"), domain("x >= 0", "2*y >= 0", "z >= 0", "x + y + z == 30"), sos.WithSymmetry(got(sos.Permutations(v)))))
	if wantNear(t, "the minimum", g.Bound, -225, 1e-6); g.Status != moi.Optimal || len(g.Points) != 3 {
		t.Errorf("want the three midpoints of the edges, got %s", g)
	}
	shifted := got(sos.GlobalMin(background, read("(x - 100)^4 + (y + 100)^4 - (x - 100)*(y + 100)"), sos.WithSymmetry(substitution(v[:2], "-y -x"))))
	wantNear(t, "the shifted minimum", shifted.Bound, -0.125, 1e-6)
	r, c := lowerBound(poly.Sum(xs(5)...), sos.On(poly.Dot(xs(5), xs(5)).EQ(poly.Int(1))), sos.WithSymmetry(got(sos.Cyclic(xs(5)))))
	if err := got(r.Certify(background, c)).Verify(background); err != nil {
		t.Error(err)
	}
}

// The moments of the Petersen graph's cuts are not flat, and its 5 best cuts are one orbit.
func TestALargeReducedBoundIsCertified(t *testing.T) {
	t.Parallel()
	testenv.Long(t)
	cut, signs := cutOf(xs(10), petersen)
	g := got(sos.GlobalMin(background, cut, signs, sos.Order(2), sos.WithSymmetry()))
	if g.Status != moi.Optimal || len(g.Points) != 10 {
		t.Errorf("want 10 points, got %s", g)
	}
	proof := got(g.Certify(background))
	if bound, _ := proof.Bound.Float64(); proof.Verify(background) != nil || bound < -12.001 || !proof.Polynomial.Equal(cut.Sub(poly.Const(poly.RatCoef(proof.Bound)))) {
		t.Errorf("the proof of %v fails", bound)
	}
}

// Horn's form has irrational characters, and no interior even when it is a sum of squares.
func TestSymmetricVerdicts(t *testing.T) {
	x := xs(5)
	var horn poly.Poly
	for i, v := range x {
		horn = horn.Add(v.Pow(2).Mul(v.Pow(2).Add(x[(i+2)%5].Pow(2).Sub(x[(i+1)%5].Pow(2)).Mul(poly.Int(2)))))
	}
	cyclic := sos.WithSymmetry(got(sos.Cyclic(x)))
	if v := got(sos.IsSOS(background, horn, cyclic)); v.OK || v.Evidence != sos.Proved {
		t.Errorf("Horn's form: %s", v)
	}
	v := got(sos.IsSOS(background, horn.Mul(poly.Dot(x, x)), cyclic))
	if wantPoly(t, "the squares", v.Decomposition.Sum(), v.Polynomial, 1e-9); !v.OK || v.Evidence != sos.Proved {
		t.Errorf("Horn's form times Σx²: %s", v)
	}
	// The least eigenvalue of the pentagon is -(1 + √5)/2.
	t0, ring := poly.Decision("t"), poly.Dot(x, append(slices.Clone(x[1:]), x[0])).Mul(poly.Int(2))
	r := got(sos.Optimize(background, sos.Maximize(t0), []sos.Constraint{require(ring.GE(t0.Mul(poly.Dot(x, x))))}, cyclic, sos.Digits(30)))
	if digits := got(r.Exact(t0)).FloatString(29); digits != "-1.61803398874989484820458683437" {
		t.Errorf("the golden ratio is %s", digits)
	}
}

func TestSymmetryWithSparsity(t *testing.T) {
	x := xs(8)
	var f poly.Poly
	var box []poly.Relation
	for i, v := range x {
		f, box = poly.Sum(f, v.Pow(4), v.Mul(x[(i+1)%8].Pow(2)).Neg()), append(box, v.Pow(2).LE(poly.Int(1)))
	}
	for _, kind := range []sos.Sparsity{sos.Correlative, sos.Term, sos.Combined} {
		sparse, _ := lowerBound(f, sos.On(box...), sos.WithSparsity(kind))
		r, c := lowerBound(f, sos.On(box...), sos.WithSparsity(kind), sos.WithSymmetry())
		wantCertificate(t, r, c, 1e-6)
		if at := -8 * 27.0 / 256; r.Status != moi.Optimal || r.Objective < sparse.Objective-1e-6 || r.Objective > at+1e-6 {
			t.Errorf("%v: %s, want from %v to %v", kind, r, sparse.Objective, at)
		}
	}
}

func TestUnknownPolynomialsBecomeInvariant(t *testing.T) {
	v := monomialsIn("x y z", 1, 1)
	// Goluskin's bound on the mean of y²/72 over the Lorenz attractor, in units of 20.
	bound, potential := poly.Decision("U"), got(poly.Unknown("V", monomialsIn("x y z", 1, 4)))
	flow := []poly.Poly{read("10*(y - x)"), read("x*(28 - 20*z) - y"), read("20*x*y - 8*z/3")}
	c := require(bound.GE(read("400*y^2/72").Add(poly.Dot(got(potential.Gradient(v)), flow))))
	for _, option := range []sos.Option{sos.WithSymmetry(), sos.WithSymmetry(substitution(v[:2], "-x -y"))} {
		r := got(sos.Optimize(background, sos.Minimize(bound), []sos.Constraint{c}, option))
		wantOptimum(t, r, 1.258444, 1e-6)
		wantCertificate(t, r, c, 1e-6)
		found := got(r.Value(potential))
		if wantPoly(t, "the image of V", found.Subs(v[:2], []poly.Poly{v[0].Neg(), v[1].Neg()}), found, 0); len(got(r.Gram(c)).Multiplicities) != 2 {
			t.Errorf("%v: the blocks are %s", option, blocksOf(r))
		}
	}
	// The multiplier of a ball, as an unknown sum of squares.
	s, level := got(poly.UnknownSOS("s", monomialsIn("x y z", 0, 1))), poly.Decision("t")
	c = require(read("x*y*z").GE(level.Add(s.Mul(read("3 - x^2 - y^2 - z^2")))))
	r := got(sos.Optimize(background, sos.Maximize(level), []sos.Constraint{c}, sos.WithSymmetry()))
	wantOptimum(t, r, -1, 1e-6)
	wantCertificate(t, r, c, 1e-6)

	// No invariant solution meets a condition on one coefficient, though others do.
	a := got(poly.Decisions("a", 2))
	uneven := []sos.Constraint{atLeastZero(poly.Dot(a, monomialsIn("x y", 1, 1)).Add(read("x^2 + y^2 + 1"))), require(a[0].EQ(poly.Int(2)))}
	_, err := sos.Optimize(background, sos.Objective{}, uneven, sos.WithSymmetry(got(sos.Cyclic(v[:2]))))
	wantError(t, err, "does not fix the problem")
	wantStatus(t, got(sos.Optimize(background, sos.Objective{}, uneven, sos.WithSymmetry())), moi.Optimal)
}

func TestConstraintsThatTheGroupExchanges(t *testing.T) {
	level := poly.Decision("t")
	pair := []sos.Constraint{require(read("x^2 + 2*y^2 - x").GE(level)), require(read("y^2 + 2*x^2 - y").GE(level))}
	swap := sos.WithSymmetry(got(sos.Cyclic(monomialsIn("x y", 1, 1))))
	wantOptimum(t, got(sos.Optimize(background, sos.Maximize(level), pair, swap)), -0.25, 1e-6)
}

func TestSymmetryErrors(t *testing.T) {
	v := monomialsIn("x y", 1, 1)
	swap := sos.WithSymmetry(got(sos.Cyclic(v)))
	for words, opts := range map[string][]sos.Option{
		"(x → y, y → -x) does not fix the problem: it takes the term": {sos.WithSymmetry(substitution(v, "y -x"))},
		"the constraint on x to one on y":                             {swap, domain("x >= 0")},
		"does not apply to cone(DSOS)":                                {swap, sos.WithCone(sos.DSOS)},
	} {
		_, err := sos.GlobalMin(background, read("x^2 + y^2 + x + y"), opts...)
		wantError(t, err, words)
	}
	for words, images := range map[string][]poly.Poly{
		"a variable or its negative": {read("x + y"), v[0]}, "nothing becomes y": {v[0], v[0]}, "1 image for 2 variables": v[:1],
	} {
		_, err := sos.Substitution(v, images)
		wantError(t, err, words)
	}
	_, err := sos.Permutations([]poly.Poly{v[0], v[1], v[0]})
	wantError(t, err, "x is given twice")
}

// Its 23 minimisers leave the Gram matrix very singular, and its 764 equations share their variables.
func TestLargeCyclicBoundIsProved(t *testing.T) {
	t.Parallel()
	testenv.Long(t)
	x := xs(23)
	var f poly.Poly
	for i, v := range x {
		f = poly.Sum(f, v.Pow(4), v.Mul(x[(i+1)%23].Pow(2)).Neg(), v.Mul(x[(i+3)%23]))
	}
	if g := got(sos.GlobalMin(background, f)); g.Status != moi.Optimal || g.Evidence != sos.Proved || len(g.Points) != 23 {
		t.Errorf("got %s", g)
	}
}
