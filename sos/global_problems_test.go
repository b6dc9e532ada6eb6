package sos_test

import (
	"math"
	"strings"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/sos"
)

// A minimisation is a problem with what is known of it.
type minimisation struct {
	name      string
	f         string
	on        []string
	order     int // zero to climb
	options   []sos.Option
	status    moi.Status
	bound     float64
	tolerance float64     // zero for 1e-6
	points    [][]float64 // all the minimisers, if they are given
}

var (
	threeStrips       = []string{"1 - (x - 1)^2 >= 0", "1 - (x - y)^2 >= 0", "1 - (y - 3)^2 >= 0"}
	outsideEllipsoid  = []string{"24 - 20*x1 + 9*x2 - 13*x3 + 4*x1^2 - 4*x1*x2 + 4*x1*x3 + 2*x2^2 - 2*x2*x3 + 2*x3^2 >= 0", "4 - x1 - x2 - x3 >= 0", "6 - 3*x2 - x3 >= 0", "x1 >= 0", "2 - x1 >= 0", "x2 >= 0", "x3 >= 0", "3 - x3 >= 0"}
	hesseDomain       = []string{"(x3 - 3)^2 + x4 - 4 >= 0", "(x5 - 3)^2 + x6 - 4 >= 0", "2 - x1 + 3*x2 >= 0", "2 + x1 - x2 >= 0", "6 - x1 - x2 >= 0", "x1 + x2 - 2 >= 0", "x1 >= 0", "x2 >= 0", "x3 - 1 >= 0", "5 - x3 >= 0", "x4 >= 0", "6 - x4 >= 0", "x5 - 1 >= 0", "5 - x5 >= 0", "x6 >= 0", "10 - x6 >= 0"}
	circleAndParabola = []string{"x^2 + y^2 == 1", "y - x^2 == 0.5", "x >= 0", "y - 0.5 >= 0"}
	fiveSigns         = []string{"x1^2 == 1", "x2^2 == 1", "x3^2 == 1", "x4^2 == 1", "x5^2 == 1"}
)

// knownOrders are classical problems, each at one order.
var knownOrders = []minimisation{
	{name: "univariate two minima", order: 2, f: "x^4 - 4*x^3 - 2*x^2 + 12*x + 3",
		status: moi.Optimal, bound: -6, points: [][]float64{{-1}, {3}}},
	{name: "six hump camel", order: 3, f: "4*x^2 + x*y - 4*y^2 - 2.1*x^4 + 4*y^4 + 1/3*x^6",
		status: moi.Optimal, bound: -1.0316284535, points: [][]float64{{0.0898420131, -0.712656403}, {-0.0898420131, 0.712656403}}},
	{name: "goldstein price", order: 4, f: "(1 + (x + y + 1)^2*(19 - 14*x + 3*x^2 - 14*y + 6*x*y + 3*y^2))*(30 + (2*x - 3*y)^2*(18 - 32*x + 12*x^2 + 48*y - 36*x*y + 27*y^2))",
		status: moi.Optimal, bound: 3, tolerance: 0.001, points: [][]float64{{0, -1}}},
	{name: "tssos quartic", order: 2, f: "1 + x^4 + y^4 + z^4 + x*y*z + y",
		status: moi.Optimal, bound: 0.4752748, points: [][]float64{{-0.4071249, -0.6630026, -0.4071249}, {0.4071249, -0.6630026, 0.4071249}}},
	{name: "symmetric quartic", order: 2, f: "x + y + z + x^4 + y^4 + z^4",
		status: moi.Optimal, bound: -1.4174111811317323, points: [][]float64{{-0.6299605249474366, -0.6299605249474366, -0.6299605249474366}}},
	{name: "motzkin dehomogenised gap", order: 3, f: "x^4 + x^2 + z^6 - 3*x^2*z^2",
		status: sos.Bounded, bound: -0.177978515625},
	{name: "non isolated minimisers", order: 2, f: "(x*y)^2",
		status: moi.Optimal, bound: 0},
	{name: "infimum not attained", order: 2, f: "x^2 + (x*y - 1)^2",
		status: sos.Bounded, bound: 0, tolerance: 0.0001},
	{name: "motzkin no bound", order: 3, f: "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1",
		status: sos.NoBound},
	{name: "unbounded cubic", order: 2, f: "x^3 + y^2",
		status: moi.Unbounded},
	{name: "three minimisers order2", order: 2, f: "-(x - 1)^2 - (x - y)^2 - (y - 3)^2", on: threeStrips,
		status: moi.Optimal, bound: -2, points: [][]float64{{1, 2}, {2, 2}, {2, 3}}},
	{name: "hesse qcqp order1", order: 1, f: "-25*(x1 - 2)^2 - (x2 - 2)^2 - (x3 - 1)^2 - (x4 - 4)^2 - (x5 - 1)^2 - (x6 - 4)^2", on: hesseDomain,
		status: sos.NoBound},
	{name: "hesse qcqp order2", order: 2, f: "-25*(x1 - 2)^2 - (x2 - 2)^2 - (x3 - 1)^2 - (x4 - 4)^2 - (x5 - 1)^2 - (x6 - 4)^2", on: hesseDomain,
		status: moi.Optimal, bound: -310, tolerance: 1e-05, points: [][]float64{{5, 1, 5, 0, 5, 10}}},
	{name: "cubic on polyhedron", order: 2, f: "x^3 - x^2 + 2*x*y - y^2 + y^3", on: []string{"x >= 0", "y >= 0", "x + y - 1 >= 0"},
		status: moi.Optimal, bound: 0, tolerance: 1e-05, points: [][]float64{{1, 0}, {0, 1}}},
	{name: "circle parabola order1", order: 1, f: "x + y", on: circleAndParabola,
		status: sos.Bounded, bound: 0.5},
	{name: "circle parabola order2", order: 2, f: "x + y", on: circleAndParabola,
		status: moi.Optimal, bound: 1.3910971401070125, points: [][]float64{{0.568221484574717, 0.8228756555322954}}},
	{name: "maxcut c5 order1", order: 1, f: "1/2*(x1*x2 + x2*x3 + x3*x4 + x4*x5 + x5*x1 - 5)", on: fiveSigns,
		status: sos.Bounded, bound: -4.522542485937368},
	{name: "maxcut c5 order2", order: 2, f: "1/2*(x1*x2 + x2*x3 + x3*x4 + x4*x5 + x5*x1 - 5)", on: fiveSigns,
		status: moi.Optimal, bound: -4, points: [][]float64{{1, 1, -1, 1, -1}, {1, -1, 1, 1, -1}, {1, -1, 1, -1, 1}, {1, -1, 1, -1, -1}, {1, -1, -1, 1, -1}, {-1, 1, 1, -1, 1}, {-1, 1, -1, 1, 1}, {-1, 1, -1, 1, -1}, {-1, 1, -1, -1, 1}, {-1, -1, 1, -1, 1}}},
	{name: "quotient ring trap", order: 2, f: "x^4 - 2*x^2 + 1", on: []string{"x^3 == x"},
		status: moi.Optimal, bound: 0, points: [][]float64{{1}, {-1}}},
	{name: "infeasible circle cubic", order: 2, f: "x", on: []string{"x^2 + y^2 == 1", "x + y^3 == 2"},
		status: moi.Infeasible},
	{name: "infeasible linear equalities", order: 1, f: "x^2 + y^2", on: []string{"x + y == 1", "x + y == 2"},
		status: moi.Infeasible},
	{name: "unbounded on hyperbola", order: 1, f: "x - y^2", on: []string{"x*y == 1"},
		status: moi.Unbounded},
	{name: "scaled camel", order: 3, f: "4*(0.001*x)^2 + x*y - 4*(1000*y)^2 - 2.1*(0.001*x)^4 + 4*(1000*y)^4 + 1/3*(0.001*x)^6",
		status: moi.Optimal, bound: -1.0316284535, tolerance: 1e-05, points: [][]float64{{89.8420131, -0.000712656403}, {-89.8420131, 0.000712656403}}},
}

// box gives lo <= x <= hi for each of the names.
func box(names, lo, hi string) (relations []string) {
	for _, name := range strings.Fields(names) {
		relations = append(relations, lo+" <= "+name+" <= "+hi)
	}
	return relations
}

const (
	camelLeast = -1.0316284534898774
)

var camelPoints = [][]float64{{0.0898420131, -0.712656403}, {-0.0898420131, 0.712656403}}

// knownMinima are test functions of global optimisation, most with no order given.
var knownMinima = []minimisation{
	{name: "Himmelblau", f: "(x^2 + y - 11)^2 + (x + y^2 - 7)^2", status: moi.Optimal,
		points: [][]float64{{3, 2}, {-2.805118, 3.131312}, {-3.779310, -3.283186}, {3.584428, -1.848126}}},
	{name: "Beale", f: "(1.5 - x + x*y)^2 + (2.25 - x + x*y^2)^2 + (2.625 - x + x*y^3)^2", status: moi.Optimal, points: [][]float64{{3, 0.5}}},
	{name: "three-hump camel", f: "2*x^2 - 1.05*x^4 + x^6/6 + x*y + y^2", status: moi.Optimal, points: [][]float64{{0, 0}}},
	{name: "Rosenbrock", f: "100*(y - x^2)^2 + (1 - x)^2", status: moi.Optimal, points: [][]float64{{1, 1}}},
	{name: "Wood", f: "100*(x2 - x1^2)^2 + (1 - x1)^2 + 90*(x4 - x3^2)^2 + (1 - x3)^2 + 10.1*((x2 - 1)^2 + (x4 - 1)^2) + 19.8*(x2 - 1)*(x4 - 1)",
		status: moi.Optimal, points: [][]float64{{1, 1, 1, 1}}},
	{name: "Freudenstein and Roth", f: "(-13 + x + ((5 - y)*y - 2)*y)^2 + (-29 + x + ((y + 1)*y - 14)*y)^2", status: moi.Optimal, points: [][]float64{{5, 4}}},
	{name: "Styblinski and Tang", f: "(x^4 - 16*x^2 + 5*x + y^4 - 16*y^2 + 5*y)/2", status: moi.Optimal, bound: -78.33233140754282, points: [][]float64{{-2.903534, -2.903534}}},
	{name: "Wingo", f: "x^6 - 52/25*x^5 + 39/80*x^4 + 71/10*x^3 - 79/20*x^2 - x + 1/10", on: box("x", "-2", "11"), status: moi.Optimal, bound: -7.48731236, points: [][]float64{{-1.191299}}},
	{name: "Floudas 4.9", f: "-x - y", on: []string{"y <= 2*x^4 - 8*x^3 + 8*x^2 + 2", "y <= 4*x^4 - 32*x^3 + 88*x^2 - 96*x + 36", "0 <= x <= 3", "0 <= y <= 4"},
		status: moi.Optimal, bound: -5.50801327, points: [][]float64{{2.3295202, 3.1784931}}},
	{name: "Floudas 4.8", f: "-12*x - 7*y + y^2", on: []string{"y == 2 - 2*x^4", "0 <= x <= 2", "0 <= y <= 3"}, status: moi.Optimal, bound: -16.73889318, points: [][]float64{{0.717536, 1.469842}}},
	{name: "Hock and Schittkowski 71", f: "x1*x4*(x1 + x2 + x3) + x3", on: append(box("x1 x2 x3 x4", "1", "5"), "x1*x2*x3*x4 >= 25", "x1^2 + x2^2 + x3^2 + x4^2 == 40"),
		status: moi.Optimal, bound: 17.0140173, points: [][]float64{{1, 4.7429996, 3.8211500, 1.3794083}}},
	{name: "under a hyperbola", f: "x + y", on: []string{"x*y >= 1", "x >= 0", "y >= 0"}, status: moi.Optimal, bound: 2, points: [][]float64{{1, 1}}},
	{name: "on a quadrant", f: "x*y", on: []string{"x >= 0", "y >= 0"}, status: moi.Optimal},
	{name: "beyond a gap", f: "x", on: []string{"x^2 >= 2", "x >= -1"}, status: moi.Optimal, bound: math.Sqrt2, points: [][]float64{{math.Sqrt2}}},
	{name: "Demmel, Nie and Powers", f: "x^2 + y^2", on: []string{"y^2 >= 1", "x^2 - x*y >= 1", "x^2 + x*y >= 1"}, status: moi.Optimal, bound: 2 + math.Phi,
		points: [][]float64{{math.Phi, 1}, {math.Phi, -1}, {-math.Phi, 1}, {-math.Phi, -1}}},
	{name: "Motzkin on a disc", f: motzkinText, on: []string{"x^2 + y^2 <= 4"}, status: moi.Optimal, points: [][]float64{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}}},
	{name: "square on a box", f: "(x + y)^2", on: []string{"1.5 <= x <= 2.3", "0 <= y <= 0.5"}, status: moi.Optimal, bound: 2.25, points: [][]float64{{1.5, 0}}},
	{name: "zero-one", f: "2*x*y + 3*y*z - x - 2*y - 2*z", on: []string{"x^2 == x", "y^2 == y", "z^2 == z"}, status: moi.Optimal, bound: -3, points: [][]float64{{1, 0, 1}}},
	{name: "sphere", f: "x + y + z", on: []string{"x^2 + y^2 + z^2 == 3"}, status: moi.Optimal, bound: -3, points: [][]float64{{-1, -1, -1}}},
	{name: "Putinar 1", f: "x*y", on: simplex, order: 1, status: sos.NoBound},
	{name: "Putinar 2", f: "x*y", on: simplex, order: 2, status: sos.Bounded, bound: -1.0 / 192},
	{name: "Schmüdgen", f: "x*y", on: simplex, order: 1, options: []sos.Option{sos.Products()}, status: moi.Optimal},
	{name: "Motzkin 4", f: motzkinText, order: 4, status: sos.NoBound},
	{name: "Motzkin, climbing", f: motzkinText, status: sos.NoBound},
	{name: "sign symmetry", f: "1 + x^4 + x*y + y^4 + z^2", status: moi.Optimal, bound: 7.0 / 8, points: [][]float64{{0.5, -0.5, 0}, {-0.5, 0.5, 0}}},
	{name: "term sparsity", f: "1 + x^4 + y^4 + z^4 + x*y*z + y", options: []sos.Option{sos.WithSparsity(sos.Term)}, status: moi.Optimal, bound: 0.4752748,
		points: [][]float64{{-0.4071249, -0.6630026, -0.4071249}, {0.4071249, -0.6630026, 0.4071249}}},
	{name: "one block", f: "x^2 - 2*x*y + 3*y^2 - 2*x^2*y + 2*x^2*y^2 - 2*y*z + 6*z^2 + 18*y^2*z - 54*y*z^2 + 142*y^2*z^2", status: moi.Optimal},
	{name: "two cliques", f: twoCliques, options: []sos.Option{sos.WithSparsity(sos.Correlative)}, status: moi.Optimal, bound: 0.5042475},
	{name: "two cliques and terms", f: twoCliques, options: []sos.Option{sos.WithSparsity(sos.Combined)}, status: moi.Optimal, bound: 0.5042475},
	{name: "SAGE Motzkin", f: motzkinText, options: withSAGE, status: moi.Optimal, points: [][]float64{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}}},
	{name: "SAGE camel", f: camelText, options: withSAGE, status: sos.Bounded, bound: -1.188651},
	{name: "SAGE octic", f: octic, options: withSAGE, status: sos.Bounded, bound: 0.693158},
	{name: "SOS octic", f: octic, status: sos.Bounded, bound: 0.819664, tolerance: 1e-5},
	{name: "SAGE on a disc", f: "x*y", on: []string{"x^2 + y^2 <= 2"}, options: withSAGE, status: moi.Optimal, bound: -1, points: [][]float64{{1, -1}, {-1, 1}}},
	{name: "SDSOS", f: "x^4 + y^4 - 4*x*y", options: []sos.Option{sos.WithCone(sos.SDSOS)}, status: moi.Optimal, bound: -2, points: [][]float64{{1, 1}, {-1, -1}}},
	{name: "DSOS", f: "x^2 - 2*x", options: []sos.Option{sos.WithCone(sos.DSOS)}, status: moi.Optimal, bound: -1, points: [][]float64{{1}}},
}

const (
	twoCliques = "1 + x1^4 + x2^4 + x3^4 + x4^4 + x5^4 + x6^4 + x1*x2*x3 + x3*x4*x5 + x3*x4*x6 + x3*x5*x6 + x4*x5*x6"
	octic      = "1 + 3*x^2*y^6 + 2*x^6*y^2 + 6*x^2*y^2 - x*y^2 + 2*x^2*y - 3*x^3*y^3"
)

var (
	simplex  = []string{"x >= 0", "y >= 0", "x + y <= 1"}
	withSAGE = []sos.Option{sos.WithCone(sos.SAGE)}
)

// awkwardMinima are degenerate, badly scaled or far from the origin.
var awkwardMinima = []minimisation{
	{name: "constant", f: "5", status: moi.Optimal, bound: 5, points: [][]float64{{}}},
	{name: "zero on a disc", f: "0", on: []string{"x^2 + y^2 <= 1"}, status: moi.Optimal},
	{name: "linear", f: "x", status: moi.Unbounded},
	{name: "flat", f: "(x - 1)^4 + (x - y)^6", status: moi.Optimal, points: [][]float64{{1, 1}}},
	{name: "two flat", f: "(x^2 - 1)^4", status: moi.Optimal, points: [][]float64{{1}, {-1}}},
	{name: "circle", f: "(x^2 + y^2 - 1)^2", status: moi.Optimal},
	{name: "hyperbola", f: "(x*y - 1)^2", status: moi.Optimal},
	{name: "line", f: "(x + y - 3)^2", status: moi.Optimal},
	{name: "five roots", f: "((x - 1)*(x - 2)*(x - 3)*(x - 4)*(x - 5))^2", status: moi.Optimal, tolerance: 1e-4, points: [][]float64{{1}, {2}, {3}, {4}, {5}}},
	{name: "far", f: "(x - 1000)^4 + (y + 2000)^2 + (x - 1000)^2 + 1", status: moi.Optimal, bound: 1, points: [][]float64{{1000, -2000}}},
	{name: "far wells", f: "((x - 1000)^2 - 1)^2", status: moi.Optimal, points: [][]float64{{999}, {1001}}},
	{name: "far camel", f: strings.NewReplacer("x", "(x - 100)", "y", "(y + 50)").Replace(camelText), status: moi.Optimal, bound: camelLeast,
		points: [][]float64{{100.0898420131, -50.712656403}, {99.9101579869, -49.287343597}}},
	{name: "far box", f: "(x - 1000.3)^2*(x - 1000.7)", on: box("x", "1000", "1001"), status: moi.Optimal, bound: -0.063, points: [][]float64{{1000}}},
	{name: "far half line", f: "x^2", on: []string{"x >= 1e6"}, status: moi.Optimal, bound: 1e12, points: [][]float64{{1e6}}},
	{name: "wide box", f: camelText, on: box("x y", "-1000", "1000"), status: moi.Optimal, bound: camelLeast, points: camelPoints},
	{name: "large constant", f: camelText + " + 1e9", status: moi.Optimal, bound: 1e9 + camelLeast, tolerance: 1e-14, points: camelPoints},
	{name: "large factor", f: "1e9*(" + camelText + ")", status: moi.Optimal, bound: 1e9 * camelLeast, points: camelPoints},
	{name: "small factor", f: "1e-9*(" + camelText + ")", status: moi.Optimal, bound: 1e-9 * camelLeast, tolerance: 1e-15, points: camelPoints},
	{name: "small gap", f: "1e-9*(x^4 + x^2 + z^6 - 3*x^2*z^2)", status: sos.Bounded, bound: -729e-9 / 4096, tolerance: 1e-14},
	{name: "gap under a constant", f: "1e9 + x^4 + x^2 + z^6 - 3*x^2*z^2", status: sos.Bounded, bound: 1e9 - 729.0/4096, tolerance: 1e-14},
	{name: "a deeper well far away", f: "x^2 - 1e-9*x^4 + 1e-20*x^6", status: moi.Optimal, bound: -1.4150020e12, tolerance: 1e-3},
	{name: "a slightly deeper well", f: "x^2*(x - 100)^2 - 1e-4*x", status: moi.Optimal, bound: -0.01, tolerance: 1e-5, points: [][]float64{{100}}},
	{name: "barely unbounded", f: "x^2 + y^2 - 1e-12*x^4", status: moi.Unbounded},
	{name: "unbounded along a valley", f: "(y - x^2)^2 - 1e-3*x", status: moi.Unbounded},
	{name: "unbounded between the axes", f: "x^4 + y^4 - 2.001*x^2*y^2", status: moi.Unbounded},
	{name: "unbounded on a half plane", f: "x*y", on: []string{"x >= 1"}, status: moi.Unbounded},
	{name: "not attained on a hyperbola", f: "x^2", on: []string{"x*y == 1"}, order: 2, status: sos.Bounded, tolerance: 1e-4},
	{name: "one point", f: "x + y", on: []string{"x^2 + y^2 <= 0"}, status: moi.Optimal, tolerance: 1e-4, points: [][]float64{{0, 0}}},
	{name: "empty, with no bound either", f: "y", on: []string{"x^2 <= -1"}, status: moi.Infeasible},
	{name: "false", f: "x^2", on: []string{"1 <= 0"}, status: moi.Infeasible},
	{name: "barely empty", f: "x", on: []string{"x^2 + y^2 <= 1", "x + y >= 1.4143"}, status: moi.Infeasible},
	{name: "barely not empty", f: "x + y", on: []string{"x^2 + y^2 <= 1", "x + y >= 1.414"}, status: moi.Optimal, bound: 1.414},
	{name: "inexact ellipse", f: "x", on: []string{"0.3*x^2 + 0.7*y^2 == 0.6"}, status: moi.Optimal, bound: -math.Sqrt2, points: [][]float64{{-math.Sqrt2, 0}}},
}

// hiddenMinima have their truth where the first relaxation cannot see it.
var hiddenMinima = []minimisation{
	{name: "a zero far along a curved valley", f: "(y - x^2)^2 + (x^2 + 0.1)*(1 - x/500)^2", status: moi.Optimal, tolerance: 1e-4, points: [][]float64{{500, 250000}}},
	{name: "the same on a domain", f: "(x^2 + y^2 + 0.01)*(1 - x/2000)^2 + (y - 3*x)^2", on: []string{"x*y >= -1"}, status: moi.Optimal, points: [][]float64{{2000, 6000}}},
	{name: "unbounded on the diagonal only", f: "x^4 + y^4 - 2.00000000001*x^2*y^2 + x^2 + y^2", status: moi.Unbounded},
	{name: "unbounded beyond 1e12", f: "(x - y)^4 + x^2 - 1e-12*x^3", status: moi.Unbounded},
	{name: "unbounded along a cubic", f: "(y - x^3)^2 - 1e-6*x^2 + x", status: moi.Unbounded},
	{name: "unbounded on an irrational curve", f: "x", on: []string{"y^2 == x^2 + x + 7"}, order: 1, status: sos.NoBound},
	{name: "approached as 1/x²", f: "y", on: []string{"x^2*y == 1"}, status: sos.Bounded},
	{name: "a small domain far away", f: "0", on: []string{"y == 2*x + 1", "(x^2 + 1)*(x + 4000)^2 <= 1"}, status: moi.Optimal},
	{name: "empty and unbounded", f: "x", on: []string{"x*y == 1", "x == 0"}, status: moi.Infeasible},
	{name: "an odd sum of signs", f: "0", on: append([]string{"x1 + x2 + x3 + x4 + x5 == 0"}, fiveSigns...), status: moi.Infeasible},
}
