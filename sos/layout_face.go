package sos

import (
	"context"
	"errors"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/gram"
)

// The limits on facial reduction, which is for the small problems that stall.
const (
	maxFaceRows  = 600
	maxFaceSteps = 8
)

// onFaces solves again with each Gram matrix confined to the face of the cone that
// its polynomial forces. A zero at infinity, for one, makes every Gram matrix
// singular; with no interior the moments diverge and the solver stalls. It gives
// nil if no face is found.
func (s *search) onFaces(ctx context.Context, stalled *attempt) (*attempt, error) {
	var layouts []*layout
	reduced := false
	for _, f := range s.forAlls {
		p := stalled.placed[f].(placedForAll)
		l, err := s.minimalFace(ctx, p)
		if err != nil {
			return nil, err
		}
		layouts, reduced = append(layouts, l), reduced || l != p.layout
	}
	if !reduced {
		return nil, nil
	}
	a, err := s.assemble(ctx, layouts)
	if err != nil {
		return nil, err
	}
	if err := a.solve(ctx, s.runner); err != nil {
		return nil, err
	}
	if a.status == moi.Infeasible && slices.ContainsFunc(layouts, func(l *layout) bool { return l.roughFace }) {
		return nil, nil
	}
	// The dual on a face is nonnegative only on that face's squares. The stalled one
	// is nearly optimal, and nonnegative on them all.
	if a.x != nil && stalled.x != nil && stalled.solution.Duals != nil {
		a.solution.Duals = stalled.solution.Duals
		for f, c := range a.certificates {
			c.moments = stalled.certificates[f].moments
		}
	}
	return a, nil
}

// minimalFace restricts the layout of p for as long as a functional exposes a face.
func (s *search) minimalFace(ctx context.Context, p placedForAll) (*layout, error) {
	l := p.layout
	if l.source.settings.cone != SOS || l.linear.Rows.Len() > maxFaceRows {
		return l, nil
	}
	team := dense.NewTeam(ctx, 0)
	defer team.Close()
	columns := columnsOf(p.function)
	for step := 0; step < maxFaceSteps && len(l.linear.Blocks) > 0; step++ {
		y, err := s.exposingFunctional(ctx, l, columns)
		if y == nil || err != nil {
			return l, err
		}
		face := l.linear.Expose(team, y, columns)
		if face == nil {
			break
		}
		if l, err = l.restrict(ctx, face, "facial reduction"); err != nil {
			return nil, err
		}
		l.onFace = true
		// A face that is right to only half the digits passes for exact, and leaves
		// the polynomial just out of reach. Nothing may be concluded from that.
		if l.linear.NearlyReaches(team, columns) {
			l.roughFace = true
			break
		}
	}
	return l, ctx.Err()
}

// columnsOf gives the constant part of f and the part of each variable.
func columnsOf(f moi.VectorAffineFunction) [][]gram.Entry {
	columns := [][]gram.Entry{nil}
	position := map[moi.VariableIndex]int{}
	for row, e := range f {
		if e.Constant != 0 {
			columns[0] = append(columns[0], gram.Entry{Row: row, Coef: e.Constant})
		}
		for _, t := range e.Terms {
			if position[t.Var] == 0 {
				position[t.Var], columns = len(columns), append(columns, nil)
			}
			columns[position[t.Var]] = append(columns[position[t.Var]], gram.Entry{Row: row, Coef: t.Coef})
		}
	}
	return columns
}

// exposingFunctional looks for the combination of the columns that is deepest in
// the cone. If none is inside, the dual vanishes on every column and is nonnegative
// on the cone. Otherwise it gives nil.
func (s *search) exposingFunctional(ctx context.Context, l *layout, columns [][]gram.Entry) ([]float64, error) {
	const boundary = 1e-7
	var m moi.Model
	f := make(moi.VectorAffineFunction, l.linear.Rows.Len())
	depth := m.AddVariable("depth")
	for _, b := range l.linear.Blocks {
		for i := range b.Side() {
			subtractProduct(f, 1, b.Product(i, i), depth)
		}
	}
	for _, column := range columns {
		subtractProduct(f, -1, column, m.AddVariable(""))
	}
	index, err := m.AddConstraint(f, l.set(len(f)))
	for v := range m.Variables() {
		_, invalid := m.AddConstraint(v, moi.Interval{Lower: -1, Upper: 1})
		err = errors.Join(err, invalid)
	}
	if err := errors.Join(err, m.SetObjective(moi.Maximize, depth)); err != nil {
		return nil, err
	}
	precise := *s.runner
	precise.settings.tolerance, precise.settings.verbose = finestTolerance, nil
	r, _, err := precise.solve(ctx, &m, 1)
	if err != nil || r.Duals == nil || !(r.Objective < boundary) {
		return nil, err
	}
	return r.Duals[index], nil
}

// restrict gives l with its Gram matrices on a face, and records that as a stage.
func (l *layout) restrict(ctx context.Context, face gram.Face, name string) (*layout, error) {
	restricted, plan := *l, *l.plan
	var err error
	if restricted.linear, err = l.linear.Restrict(ctx, face); err != nil {
		return nil, err
	}
	stage := basis.Stage{Name: name, Blocks: len(restricted.linear.Blocks)}
	for _, b := range restricted.linear.Blocks {
		stage.Monomials, stage.Largest = stage.Monomials+b.Side(), max(stage.Largest, b.Side())
	}
	plan.Stages = append(slices.Clip(plan.Stages), stage)
	restricted.plan = &plan
	return &restricted, nil
}
