package solver

import (
	"context"
	"fmt"
	"time"

	"github.com/gosos-lab/gosos/admm"
	"github.com/gosos-lab/gosos/bridges"
	"github.com/gosos-lab/gosos/internal/qp"
	"github.com/gosos-lab/gosos/internal/standard"
	"github.com/gosos-lab/gosos/ipm"
	"github.com/gosos-lab/gosos/mip"
	"github.com/gosos-lab/gosos/moi"
)

// A Method is one of gosos's ways to solve a continuous model.
type Method int

// The methods.
const (
	// Automatic chooses by estimated cost. It tries FirstOrder where that should be far cheaper, and
	// goes on to InteriorPoint if that is possible and the tolerance was not reached soon.
	Automatic     Method = iota
	InteriorPoint        // package ipm
	FirstOrder           // package admm
)

var methodNames = []string{"auto", "interior-point", "first-order"}

// String gives "auto", "interior-point" or "first-order".
func (m Method) String() string {
	if m < 0 || int(m) >= len(methodNames) {
		return fmt.Sprintf("Method(%d)", int(m))
	}
	return methodNames[m]
}

// With is [Default] with the given method under its bridges and its branch and bound. Any other value
// stands for Automatic.
func With(method Method) *bridges.Optimizer {
	var continuous moi.Optimizer = automatic{ipm.New()}
	switch method {
	case InteriorPoint:
		continuous = ipm.New()
	case FirstOrder:
		return bridges.Full(mip.New(admm.New()))
	}
	return bridges.Full(withQuadratics{mip.New(continuous)})
}

// withQuadratics keeps a quadratic objective from the bridges where it can. They look for its method.
type withQuadratics struct{ *mip.Optimizer }

func (withQuadratics) TryUnbridged(ctx context.Context, m *moi.Model, settings *moi.Settings) *moi.Result {
	return qp.Optimize(ctx, m, settings)
}

// automatic is the interior-point method, after the other where its plan says so.
type automatic struct{ *ipm.Optimizer }

func (a automatic) Optimize(ctx context.Context, m *moi.Model, settings *moi.Settings) (*moi.Result, error) {
	var given moi.Settings
	if settings != nil {
		given = *settings
	}
	if m == nil || !hasMatrix(m) {
		return a.Optimizer.Optimize(ctx, m, settings)
	}
	size, err := standard.SizeOf(m)
	if err != nil {
		return nil, err
	}
	plan := size.Plan()
	switch {
	case !plan.InteriorPoint:
		return admm.New().Optimize(ctx, m, settings)
	case !plan.FirstOrder || given.IterationLimit != 0: // the caller counts interior-point iterations
		return a.Optimizer.Optimize(ctx, m, settings)
	}
	trial := given
	trial.IterationLimit = plan.Iterations
	first, err := admm.New().Optimize(ctx, m, &trial)
	if err != nil {
		return a.Optimizer.Optimize(ctx, m, settings)
	}
	// A ray is left to the interior-point method, which can better tell one from a huge solution.
	if first.Status == moi.Optimal && first.Message == "" || ctx.Err() != nil || given.TimeLimit > 0 && first.Elapsed >= given.TimeLimit {
		return first, nil
	}
	return a.follow(ctx, m, given, first)
}

func hasMatrix(m *moi.Model) bool {
	for _, c := range m.Constraints() {
		if _, is := c.Set.(moi.PositiveSemidefiniteConeTriangle); is {
			return true
		}
	}
	return false
}

// follow solves by the interior-point method, with the count and the clock of the first try running on.
func (a automatic) follow(ctx context.Context, m *moi.Model, settings moi.Settings, first *moi.Result) (*moi.Result, error) {
	history, report, limit := first.History, settings.Progress, settings.TimeLimit
	settings.Progress = func(it moi.Iteration) {
		it.Number, it.Elapsed = it.Number+first.Iterations, it.Elapsed+first.Elapsed
		if history = append(history, it); report != nil {
			report(it)
		}
	}
	if limit > 0 {
		settings.TimeLimit -= first.Elapsed
	}
	start := time.Now()
	second, err := a.Optimizer.Optimize(ctx, m, &settings)
	if err != nil {
		return nil, err
	}
	iterations, elapsed, result := first.Iterations+second.Iterations, first.Elapsed+time.Since(start), second
	if !second.Status.Definite() && first.X != nil && first.Duals != nil && (second.X == nil || worst(first.Errors) < worst(second.Errors)) {
		if result = first; first.Status != moi.Optimal {
			result.Status, result.Message = second.Status, second.Message
		}
	}
	if result.Status == moi.Limit && limit > 0 && elapsed >= limit {
		result.Message = fmt.Sprintf("the time limit of %v was reached", limit)
	}
	result.Iterations, result.History, result.Elapsed = iterations, history, elapsed
	return result, nil
}

func worst(e moi.Errors) float64 { return max(e.Primal, e.Dual, e.Gap) }
