package sos

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/gosos-lab/gosos/bridges"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/relax"
)

// An Explanation says what was sent to the solver, and why.
type Explanation struct {
	Status      moi.Status
	Relaxations []Relaxation // one for each sum-of-squares constraint, and then for each measure
	// Path lists the bridges that were used, in the order of first use.
	Path    []bridges.Step
	Solver  string
	Size    Size
	History []moi.Iteration
	// Solves counts all that were made, and Log says why each was. History is that of the one
	// that was kept, and the rest describes the first.
	Solves int
	Log    []Solve
}

// A Solve is one call of a solver.
type Solve struct {
	Why        string
	Digits     int        // of its arithmetic: 16 for float64
	Status     moi.Status // the solver's own word, which is not the verdict
	Iterations int
	Elapsed    time.Duration
}

// A Relaxation is the shape of the certificate of one constraint.
type Relaxation struct {
	Constraint string
	Order      int
	Cone       Cone
	Form       Form
	Basis      Basis
	// Stages starts with the full basis, and gives the size after each reduction.
	Stages []Stage
	// Blocks has the basis of each block of σ₀, in the solver's coordinates. In the
	// Chebyshev basis, xⁿ stands for Tₙ(x).
	Blocks [][]poly.Poly
	// MultiplierSides has the side of each block of the other sums of squares.
	MultiplierSides []int
	// Coefficients counts the coefficients that must match.
	Coefficients int
	// Coordinates has, for each indeterminate that was scaled or shifted, the
	// polynomial that the solver took as its variable.
	Coordinates []poly.Poly
	// Measure says that this is the dual shape, of an unknown measure: the blocks are moment and
	// localizing matrices, and the coefficients are moments.
	Measure bool
	// Symmetry is the group that reduced the certificate, and Multiplicities has that of each of Blocks.
	Symmetry       Symmetry
	Multiplicities []int

	unasked bool
}

// A Stage is the size of all the Gram matrices of a constraint after one reduction.
type Stage struct {
	Name      string
	Monomials int // the sum of the sides of the blocks
	Blocks    int
	Largest   int // the side of the largest block
}

// A Size measures the model that the solver took.
type Size struct {
	Variables, Equations, Inequalities int
	// Semidefinite has the side of each semidefinite block, largest first.
	Semidefinite []int
	// Others counts the remaining constraints by the kind of their set.
	Others map[moi.SetKind]int
}

func sizeOf(m *moi.Model) Size {
	size := Size{Variables: m.NumVariables(), Others: map[moi.SetKind]int{}}
	for _, c := range m.Constraints() {
		switch s := c.Set.(type) {
		case moi.Reals:
		case moi.Zeros, moi.EqualTo:
			size.Equations += s.Dimension()
		case moi.Nonnegatives, moi.Nonpositives, moi.GreaterThan, moi.LessThan, moi.Interval:
			size.Inequalities += s.Dimension()
		case moi.PositiveSemidefiniteConeTriangle:
			size.Semidefinite = append(size.Semidefinite, s.Side)
		default:
			size.Others[s.Kind()]++
		}
	}
	size.Semidefinite = largestFirst(size.Semidefinite)
	return size
}

// String gives the size on one line.
func (s Size) String() string {
	parts := []string{problem.Counted(s.Variables, "variable"), problem.Counted(s.Equations, "equation")}
	if s.Inequalities > 0 {
		parts = append(parts, problem.Counted(s.Inequalities, "linear bound"))
	}
	if len(s.Semidefinite) > 0 {
		parts = append(parts, "semidefinite blocks "+sidesText(s.Semidefinite))
	}
	for _, kind := range slices.Sorted(maps.Keys(s.Others)) {
		parts = append(parts, fmt.Sprintf("%d in %s", s.Others[kind], kind))
	}
	return strings.Join(parts, "; ")
}

// Explain describes the solve behind r.
func Explain(r *Result) *Explanation {
	if r == nil || r.program == nil {
		return &Explanation{}
	}
	o := r.outcome
	e := &Explanation{Status: r.Status, Path: slices.Clone(o.Route.Steps), Solver: o.Route.Solver, Solves: len(r.log)}
	for _, s := range r.log {
		e.Log = append(e.Log, Solve(s))
	}
	if o.Route.Model != nil {
		e.Size = sizeOf(o.Route.Model)
	}
	for i := 0; o.Finding != nil && i < len(o.Finding.History); i++ {
		e.History = append(e.History, o.Relaxation.Iteration(o.Finding.History[i]))
	}
	for i := 0; o.Relaxation != nil && i < len(o.Relaxation.Certificates); i++ {
		e.Relaxations = append(e.Relaxations, describe(o.Relaxation.Certificates[i]))
	}
	for _, m := range r.program.measures.Relaxed() {
		x := describe(m.Certificate)
		x.Constraint, x.Measure = measureText(m.Source), true
		e.Relaxations = append(e.Relaxations, x)
	}
	return e
}

func describe(c *relax.Certificate) Relaxation {
	x := Relaxation{
		Constraint: c.Source.Text(problem.Brief), Order: c.Plan.Order, Cone: Cone(c.Source.Cone), Form: Form(c.Form),
		Basis: Basis(c.Source.Basis), Coefficients: c.Map.Rows.Len(),
	}
	for _, s := range c.Plan.Stages {
		x.Stages = append(x.Stages, Stage(s))
	}
	for _, b := range c.Plan.Blocks {
		if b.Weight != basis.Main {
			x.MultiplierSides = append(x.MultiplierSides, len(b.Monomials))
			continue
		}
		elements := make([]poly.Poly, len(b.Monomials))
		for i, m := range b.Monomials {
			elements[i] = m.Poly()
		}
		x.Blocks = append(x.Blocks, elements)
	}
	if c.Reduction != nil {
		x.describeReduction(c)
	}
	for _, v := range c.Change.Vars() {
		x.Coordinates = append(x.Coordinates, c.Change.Undo(v.Poly()))
	}
	return x
}

// String gives the relaxation as an indented list.
func (x Relaxation) String() string {
	const most = 8
	lines := []string{x.Constraint, fmt.Sprintf("%s, order %d, %s form, %s to match",
		x.Cone, x.Order, strings.ToLower(x.Form.String()), problem.Counted(x.Coefficients, "coefficient"))}
	if x.Measure {
		lines[1] = fmt.Sprintf("the dual of %s, order %d, %s", x.Cone, x.Order, problem.Counted(x.Coefficients, "moment"))
	}
	if len(x.Coordinates) > 0 {
		lines = append(lines, "solved in the coordinates "+problem.List(x.Coordinates, most, problem.Brief))
	}
	if len(x.Stages) > 0 {
		rows := [][]string{{"", "monomials", "blocks", "largest"}}
		for _, s := range x.Stages {
			rows = append(rows, []string{s.Name, fmt.Sprint(s.Monomials), fmt.Sprint(s.Blocks), fmt.Sprint(s.Largest)})
		}
		lines = append(lines, strings.Split(table(rows), "\n")...)
	}
	lines = append(lines, x.reductionLines()...)
	if x.Basis == Chebyshev {
		lines = append(lines, "in the blocks, x^n stands for the Chebyshev polynomial Tn(x)")
	}
	lines = append(lines, firstFew(x.Blocks, most, "block", func(_ int, b []poly.Poly) string {
		return fmt.Sprintf("block of %d: %s", len(b), problem.List(b, 2*most, poly.Style{Digits: 3, MaxTerms: 3}))
	})...)
	if len(x.MultiplierSides) > 0 {
		lines = append(lines, "multiplier blocks: "+sidesText(largestFirst(x.MultiplierSides)))
	}
	return strings.Join(lines, "\n  ")
}

// String gives the relaxations, the bridges, the size, the solves and the last iterations.
func (e *Explanation) String() string {
	const most = 6
	if e == nil || e.Status == "" {
		return "no result"
	}
	lines := firstFew(e.Relaxations, most, "constraint", func(_ int, x Relaxation) string { return x.String() })
	if e.Solver == "" {
		return strings.Join(append(lines, string(e.Status)+", with nothing sent to a solver"), "\n")
	}
	if len(e.Path) > 0 {
		lines = append(lines, "bridges")
	}
	for _, step := range e.Path {
		lines = append(lines, "  "+step.String())
	}
	lines = append(lines, "sent to "+e.Solver+": "+e.Size.String())
	for i := 0; i < len(e.Log) && len(e.Log) > 1; i++ {
		s := e.Log[i]
		lines = append(lines, fmt.Sprintf("solve %d, in %s: %s (%s after %s)", i+1, precisionText(s.Digits), s.Why, s.Status, problem.Counted(s.Iterations, "iteration")))
	}
	if len(e.History) > 0 {
		lines = append(lines, "  "+iterationHeader)
	}
	for _, it := range e.History[max(len(e.History)-most, 0):] {
		lines = append(lines, "  "+iterationText(it))
	}
	return strings.Join(append(lines, string(e.Status)), "\n")
}

const iterationHeader = "iter       objective  dual objective   primal     dual      gap  step"

func iterationText(it moi.Iteration) string {
	return fmt.Sprintf("%4d %15.8g %15.8g %8.1e %8.1e %8.1e %5.2f",
		it.Number, it.Objective, it.DualObjective, it.Errors.Primal, it.Errors.Dual, it.Errors.Gap, it.Step)
}

// describeReduction puts in x the blocks that a group has left.
func (x *Relaxation) describeReduction(c *relax.Certificate) {
	x.Symmetry, x.unasked, x.Blocks, x.MultiplierSides = Symmetry{c.Source.Group()}, c.Source.Symmetry.Unasked, nil, nil
	for k, b := range c.Reduction.Blocks {
		for _, part := range b.Parts {
			if c.Map.Blocks[k].Source == basis.Main {
				x.Blocks, x.Multiplicities = append(x.Blocks, b.Elements(part)), append(x.Multiplicities, part.Multiplicity)
			} else {
				x.MultiplierSides = append(x.MultiplierSides, b.Side(part))
			}
		}
	}
}

// reductionLines writes the group and the blocks that it has left.
func (x Relaxation) reductionLines() []string {
	if x.Symmetry.generators == nil {
		return nil
	}
	lines := []string{"reduced by the group of " + x.Symmetry.String()}
	if x.unasked {
		lines[0] += ", found unasked as the problem is large"
	}
	var sides []int
	for _, b := range x.Blocks {
		sides = append(sides, len(b))
	}
	if sides != nil {
		lines = append(lines, "blocks: "+repeatedText(sides, x.Multiplicities))
	}
	return lines
}

// measureText states the measure that has these integrands.
func measureText(f *problem.ForAll) string {
	return "the measure " + strings.Replace(f.Text(problem.Brief), " for all ", " in ", 1)
}
