package prelude_test

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/testkit/testenv"
	"github.com/gosos-lab/gosos/repl"
)

// A known problem is a cell that defines it, and questions with their answers. The values are those of
// the literature, or were recomputed by CSDP.
type knownProblem struct {
	name, cell string
	answers    []knownAnswer
}

// A knownAnswer is text, whose numbers must agree to a relative tolerance: 1e-5 unless it is set.
type knownAnswer struct {
	question, want string
	tolerance      float64
	slow           bool
}

func checkKnown(t *testing.T, problems []knownProblem) {
	const brief = "func brief(g GlobalResult) string { gram, _ := g.Gram(); return fmt.Sprint(g.Status, \" \", g.Bound, \" \", gram.Sides()) }\n"
	fields := func(s string) []string {
		return strings.FieldsFunc(s, func(r rune) bool { return strings.ContainsRune(" [],\n", r) })
	}
	for _, p := range problems {
		s := repl.NewSession()
		if _, err := showIn(t, s, brief+p.cell); err != nil {
			t.Fatalf("%s: %v", p.name, err)
		}
		for _, a := range p.answers {
			t.Run(p.name, func(t *testing.T) {
				if a.slow {
					testenv.Long(t)
				}
				text, err := showIn(t, s, "fmt.Println("+a.question+")")
				got, want := fields(text), fields(a.want)
				same := err == nil && len(got) == len(want)
				for i := 0; same && i < len(got); i++ {
					x, first := strconv.ParseFloat(got[i], 64)
					y, second := strconv.ParseFloat(want[i], 64)
					tolerance := 1e-5
					if a.tolerance > 0 {
						tolerance = a.tolerance
					}
					same = got[i] == want[i] || first == nil && second == nil && math.Abs(x-y) <= tolerance*math.Abs(y)+1e-9
				}
				if !same {
					t.Errorf("%s is %s (%v), want %s", a.question, text, err, a.want)
				}
			})
		}
	}
}

const flow = `func flow(Vj, Vk Poly, r, x, b float64) Poly {
	y := 1/complex(r, x)
	return Vj*conj((y + 1i*b/2)*Vj - y*Vk)
}
V1, V2, V3 := complexvar("V1", "V2", "V3")
`

func TestKnownProblemsInComplexVariables(t *testing.T) {
	checkKnown(t, []knownProblem{
		{"torus", `u, v, w := complexvar("z1", "z2", "z3")
f := re(u*conj(v) + u*conj(w) + v*conj(w)/2) + abs2(v)/4 + 2*re(u + v + w)
K, a := on(abs2(u) == 1, abs2(v) == 1, abs2(w) == 1), angle("a")
g := globalmin(5 - sin(a) + sin(2*a) - 3*cos(3*a))`, []knownAnswer{
			{question: "brief(globalmin(f, K, order(1))), brief(globalmin(f, K, order(2)))", want: "optimal -3.75 [4] optimal -3.75 [10]"},
			{question: "brief(g), g.Points", want: "optimal 0.263961 [4] [[2.11035]]"},
		}},
		{"filters", `a, t := angle("a"), variable("t")
func cosines(n int) (basis []Poly) {
	for k := range n + 1 { basis = append(basis, cos(k*a)) }
	return basis
}
func lowpass(n int) float64 {
	R := polynomial("r", cosines(n))
	return optimize(minimize(t), R >= 0, constraint(1/1.21 <= R <= 1.21, on(0 <= a <= 0.2*math.Pi)), constraint(R <= t, on(0.35*math.Pi <= a <= math.Pi))).Objective
}
c := variables("c", 4)
R := polynomial("r", cosines(8))
dolph := optimize(minimize(t), R >= 0, subs(R, a, 0) == 1, constraint(R <= t, on(math.Pi/4 <= a <= math.Pi)))
var gain Poly
for k, h := range spectralfactor(dolph.Value(R)) { gain += h*(cos(k*a) - 1i*sin(k*a)) }`, []knownAnswer{
			{question: "optimize(maximize(c[0]), 1 + dot(c, cosines(4)[1:]) >= 0).Objective", want: "1.7320508"},
			{question: "dolph.Objective, subs(abs2(gain), a, 0).Re(), subs(abs2(gain), a, math.Pi).Re()", want: "0.00629465 1 0.00629465"},
			{question: "lowpass(10)", want: "0.0053852", slow: true},
			{question: "lowpass(20)", want: "1.215e-5", tolerance: 0.01, slow: true},
		}},
		{"positive, but no sum of Hermitian squares", `z, w := complexvar("z", "w")
p, s := 1 - 4/3*abs2(z) + 7/18*abs2(z)^2, abs2(z) + abs2(w)
func least(a Poly) (n int) {
	for v := issos(abs2(z)^2 - a*abs2(z*w) + abs2(w)^2); v.Decided && !v.OK; v = issos(s*v.Polynomial) { n++ }
	return n
}`, []knownAnswer{
			{question: "globalmin(p, on(abs2(z) <= 1), order(2)).Bound, globalmin(p, on(abs2(z) <= 1), order(6)).Bound", want: "-0.333333 -0.333333"},
			{question: "globalmin(p, on(abs2(z) <= 1)).Bound, globalmin(p, on(s == 1), order(2)).Bound", want: "0.0555556 0.0555556"},
			{question: "least(1), least(3/2)", want: "1 5"},
			{question: "least(19/10)", want: "37", slow: true},
		}},
		// The nearest point is φ(1 + i), where two circles meet. The complex bounds creep up to 2.8.
		{"outside four discs", `z := complexvar("z")
g := globalmin(abs2(z), on(abs2(z) <= 9, abs2(z-1) >= 3, abs2(z+1) >= 3, abs2(z-1i) >= 3, abs2(z+1i) >= 4))`, []knownAnswer{
			{question: "g.Bound, g.Orders[3].Order, g.Orders[4].Order", want: "5.236068 4 1"},
		}},
		{"Mordell", `a, b := complexvar("a", "b")
c := -a - b
f, K := abs2((a-b)*(a-c)*(b-c)), on(abs2(a) + abs2(b) + abs2(c) == 3)`, []knownAnswer{
			{question: "brief(globalmax(f, K, order(8)))", want: "bound 27.65833 [1 2 3 4 5 6 7 8 9]"},
			{question: "brief(globalmax(f, K, order(10)))", want: "bound 27.34774 [1 2 3 4 5 6 7 8 9 10 11]", slow: true},
		}},
		{"power flow on two buses", flow + `S := flow(V1, V2, 0.04, 0.2, 0)
K := on(flow(V2, V1, 0.04, 0.2, 0) == -3.5 + 3.5i, 0 <= re(S) <= 6, -4 <= im(S) <= 4, 0.95^2 <= abs2(V1) <= 1.05^2, 0.95^2 <= abs2(V2) <= 1.022^2)
g := globalmin(200*re(S), K)
V := complex(g.Points[0][2], g.Points[0][3])`, []knownAnswer{
			{question: "g.Status, g.Orders[0].Bound, g.Orders[1].Bound, g.Orders[2].Bound, g.Points[0][:2]", want: "optimal 888.080 894.345 905.728 [0.95 0]"},
			{question: "cmplx.Abs(V), cmplx.Phase(V)*180/math.Pi", want: "0.9761 -64.94", tolerance: 1e-4, slow: true},
		}},
		{"power flow on three buses", flow + `S23, S32 := flow(V2, V3, 0.025, 0.75, 0.7), flow(V3, V2, 0.025, 0.75, 0.7)
P1 := re(flow(V1, V3, 0.065, 0.62, 0.45) + flow(V1, V2, 0.042, 0.9, 0.3)) + 1.1
P2 := re(S23 + flow(V2, V1, 0.042, 0.9, 0.3)) + 1.1
K := on(P1 >= 0, P2 >= 0, re(S32 + flow(V3, V1, 0.065, 0.62, 0.45)) + 0.95 == 0, 0.81 <= abs2(V1) <= 1.21, 0.81 <= abs2(V2) <= 1.21, 0.81 <= abs2(V3) <= 1.21)
cost, limits := 1100*P1^2 + 500*P1 + 850*P2^2 + 120*P2, on(abs2(S23) <= 1/4, abs2(S32) <= 1/4)
func cones(limit float64, d int) float64 {
	s, t, disc := polyvar("s"), polyvar("t"), moi.SecondOrderCone{Dim: 3}
	return globalmin(1100*s + 500*P1 + 850*t + 120*P2, K, order(d),
		on(psd(Matrix{{s, P1}, {P1, 1}}), psd(Matrix{{t, P2}, {P2, 1}}), in(disc, limit, re(S23), im(S23)), in(disc, limit, re(S32), im(S32)))).Bound
}`, []knownAnswer{
			{question: "cones(0.5, 1), cones(0.6, 1)", want: "5789.914 5707.108", slow: true},
			{question: "cones(0.5, 2)", want: "5812.643", slow: true},
			{question: "globalmin(cost, K, limits, order(2)).Bound, globalmin(cost, K, limits, order(3)).Bound", want: "5739.833 5806.123", slow: true},
			{question: "globalmin(cost, K, limits, order(2), basis(Monomial)).Bound", want: "5812.643", slow: true}, // the real hierarchy
		}},
	})
}

func TestKnownProblemsInOperators(t *testing.T) {
	checkKnown(t, []knownProblem{
		{"Bell", `A, B, C := operators("A", 5, Involution), operators("B", 5, Involution), operators("C", 2, Involution)
chained := func(n int) Poly { return dot(A[:n], B[:n]) + dot(A[1:n], B[:n-1]) - A[0]*B[n-1] }
mermin := A[0]*B[0]*C[1] + A[0]*B[1]*C[0] + A[1]*B[0]*C[0] - A[1]*B[1]*C[1]
svetlichny := mermin - A[1]*B[1]*C[0] - A[1]*B[0]*C[1] - A[0]*B[1]*C[1] + A[0]*B[0]*C[0]`, []knownAnswer{
			{question: "brief(globalmax(chained(2), order(1))), len(globalmax(chained(2)).Matrices[0])", want: "bound 2.828427 [5] 4"},
			{question: "brief(globalmax(chained(3), order(1))), brief(globalmax(chained(5), order(1)))", want: "bound 5.196152 [7] bound 9.510565 [11]"},
			{question: "brief(globalmax(mermin, order(2))), brief(globalmax(svetlichny, order(2)))", want: "bound 4 [25] bound 5.656854 [25]"},
		}},
		{"I3322", `A, B := operators("A", 3, Projector), operators("B", 3, Projector)
f := A[0]*sum(B) + A[1]*(B[0] + B[1] - B[2]) + A[2]*(B[0] - B[1]) - A[0] - 2*B[0] - B[1]`, []knownAnswer{
			{question: "brief(globalmax(f, order(1))), brief(globalmax(f, order(1), words(A, B))), brief(globalmax(f, order(2)))",
				want: "bound 0.375 [7] bound 0.25147090 [16] bound 0.25093974 [28]", tolerance: 2e-7},
			{question: "brief(globalmax(f, order(3)))", want: "bound 0.25087556 [88]", tolerance: 2e-7},
		}},
		{"CGLMP", `func cglmp(d int, options ...Option) string {
	A, B := measurements("A", 2, d), measurements("B", 2, d)
	p := func(a, b, k int) (sum Poly) {
		for j := range d { sum += A[a][(j+k+d)%d]*B[b][j] }
		return sum
	}
	var f Poly
	for k := range d/2 {
		f += (1 - 2*Poly(k)/(d-1))*(p(0,0,k) + p(1,0,-k-1) + p(1,1,k) + p(0,1,-k) - p(0,0,-k-1) - p(1,0,k) - p(1,1,-k-1) - p(0,1,k+1))
	}
	if len(options) == 0 { options = []Option{order(1), words(A, B)} }
	return brief(globalmax(f, options...))
}`, []knownAnswer{
			{question: "cglmp(3, order(1)), cglmp(3)", want: "bound 4 [9] bound 2.914854 [25]"},
			{question: "cglmp(3, order(2)), cglmp(4)", want: "bound 2.914854 [41] bound 2.972698 [49]", slow: true},
		}},
		{"Heisenberg ring", `func ring(n, level int, neighbours bool) string {
	X, Y, Z := pauli(n)
	var H Poly
	options := []Option{order(level)}
	for i := range n {
		here, next := []Poly{X[i], Y[i], Z[i]}, []Poly{X[(i+1)%n], Y[(i+1)%n], Z[(i+1)%n]}
		if H += dot(here, next)/4; neighbours { options = append(options, words(here, next)) }
	}
	return brief(globalmin(H, options...))
}`, []knownAnswer{
			{question: "ring(4, 1, false), ring(6, 1, false)", want: "bound -3 [13] bound -4.5 [19]"},
			{question: "ring(4, 1, true), ring(4, 2, false), ring(6, 1, true)", want: "bound -2 [49] bound -2 [67] bound -2.815297 [73]", slow: true},
			{question: "ring(6, 2, false)", want: "bound -2.802776 [154]", slow: true},
		}},
		{"eigenvalues and traces", `ops := operators("X", 2)
X, Y := ops[0], ops[1]
f, K := X*Y + Y*X, on(X - X^2 >= 0, Y - Y^2 >= 0)
g, L := (1-X^2)*(1-Y^2) + (1-Y^2)*(1-X^2), on(X^2 <= 1, Y^2 <= 1)`, []knownAnswer{
			{question: "globalmin(2 - X^2 + X*Y^2*X - Y^2, on(4 - X^2 - Y^2 >= 0, f == 2), order(2)).Bound", want: "-1"},
			{question: "brief(globalmin(f, K, order(1))), brief(globalmin(f, K, order(2))), brief(globalmin(f, K, order(3)))", want: "bound -0.25 [3] optimal -0.25 [7] optimal -0.25 [15]"},
			{question: "globalmin(trace(f), K, order(1)).Bound, globalmin(trace(f), K, order(2)).Bound, globalmin(trace(f), K, order(3)).Bound", want: "-0.25 -0.0056187 -0.0005071", tolerance: 1e-4},
			{question: "globalmin(g, L, order(3)).Bound, globalmin(trace(g), L, order(2)).Bound, globalmin(trace(g), L, order(3)).Bound", want: "-0.25 -0.25 -0.017767"},
			{question: "globalmin(g, L, order(4)).Bound, globalmin(trace(g), L, order(4)).Bound", want: "-0.25 -0.003133", tolerance: 1e-4, slow: true},
		}},
	})
}

func TestLeastEigenvalueOnAMatrixDomain(t *testing.T) {
	checkKnown(t, []knownProblem{{"", `x, y, t := polyvar("x"), polyvar("y"), variable("t")
u, v, w := []Poly{1, 0, 1}, []Poly{-1, 1, 1}, []Poly{1, 2, -1}
F := -(x^2 + y^2)/2*u*transpose(u) - ((x+1)^2 + (y-1)^2)/12*v*transpose(v) - ((x-1)^2 + (y+1)^2)/24*w*transpose(w)
c := psd(F - t*identity(3), on(psd(Matrix{{1 - 4*x*y, x}, {x, 4 - x^2 - y^2}})), order(2))
r := optimize(maximize(t), c)
atoms := r.Moments(c).Atoms().Points
rounded := func(p []float64) []float64 { return []float64{math.Round(1e3*p[0]) + 0, math.Round(1e3*p[1])} }
slices.SortFunc(atoms, func(p, q []float64) int { return cmp.Compare(p[1], q[1]) })`, []knownAnswer{
		{question: "r.Status, r.Objective, len(atoms), rounded(atoms[0]), rounded(atoms[1])", want: "optimal -4 2 [0 -2000] [0 2000]"},
	}}})
}
