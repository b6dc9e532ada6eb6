package lasserre

import (
	"context"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/drive"
	"github.com/gosos-lab/gosos/sos/internal/gns"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/star"
	"github.com/gosos-lab/gosos/sos/internal/verify"
)

// A Result is the answer to a [Question].
type Result struct {
	verify.Bound
	Vars []poly.Var
	// Form, unless nil, has the complex variables that those are the parts of.
	Form *star.RealForm
	// Model, for operators, takes the place of the best point. It may be nil.
	Model *gns.Model
	// Points are the minimisers, after "optimal". Best is the best local solution and Lowest
	// its value, or they are nil and NaN.
	Points [][]float64
	Best   []float64
	Lowest float64
	// Noise is the size below which a value near Best is only rounding.
	Noise float64
	// Kept is the order behind the bound, or nil if none was solved.
	Orders []*Order
	Kept   *Order
	// Cut, unless nil, was added to the domain, and Products says whether those were allowed.
	Cut      *poly.Condition
	Products bool
	Message  string
}

func (h *hierarchy) result(ctx context.Context) *Result {
	r := &Result{Orders: h.orders, Lowest: math.NaN(), Cut: h.cut, Products: h.Products, Form: h.form}
	if h.pool != nil {
		r.Vars = h.pool.vars
	}
	stopped := drive.Stopped(ctx).Verdict
	if len(h.orders) == 0 {
		r.Bound, r.Message = verify.Minimum{Relaxation: stopped, Attained: math.Inf(1)}.Judge(), stopped.Reason
		return r
	}
	h.judge()
	r.Kept = h.best()
	r.Bound = r.Kept.Bound
	if ctx.Err() != nil && !r.Status.Definite() {
		evidence := r.Kept.evidence
		stopped.Feasible = evidence.Relaxation.Feasible
		evidence.Relaxation = stopped
		r.Bound = evidence.Judge()
	}
	if best := h.pool.minimiser(context.WithoutCancel(ctx)); best != nil && r.Status != moi.Unbounded {
		r.Best, r.Lowest, r.Noise = slices.Clone(best.X), best.Value, h.pool.rounding(best)
		if r.Model = best.model; r.Model != nil {
			r.Noise = 64 * epsilon * h.pool.size
		}
	}
	if r.Status == moi.Optimal && h.operators {
		return r
	} else if r.Status == moi.Optimal {
		r.Points, r.Message = h.minimisers(ctx, r.Kept)
		r.Best, r.Message = slices.Clone(r.Points[0]), problem.Join([]string{r.Reason, r.Message}, "; ")
	} else {
		r.Message = h.message(r)
	}
	return r
}

// message explains a status other than "optimal".
func (h *hierarchy) message(r *Result) string {
	var notes []string
	switch o := r.Kept; r.Status {
	case moi.Unbounded:
		return "along " + h.curve.String()
	case moi.Infeasible:
		if h.operators {
			return "no operators meet the constraints"
		}
		return "no point meets the constraints"
	case moi.Inaccurate:
		if o.evidence.EmptyByRounding() {
			return "the constraints may fail by no more than the rounding of their floating-point numbers and roots; rational numbers would settle it"
		} else if o.evidence.LostInRounding() {
			return "the values depend on the rounding of the coefficients: centre the variables, or make the numbers exact before they are multiplied out"
		}
		notes = append(notes, o.Outcome.Reason, o.Advice)
	case moi.Limit:
		return "the time limit was reached"
	case moi.Interrupted:
		return ""
	case verify.NoBound:
		notes = append(notes, "no number has a certificate of this "+h.orderName())
	case verify.Bounded:
		if h.operators {
			notes = append(notes, "no matrices were found that meet the bound")
		} else if h.pool.diverging() == nil {
			notes = append(notes, "no feasible point was found that meets the bound")
		} else if notes = append(notes, "the best points that were found run off to infinity, so the optimum may not be attained"); h.settled() {
			return notes[0]
		}
	}
	switch {
	case h.stopReason != "":
		notes = append(notes, h.stopReason)
	case !h.Dense() && len(h.Domain) == 0:
		notes = append(notes, "less sparsity may do better")
	case !h.Dense():
		notes = append(notes, "less sparsity or a higher order may do better")
	case h.ByLevel():
		notes = append(notes, "a higher level may do better")
	case h.form != nil && h.starred():
		notes = append(notes, "a higher order may do better, or without order(…) the real and imaginary parts")
	case len(h.Domain) == 0 && !h.operators:
		notes = append(notes, "with no constraints no order does better; try confining the variables to a ball")
	default:
		notes = append(notes, "a higher order may do better")
	}
	if len(h.Domain) > 0 && !h.bounded && h.Cone == problem.SOS {
		notes = append(notes, "the hierarchy is sure to converge only if the constraints include a ball")
	}
	return problem.Join(notes, "; ")
}
