// Package drive gathers evidence on a relaxation until the verifier is satisfied. It has one
// table of next steps, one budget and one log, and it makes no status itself.
package drive

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/gosos-lab/gosos/bridges"
	"github.com/gosos-lab/gosos/internal/preempt"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/solver"
	"github.com/gosos-lab/gosos/sos/internal/falsify"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/rational"
	"github.com/gosos-lab/gosos/sos/internal/relax"
	"github.com/gosos-lab/gosos/sos/internal/standard"
	"github.com/gosos-lab/gosos/sos/internal/verify"
)

// MaxDigits is the most that can be asked for. The tolerance that goes with them is a float64.
const MaxDigits = 280

// A Driver serves one question, which may take several relaxations.
type Driver struct {
	// Own and FirstOrder are gosos's optimizers, and Outside one that the user chose, or nil.
	Own, FirstOrder, Outside *bridges.Optimizer
	Method                   solver.Method
	Tolerance                float64
	Digits                   int  // wanted in the answer, or zero
	Quick                    bool // one solve only
	TimeLimit                time.Duration
	// Progress, unless nil, gives the function that reports the iterations of a solve.
	Progress func(Solve) func(moi.Iteration)

	// Log has every solve that has been made.
	Log []Solve
	// spent is the work so far, and spentInHighPrecision its share in more than 64 digits.
	spent, spentInHighPrecision float64
	expire                      func() // ends the time early
}

// A Solve is one call of a solver.
type Solve struct {
	Why        string
	Digits     int
	Status     moi.Status // the solver's own word
	Iterations int
	Elapsed    time.Duration
}

var errTimeLimit = errors.New("the time limit was reached")

// Start starts the clock. All the work on the question must use the context that it gives.
func (d *Driver) Start(ctx context.Context) (context.Context, context.CancelFunc) {
	if d.TimeLimit == 0 {
		return ctx, func() {}
	}
	ctx, end := context.WithCancelCause(ctx)
	ctx, cancel := context.WithTimeoutCause(ctx, d.TimeLimit, errTimeLimit)
	d.expire = func() { end(errTimeLimit) }
	return preempt.Context(ctx), func() {
		cancel()
		end(nil)
	}
}

// Ending says whether the context of [Driver.Start] has ended, and why.
func Ending(ctx context.Context) verify.Ending {
	switch {
	case ctx.Err() == nil:
		return verify.Open
	case errors.Is(context.Cause(ctx), errTimeLimit):
		return verify.OutOfTime
	}
	return verify.Interrupted
}

// An Outcome is the verdict on a relaxation, with what is needed to read it.
type Outcome struct {
	verify.Verdict
	// Relaxation is nil if the context ended before it was built.
	Relaxation *relax.Relaxation
	Route      Route
	// Y has the multipliers to show: a dual point, or after "infeasible" a ray, or nil.
	Y []*big.Rat
	// Counterexample is a point at which the condition Refuted fails, and Curve one along which it
	// does. Each may be nil.
	Counterexample *falsify.Witness
	Curve          *falsify.Curve
	Refuted        *problem.ForAll
	// Unbalanced is a row that no certificate can match, or -1.
	Unbalanced int
	// Advice says what might settle an inaccurate answer.
	Advice string
}

// A Route says how the model reached the solver in float64.
type Route struct {
	Solver string
	Steps  []bridges.Step
	Model  *moi.Model
}

// A Watch follows a relaxation that bounds a function from below.
type Watch struct {
	// Lowest sees each solution, and gives the least value of the function that it knows, or +Inf.
	Lowest func(context.Context, *relax.Relaxation, *standard.Solution) float64
	// Escapes looks for a curve along which the function falls without end.
	Escapes func(context.Context) bool
	// MayRaiseOrder says that a relaxation of higher order can follow.
	MayRaiseOrder bool
}

// Stopped gives the outcome of a question whose context ended before it had a relaxation.
func Stopped(ctx context.Context) *Outcome {
	return &Outcome{Verdict: verify.Judge(verify.Goal{}, verify.Evidence{Ending: Ending(ctx)}), Unbalanced: -1}
}

// Run takes steps until the verdict is final, or none is left that the budget allows. The
// watch may be nil. An error means that the relaxation could not be attempted.
func (d *Driver) Run(ctx context.Context, relaxation *relax.Relaxation, watch *Watch) (*Outcome, error) {
	r := d.newRun(relaxation.Program, "the relaxation")
	r.attach(relaxation, watch)
	if err := r.drive(ctx); err != nil {
		return nil, err
	}
	if r.Status == moi.Infeasible && !r.Quick && watch == nil && r.counterexample() != nil { // it explains more than a ray
		if err := r.refute(ctx); err != nil && ctx.Err() == nil {
			return nil, err
		}
	}
	r.Y, r.Advice = r.multipliers(), r.advice()
	return &r.Outcome, nil
}

// A run is the state of the work on one program.
type run struct {
	*Driver
	Outcome
	name     string
	watch    *Watch
	goal     verify.Goal
	evidence verify.Evidence

	subject        *verify.Subject // the program, on the least face that is known
	digits         int             // the working precision
	own            float64         // this run's share of what has been spent
	done           map[task]bool
	costs          map[solveIn]float64
	unboundedBelow bool // the function that it bounds has no bound
}

// A task is a step on one subject in one precision.
type task struct {
	step    string
	subject *verify.Subject
	digits  int
}

func (d *Driver) newRun(p *standard.Program, name string) *run {
	return &run{
		Driver: d, Outcome: Outcome{Unbalanced: -1}, name: name, goal: verify.Goal{Tolerance: d.Tolerance, Floor: 1},
		subject: verify.NewSubject(p), digits: standard.Double, done: map[task]bool{}, costs: map[solveIn]float64{},
	}
}

func (r *run) attach(relaxation *relax.Relaxation, watch *Watch) {
	r.Relaxation, r.watch = relaxation, watch
	r.goal.Floor, r.goal.Bound, r.goal.Noise = relaxation.Floor, watch != nil, relaxation.Noise
}

// drive is the main loop.
func (r *run) drive(ctx context.Context) error {
	for {
		r.evidence.Ending = Ending(ctx)
		r.Verdict = verify.Judge(r.goal, r.evidence)
		if r.Final || r.unboundedBelow || ctx.Err() != nil {
			return nil
		}
		next := r.next()
		if next == nil {
			break
		}
		if err := next(ctx); err != nil && ctx.Err() == nil {
			return err
		}
	}
	if last := r.last(); last == nil || last.Digits > standard.Double || r.Quick || r.Grade == verify.Proved || r.estimate(r.subject.Program, r.firstDigits()) <= verdictBudget {
		return nil
	}
	r.evidence.Violation = r.violation(ctx)
	r.evidence.Ending = Ending(ctx)
	if ctx.Err() == nil {
		r.evidence.Ending = verify.TooLarge
	}
	r.Verdict = verify.Judge(r.goal, r.evidence)
	return nil
}

// last gives the finding on the latest solve of the subject or of a program before it, or nil.
func (r *run) last() *verify.Finding {
	for _, f := range slices.Backward(r.evidence.Findings) {
		if f.Solved() {
			return f
		}
	}
	return nil
}

// multipliers picks those to show. On a face they are nonnegative only on that face's squares,
// so those of the whole cone are better if they are as good.
func (r *run) multipliers() []*big.Rat {
	const asGood = 1e-4
	kept := r.Finding
	if kept == nil {
		return nil
	}
	for _, f := range slices.Backward(r.evidence.Findings) {
		if kept.X == nil || kept.Subject().Faces() == 0 && kept.Y != nil {
			break
		}
		if f.Solved() && f.Subject().Faces() == 0 && f.X != nil && f.Y != nil &&
			math.Abs(rational.Float(f.Value())-rational.Float(kept.Value())) <= asGood*max(r.goal.Floor, math.Abs(rational.Float(kept.Value()))) {
			return f.Y
		}
	}
	return kept.Y
}
