package drive

import (
	"context"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/sos/internal/face"
	"github.com/gosos-lab/gosos/sos/internal/standard"
	"github.com/gosos-lab/gosos/sos/internal/verify"
)

// An action is a step that is ready to be taken.
type action func(context.Context) error

// next is the table of steps. Each gives nil unless it applies and can be afforded, and the
// first that does is taken.
func (r *run) next() action {
	steps := []func() action{r.supports, r.float64, r.integers}
	if !r.Quick || r.Digits > 0 {
		steps = append(steps, r.ray, r.counterexample, r.recentre, r.cheapFace, r.extended, r.face, r.rounding, r.moreDigits)
	}
	for _, step := range steps {
		if act := step(); act != nil {
			return act
		}
	}
	return nil
}

// once gives an action unless its task is done, and marks that done when it is taken.
func (r *run) once(t task, act action) action {
	if r.done[t] {
		return nil
	}
	return func(ctx context.Context) error {
		r.done[t] = true
		return act(ctx)
	}
}

func (r *run) note(f *verify.Finding) { r.evidence.Findings = append(r.evidence.Findings, f) }

// supports looks for a coefficient that nothing can match, however small it is.
func (r *run) supports() action {
	return r.once(task{step: "supports"}, func(ctx context.Context) error {
		if row, ray := r.subject.Unbalanced(); ray != nil && r.subject.Conic() {
			r.Unbalanced = row
			r.note(r.subject.ExamineRay(ctx, &standard.Solution{Digits: standard.Double, Y: ray}))
		}
		return nil
	})
}

// float64 makes the first solve. An outside optimizer's branch and bound leaves nothing to
// check, so gosos's own must agree with it.
func (r *run) float64() action {
	return r.once(task{step: "float64"}, func(ctx context.Context) error {
		if r.Outside != nil && r.Relaxation != nil {
			f, err := r.solveDouble(ctx, attempt{optimizer: r.Outside, why: r.name, interior: r.wantsInterior()})
			r.evidence.Outside = f
			if err != nil {
				return err
			}
			if r.subject.Conic() {
				r.note(f)
				return nil
			}
		}
		return r.solveOwn(ctx)
	})
}

// integers fixes those of a point, which leaves a program whose point can be proved.
func (r *run) integers() action {
	last := r.last()
	if last == nil || last.Status != moi.Optimal || last.X == nil || last.Y != nil || r.subject.Conic() {
		return nil
	}
	return r.once(task{step: "integers"}, func(ctx context.Context) error {
		r.subject, r.goal.Known = r.subject.Fix(last.X), last.Value()
		r.note(r.subject.Examine(ctx, last.Solution, r.goal))
		return nil
	})
}

// ray settles the two claims in "unbounded": that there is a point, and a ray that improves it.
func (r *run) ray() action {
	if last := r.last(); last == nil || last.Status != moi.Unbounded || !r.subject.Conic() {
		return nil
	}
	return r.once(task{step: "ray"}, func(ctx context.Context) error {
		ray, point := r.newRun(r.subject.Recession(), "a ray of improvement"), r.newRun(r.subject.Feasibility(), "a feasible point")
		err := ray.drive(ctx)
		r.evidence.Ray = ray.Verdict
		if err == nil && ray.Status == moi.Optimal {
			err = point.drive(ctx)
			r.evidence.Point = point.Verdict
		}
		return err
	})
}

// recentre solves again in float64, in the coordinates that the latest moments suggest. Moments
// that are wrong suggest bad coordinates, so the new relaxation is kept only if it is proved.
func (r *run) recentre() action {
	last := r.last()
	if r.Relaxation == nil || r.Outside != nil || r.Digits > 0 || r.Status.Definite() || last == nil || last.Y == nil || r.subject.Faces() > 0 {
		return nil
	}
	// A large program is not solved twice over unless its first solve failed, nor is any once a hierarchy is over its budget.
	if work := r.work(32); work > proofBudget && last.Digits > standard.Double || work > verdictBudget && last.Status == moi.Optimal || r.mayRaiseOrder() && r.OverHierarchyBudget() {
		return nil
	}
	return r.once(task{step: "recentre", digits: last.Digits}, func(ctx context.Context) error {
		relaxation, err := r.Relaxation.Recentred(ctx, last.Y)
		if relaxation == nil || err != nil {
			return nil // other coordinates may make it too large
		}
		other := r.newRun(relaxation.Program, "the relaxation, centred on the moments")
		other.attach(relaxation, r.watch)
		if err := other.float64()(ctx); err != nil {
			return err
		}
		if v := verify.Judge(other.goal, other.evidence); v.Grade == verify.Proved && (v.Status != moi.Infeasible || !r.evidence.OwedToRounding()) {
			other.own, other.done[task{step: "supports"}] = r.own, true
			*r = *other
		}
		return nil
	})
}

// extended solves the subject in the working precision.
func (r *run) extended() action {
	t := task{"solve", r.subject, r.digits}
	if r.digits == standard.Double || r.done[t] || !r.affords(r.work(r.digits), r.last().Digits == standard.Double) {
		return nil
	}
	return r.once(t, func(ctx context.Context) error {
		why := r.name + " again, as fewer digits left it in doubt"
		if r.subject.Faces() > 0 {
			why = r.name + " on its face"
		}
		s, err := r.solveExtended(ctx, r.subject.Program, why, r.digits, 0)
		if err == nil {
			r.note(r.examine(ctx, s))
		}
		return err
	})
}

// cheapFace is face where that costs little. A solve without an interior is slow, and seldom
// of use.
func (r *run) cheapFace() action {
	if act := r.face(); act != nil && r.work(r.digits) <= refinementBudget {
		return act
	}
	return nil
}

// face measures how deep in its cones a point of the subject can lie. If no point is inside
// them, the dual exposes a smaller face that holds them all, or shows that there are none.
func (r *run) face() action {
	t := task{"face", r.subject, r.digits}
	interior := r.evidence.StrictlyFeasible || r.Feasible != nil && r.Status == moi.Optimal || slices.ContainsFunc(r.evidence.Findings, func(f *verify.Finding) bool { return f.Interior() && f.Subject() == r.subject })
	if r.digits == standard.Double || r.done[t] || interior || len(r.subject.Cones) == 0 || !r.subject.Semidefinite() || !r.affords(r.work(r.digits), false) {
		return nil
	}
	return r.once(t, func(ctx context.Context) error {
		s, err := r.solveExtended(ctx, r.subject.Saturated().Centring(), "an interior point of "+r.name+", or a face", r.digits, 0)
		if err != nil {
			return err
		}
		if r.evidence.StrictlyFeasible = standard.HasMargin(s); r.evidence.StrictlyFeasible || s.Y == nil {
			return nil
		}
		centre := &standard.Solution{Digits: s.Digits, Result: s.Result, Y: s.Y[:len(r.subject.Rows)]}
		if f := r.subject.ExamineRay(ctx, centre); f.Infeasible() {
			r.note(f)
			return nil
		}
		for guess, gains := range face.Guesses(ctx, r.subject.Program, centre.Y, r.digits) {
			if reduced, infeasible := r.subject.Reduce(ctx, centre, guess, gains); infeasible != nil {
				r.note(infeasible)
				break
			} else if reduced != nil {
				r.subject = reduced
				break
			}
		}
		return nil
	})
}

// rounding solves a program with rounded data once more, allowing for their errors.
func (r *run) rounding() action {
	const accuracy = 18 // of the solve, which must see below the errors of float64
	if r.digits == standard.Double || !r.evidence.OwedToRounding() || r.Status.Definite() || !r.affords(r.work(32), true) {
		return nil
	}
	return r.once(task{step: "rounding"}, func(ctx context.Context) error {
		widened := r.subject.Widen(r.evidence.Findings[0].X)
		s, err := r.solveExtended(ctx, widened.Program, r.name+", allowing for the rounding of its data", 32, accuracy)
		if err == nil {
			r.note(widened.Examine(ctx, s, r.goal))
		}
		return err
	})
}

// moreDigits raises the working precision, if the last one was used.
func (r *run) moreDigits() action {
	const most = 256 // unless the user asks for more
	next := r.nextDigits(r.digits)
	used := r.digits == standard.Double || r.done[task{"solve", r.subject, r.digits}]
	if !used || next > max(most, 2*r.firstDigits()) || r.last() == nil || !r.subject.Conic() && math.IsInf(r.work(next), 1) {
		return nil
	}
	return func(context.Context) error {
		r.digits = next
		return nil
	}
}

// A solve in so many digits is good for about seven tenths of them.
func accuracyOf(digits int) int { return digits*7/10 - 4 }

// firstDigits is the first precision after float64.
func (d *Driver) firstDigits() int {
	digits := 32
	for accuracyOf(digits) < d.Digits {
		digits += 32
	}
	return digits
}

func (d *Driver) nextDigits(digits int) int { return max(2*digits, d.firstDigits()) }
