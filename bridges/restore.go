package bridges

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/moi"
)

// Optimize solves r.Model with the inner optimizer and gives the result in terms
// of the original model.
func (r *Reformulation) Optimize(ctx context.Context, settings *moi.Settings) (*moi.Result, error) {
	inner, err := r.optimizer.inner.Optimize(ctx, r.Model, settings)
	if err != nil {
		return nil, err
	}
	return r.Restore(inner)
}

// Restore maps a result for r.Model to the original model. The objective is
// evaluated there, and the primal error and the gap are no smaller than they are
// there. A constraint whose bridge has no dual gets a nil one.
func (r *Reformulation) Restore(inner *moi.Result) (*moi.Result, error) {
	if inner == nil || inner.X != nil && len(inner.X) != r.Model.NumVariables() ||
		inner.Duals != nil && len(inner.Duals) != r.Model.NumConstraints() {
		return nil, errors.New("the result does not belong to the bridged model")
	}
	source, s := r.built.source, r.solution(inner)
	out := *inner
	out.Witnesses = nil
	if inner.X != nil {
		out.X = slices.Clone(s.x[:source.NumVariables()])
	}
	if inner.Duals != nil {
		out.Duals = make([][]float64, source.NumConstraints())
	}
	var bridged []moi.ConstraintIndex
	for i := range source.Constraints() {
		if inner.Duals != nil {
			out.Duals[i] = s.Dual(r.refs[i])
		}
		if w := s.Witnesses(r.refs[i]); w != nil {
			if out.Witnesses == nil {
				out.Witnesses = map[moi.ConstraintIndex][][]float64{}
			}
			out.Witnesses[i] = w
		}
		if r.built.records[r.refs[i]].leaf < 0 {
			bridged = append(bridged, i)
		}
	}
	if out.X == nil || out.Status == moi.Unbounded || out.Status == moi.Infeasible {
		return &out, nil
	}
	return &out, remeasure(source, bridged, &out)
}

// remeasure judges a point in the original model. The inner optimizer has already
// judged the constraints that were not bridged.
func remeasure(m *moi.Model, bridged []moi.ConstraintIndex, r *moi.Result) error {
	if len(bridged) > 0 {
		violation, err := m.Violation(r.X, bridged...)
		if err != nil {
			return fmt.Errorf("checking the solution: %w", err)
		}
		r.Errors.Primal = max(r.Errors.Primal, violation)
	}
	if math.IsNaN(r.Objective) {
		return nil
	}
	_, f := m.Objective()
	r.Objective = f.Eval(r.X)[0]
	gap := math.Abs(r.Objective-r.DualObjective) / (1 + math.Abs(r.Objective) + math.Abs(r.DualObjective))
	if gap > r.Errors.Gap {
		r.Errors.Gap = gap
	}
	return nil
}
