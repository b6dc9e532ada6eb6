package figure

import (
	"bytes"
	"context"
	"encoding/xml"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot/vg/recorder"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
)

var parse = poly.MustParse

func must(f Figure, err error) Figure {
	if err != nil {
		panic(err)
	}
	return f
}

func polys(texts ...string) []poly.Poly {
	var ps []poly.Poly
	for _, text := range texts {
		ps = append(ps, parse(text))
	}
	return ps
}

func nonnegative(texts ...string) (r poly.Relation) {
	for _, p := range polys(texts...) {
		r = r.And(p.GE(poly.Poly{}))
	}
	return r
}

// blockMatrix has two blocks, each of rank 2.
func blockMatrix(side int) Figure {
	basis, _ := poly.Monomials(polys("x", "y", "z"), 0, 13)
	m := Matrix{Title: "Gram matrix", Blocks: []int{side / 3, side - side/3}}
	values := mat.NewSymDense(side, nil)
	for i := range side {
		m.Labels = append(m.Labels, Label(basis[i]))
		for j := range side {
			if i < side/3 == (j < side/3) {
				values.SetSym(i, j, 3*math.Cos(float64(i-j)))
			}
		}
		m.Eigenvalues = append(m.Eigenvalues, 1e-9/float64(i+1))
		if i < 4 {
			m.Eigenvalues[i], m.Rank = float64(side)/float64(i+1), i+1
		}
	}
	m.Values = values
	return HeatMap(m)
}

func gallery() map[string]Figure {
	motzkin := parse("x^4y^2 + x^2y^4 - 3x^2y^2 + 1")
	var basis []poly.Monomial
	for _, p := range polys("1", "xy", "x^2y", "xy^2") {
		m, _ := p.Monomial()
		basis = append(basis, m)
	}
	flow := must(Flow(polys("y", "-x + x^3/3 - y"), nil, polys("x^2 + xy + y^2"), []float64{1}))
	var history []moi.Iteration
	for i := range 9 {
		e := math.Pow(0.08, float64(i))
		history = append(history, moi.Iteration{Number: i, Errors: moi.Errors{Primal: e, Dual: e / 20, Gap: 9 * e}})
	}
	return map[string]Figure{
		"matrix1": blockMatrix(1), "matrix6": blockMatrix(6), "matrix28": blockMatrix(28), "matrix500": blockMatrix(500),
		"curves":    must(Polynomials(parse("x^4 - 4x^3 - 2x^2 + 12x + 3"), parse("x^2 - 6"))),
		"T20":       must(Polynomials(poly.Chebyshev(parse("x"), 20))),
		"motzkin":   must(Polynomials(motzkin)),
		"newton":    must(Newton(motzkin, basis)),
		"set":       must(Overlay(must(Set(nonnegative("4 - x^2 - y^2", "x^2 + y^2 - 1", "x + y + 1"))), must(Set(parse("y^2").EQ(parse("x^3 - x")))))),
		"flow":      must(Overlay(flow, must(Set(nonnegative("1/4 - (x - 3/2)^2 - y^2"))))).Title("A damped oscillator"),
		"stack":     must(Sum([]Summand{Square(parse("x^2 - 1")), Square(parse("x/2 + 1/2")), Square(parse("1/2"))})),
		"squares":   must(Sum([]Summand{Square(parse("x^2 - y^2")), Square(parse("1.414xy - 1.414"))})),
		"minimum1":  must(Optimum(Extremum{Objective: parse("x^4 - 4x^3 - 2x^2 + 12x + 3"), Bound: -6, Points: [][]float64{{-1}, {3}}, PointName: "minimisers"})),
		"minimum2":  must(Optimum(Extremum{Objective: parse("x^3 - xy"), Domain: nonnegative("1 - x^2 - y^2"), Bound: -1.133, Points: [][]float64{{-0.968, -0.25}}, PointName: "minimisers"})),
		"progress":  must(Beside(Bounds([]int{1, 2, 3, 4}, []float64{math.Inf(-1), -5.69, -4.07, -4}, -4), Convergence(history))),
		"sliver":    HeatMap(Matrix{Values: mat.NewDense(1000, 3, slices.Repeat([]float64{1, 0, -2}, 1000))}),
		"graph":     must(Network([][]int{{0, 1}, {1, 2}, {2, 0}, {3, 4}}, []float64{1, -1, -1, 1, 0, 0})),
		"surface":   must(Surface(motzkin)),
		"elliptope": must(Set(poly.Relation{}, poly.Matrix{polys("1", "x", "y"), polys("x", "1", "1/2"), polys("y", "1/2", "1")})),
		"insets":    must(Beside(blockMatrix(6), blockMatrix(3), flow)),
		"tree":      Tree("Bridges", []Node{{"SOS set", "Kernel", []Node{{Name: "Zeros"}, {"2x2 cone", "RSOC", []Node{{Name: "RotatedSecondOrderCone"}}}}}}),
	}
}

// Set GOSOS_GALLERY to a folder to keep the pictures and look at them.
func TestGalleryDraws(t *testing.T) {
	for name, f := range gallery() {
		data, width, height, err := PNG(t.Context(), f)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		img, err := png.Decode(bytes.NewReader(data))
		if err != nil || img.Bounds().Dx()/2-width > 1 || img.Bounds().Dy()/2-height > 1 || width > 920 {
			t.Errorf("%s: %d×%d shown for %v, %v", name, width, height, img.Bounds(), err)
		}
		if _, _, _, alpha := img.At(0, 0).RGBA(); alpha != 0 {
			t.Errorf("%s hides the page", name)
		}
		if dir := os.Getenv("GOSOS_GALLERY"); dir != "" {
			if err := os.WriteFile(filepath.Join(dir, name+".png"), data, 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestContoursEncloseTheRightArea(t *testing.T) {
	for name, c := range map[string]struct {
		f    field
		area float64
	}{
		"ring":       {func(p point) float64 { return 0.25 - math.Abs(math.Hypot(p.x, p.y)-1) }, math.Pi},
		"half plane": {func(p point) float64 { return p.x + p.y }, 8},
		"saddle":     {func(p point) float64 { return (p.x - 0.001) * (p.y - 0.001) }, 8},
		"nothing":    {func(point) float64 { return -1 }, 0},
	} {
		g, _ := sample(t.Context(), c.f, window{usualSpan, usualSpan}, gridSide)
		area := 0.0
		for _, loop := range polygons(g.contours(0)) {
			for i, p := range loop {
				q := loop[(i+1)%len(loop)]
				area += (p.x*q.y - p.y*q.x) / 2
			}
		}
		if math.Abs(area-c.area) > 2e-3 {
			t.Errorf("%s: area %v, want %v", name, area, c.area)
		}
	}
}

func TestDefaultWindowsFindTheSubject(t *testing.T) {
	for name, c := range map[string]struct {
		f      Figure
		inside []point
		widest float64
	}{
		"far disc":     {must(Set(nonnegative("1/100 - (x - 50)^2 - (y + 30)^2"))), []point{{49.9, -30}, {50, -29.9}}, 1},
		"large disc":   {must(Set(nonnegative("10000 - x^2 - y^2"))), []point{{-100, 0}, {0, 100}}, 400},
		"half plane":   {must(Set(nonnegative("x + y - 1"))), []point{{0.5, 0.5}}, 10},
		"Himmelblau":   {must(Polynomials(parse("(x^2 + y - 11)^2 + (x + y^2 - 7)^2"))), []point{{3, 2}, {-3.78, -3.28}, {-2.8, 3.13}}, 20},
		"far parabola": {must(Polynomials(parse("(x - 300)^2 + 7"))), []point{{300, 7}}, 10},
	} {
		chart, _ := c.f.onlyChart()
		w := chart.window()
		for _, p := range c.inside {
			if w.with(p) != w || w.x.width() > c.widest {
				t.Errorf("%s: the window %v does not suit %v", name, w, p)
			}
		}
	}
}

func TestSaveKeepsNamesAsText(t *testing.T) {
	f := must(Polynomials(poly.Indeterminate("<b>$_{").Pow(2))).Title("a & <i>")
	dir := t.TempDir()
	for name, magic := range map[string]string{"f.svg": "<?xml", "f.PNG": "\x89PNG", "f.pdf": "%PDF"} {
		path := filepath.Join(dir, name)
		if err := f.Save(t.Context(), path); err != nil {
			t.Fatal(err)
		}
		if data, _ := os.ReadFile(path); !bytes.HasPrefix(data, []byte(magic)) {
			t.Errorf("%s starts with %.8q", name, data)
		}
	}
	data, _ := os.ReadFile(filepath.Join(dir, "f.svg"))
	var text strings.Builder
	for decoder := xml.NewDecoder(bytes.NewReader(data)); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if chars, ok := token.(xml.CharData); ok {
			text.Write(chars)
		}
	}
	if got := text.String(); !strings.Contains(got, "<b>$_{") || !strings.Contains(got, "a & <i>") {
		t.Errorf("the names are not text in the SVG: %q", got)
	}
}

func TestRefusals(t *testing.T) {
	second := func(_ Figure, err error) error { return err }
	line := must(Polynomials(parse("x")))
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for want, err := range map[string]error{
		"fix the others":     second(Polynomials(parse("x + y + z"))),
		"solve first":        second(Polynomials(parse("x").Add(poly.Decision("t")))),
		"not a range":        second(line.XRange(1, math.NaN())),
		"3 numbers":          second(line.Window(0, 1, 2)),
		"cannot be overlaid": second(Overlay(line, must(Polynomials(parse("u"))))),
		"no axes":            second(blockMatrix(1).XRange(0, 1)),
		"two different":      second(Network([][]int{{1, 1}}, nil)),
		"2 values for 3":     second(Network([][]int{{0, 2}}, []float64{0, 1})),
		"must end in":        line.Save(t.Context(), "f.gif"),
		"canceled":           line.Save(cancelled, filepath.Join(t.TempDir(), "f.svg")),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestNoEdgePassesThroughAVertex(t *testing.T) {
	var petersen [][]int
	for i := range 5 {
		petersen = append(petersen, []int{i, (i + 1) % 5}, []int{i, i + 5}, []int{i + 5, (i+2)%5 + 5})
	}
	g := must(Network(petersen, nil)).panels[0].(network)
	if room := g.clearance(g.at) * float64(g.unit()); !(room > 1.3*vertexRadius) {
		t.Errorf("an edge passes %.1f points from the centre of a vertex", room)
	}
}

func TestBesideKeepsTitles(t *testing.T) {
	f := must(Beside(blockMatrix(2).Title("Q"), blockMatrix(2).Title("M"), must(Polynomials(parse("x"))).Title("p")))
	if got := f.String(); got != "Figure: Q; M; p" {
		t.Errorf("the figure is %q", got)
	}
}

func TestEntryHidesOnlyNoise(t *testing.T) {
	for _, c := range []struct {
		v, largest float64
		want       string
	}{{1e-17, 2, "0"}, {-3e-9, 1, "0"}, {1, 1e8, "1"}, {-0.58877, 2, "−0.589"}, {2e-9, 4e-9, "2e−9"}, {1.5e8, 1.5e8, "1.5e8"}} {
		if got := Entry(c.v, c.largest); got != c.want {
			t.Errorf("%v beside %v is written %s, want %s", c.v, c.largest, got, c.want)
		}
	}
}

func TestTranslucentWhiteStaysWhiteInAPDF(t *testing.T) {
	var canvas recorder.Canvas
	straightAlpha{&canvas}.SetColor(translucent(paper, 0.5))
	if r, _, _, a := canvas.Actions[0].(*recorder.SetColor).Color.RGBA(); r>>8 != 255 || a>>8 != 127 {
		t.Errorf("the canvas gets red %d at opacity %d", r>>8, a>>8)
	}
}

// However it is numbered, Petersen's graph is a pentagon round a pentagram.
func TestPetersensGraph(t *testing.T) {
	for seed := range uint64(5) {
		var edges [][]int
		name := rand.New(rand.NewPCG(seed, 0)).Perm(10)
		for i := range 5 {
			edges = append(edges, []int{name[i], name[(i+1)%5]}, []int{name[i], name[i+5]}, []int{name[i+5], name[(i+2)%5+5]})
		}
		g, lengths := must(Network(edges, nil)).panels[0].(network), map[float64]int{}
		for _, e := range edges {
			lengths[math.Round(1000*math.Hypot(g.at[e[0]].x-g.at[e[1]].x, g.at[e[0]].y-g.at[e[1]].y))]++
		}
		side, chord := math.Round(3000*math.Sin(math.Pi/5)), math.Round(1500*math.Sin(2*math.Pi/5))
		if lengths[side] != 5 || lengths[750] != 5 || lengths[chord] != 5 {
			t.Errorf("the edges have the lengths %v", lengths)
		}
	}
}

func TestSpectrahedra(t *testing.T) {
	disc := poly.Matrix{polys("1 + x", "y"), polys("y", "1 - x")}
	for name, c := range map[string]struct {
		m    poly.Matrix
		area float64
	}{
		"a disc":                        {disc, math.Pi},
		"its determinant is a square":   {poly.Matrix{polys("1 - x^2 - y^2", "0"), polys("0", "1 - x^2 - y^2")}, math.Pi},
		"singular everywhere":           {poly.Matrix{polys("1 + x", "y", "y"), polys("y", "1 - x", "1 - x"), polys("y", "1 - x", "1 - x")}, math.Pi},
		"an ellipse of the correlation": {poly.Matrix{polys("1", "x", "y"), polys("x", "1", "3/5"), polys("y", "3/5", "1")}, 0.8 * math.Pi},
	} {
		s := set{inequalities: []constraint{semidefiniteConstraint(c.m, poly.Vars(polys("x", "y")...))}}
		g, _ := sample(t.Context(), s.signedDistance, s.window(2), 101)
		inside := len(slices.DeleteFunc(g.values, func(v float64) bool { return !(v >= 0) }))
		if area := float64(inside) * g.x.width() * g.y.width() / 100 / 100; math.Abs(area-c.area) > 0.05 {
			t.Errorf("%s has the area %v, want %v", name, area, c.area)
		}
	}
	if _, err := Set(poly.Relation{}, poly.Matrix{polys("1", "x"), polys("y", "1")}); err == nil {
		t.Error("a matrix that is not symmetric was drawn")
	}
}

func TestSquaresHaveTheirZeroCurves(t *testing.T) {
	f := must(Sum([]Summand{Square(parse("x - y")), Square(parse("xy - 1")), Square(parse("1"))}))
	for i, curves := range []int{2, 1, 1, 0} {
		if got := len(f.panels[i].(chart).layers) - 1; got != curves {
			t.Errorf("panel %d has %d curves, want %d", i, got, curves)
		}
	}
}

func TestASurfaceShowsItsValleys(t *testing.T) {
	scene, err := must(Surface(parse("x^4y^2 + x^2y^4 - 3x^2y^2 + 1"))).Scene(t.Context())
	if err != nil || !slices.Equal(scene.Axes[0].Labels, []string{"−1", "0", "1"}) || scene.Axes[2].Labels[len(scene.Axes[2].Labels)-1] != "2" {
		t.Errorf("Motzkin's wells at ±1 and its plateau at 1 are drawn on the axes %v, %v", scene.Axes, err)
	}
}
