package cli

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/gosos-lab/gosos/internal/numeral"
	"github.com/gosos-lab/gosos/internal/precise"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/moi/format"
	"github.com/gosos-lab/gosos/solver"
)

type solveOptions struct {
	json, verbose bool
	solver        string
	method        solver.Method
	digits        int
	settings      moi.Settings
}

func solveCommand() command {
	return command{
		name:     "solve",
		synopsis: "FILE [--json] [--digits N] [--threads N] [--time-limit S]",
		summary:  "solve a .dat-s, .cbf, .mps, .qps, .lp or .mof.json file, gzipped or not",
		minArgs:  1, maxArgs: 1,
		define: func(flags *flag.FlagSet) action {
			var o solveOptions
			flags.BoolVar(&o.json, "json", false, "print the result as one JSON object")
			flags.BoolVar(&o.verbose, "verbose", false, "log every iteration on standard error")
			flags.StringVar(&o.solver, "solver", "gosos", "solve with `NAME`: gosos, csdp or sdpa")
			flags.Func("method", "solve by `NAME`: interior-point, first-order or auto (the default)", func(text string) error {
				for _, o.method = range []solver.Method{solver.InteriorPoint, solver.FirstOrder, solver.Automatic} {
					if text == o.method.String() {
						return nil
					}
				}
				return errors.New("it must be interior-point, first-order or auto")
			})
			flags.Func("digits", "read the decimals exactly, and find the objective to `N` significant digits", func(text string) (err error) {
				if o.digits, err = strconv.Atoi(text); err != nil || o.digits < 1 || o.digits > precise.MaxSignificant {
					return fmt.Errorf("it must be a whole number from 1 to %d", precise.MaxSignificant)
				}
				return nil
			})
			flags.Func("threads", "use at most `N` threads (default every core)", func(text string) (err error) {
				if o.settings.Threads, err = strconv.Atoi(text); err != nil || o.settings.Threads < 1 {
					return errors.New("it must be a whole number, at least 1")
				}
				return nil
			})
			flags.Func("time-limit", "stop after `S` seconds", func(text string) error {
				const century = 100 * 365 * 24 * 3600
				seconds, err := strconv.ParseFloat(text, 64)
				if err != nil || !(seconds > 0) {
					return errors.New("it must be a positive number of seconds")
				}
				o.settings.TimeLimit = max(1, time.Duration(min(seconds, century)*float64(time.Second)))
				return nil
			})
			flags.Func("tolerance", "stop at relative errors of `E` (default 1e-8)", func(text string) (err error) {
				if o.settings.Tolerance, err = strconv.ParseFloat(text, 64); err != nil || !(0 < o.settings.Tolerance && o.settings.Tolerance < 1) {
					return errors.New("it must be a number between 0 and 1")
				}
				return nil
			})
			return func(ctx context.Context, std Streams, args []string) error { return o.solve(ctx, std, args[0]) }
		},
	}
}

func (o solveOptions) solve(ctx context.Context, std Streams, path string) error {
	optimizer, err := solver.Named(o.solver)
	if err != nil {
		return badInput(err)
	}
	own := strings.EqualFold(o.solver, "gosos")
	if o.method != solver.Automatic {
		if !own || o.digits > 0 && o.method == solver.FirstOrder {
			return badInput(errors.New("--method goes with no other --solver, and --digits needs the interior-point method"))
		}
		optimizer = solver.With(o.method)
	}
	if o.digits > 0 {
		if !own || o.settings.Tolerance > 0 {
			return badInput(errors.New("--digits goes with neither --tolerance nor another --solver"))
		}
		ctx = numeral.With(ctx, numeral.NewTable())
	}
	model, err := readModel(ctx, std, path)
	if errors.Is(err, context.Canceled) {
		return o.report(std, &moi.Model{}, answer{Result: unsolved(ctx)})
	} else if err != nil {
		return badInput(err)
	}
	o.settings.Progress = iterationLog(std.Err, o.verbose)
	start, limited := time.Now(), ctx
	if o.settings.TimeLimit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, o.settings.TimeLimit)
		defer cancel()
	}
	var r answer
	if o.digits > 0 {
		r, err = o.solveToDigits(limited, std, model)
	} else if r.Result, err = optimizer.Optimize(ctx, model, &o.settings); err == nil && own && o.method != solver.FirstOrder && r.Status == moi.Inaccurate {
		r.Result = o.goOn(limited, std, path, r.Result)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	r.Elapsed = time.Since(start)
	return o.report(std, model, r)
}

// readModel reads a model file, and prints the warnings about it.
func readModel(ctx context.Context, std Streams, path string) (*moi.Model, error) {
	model, warnings, err := format.ReadFileWithWarnings(ctx, path)
	for _, w := range warnings {
		fmt.Fprintln(std.Err, "warning:", w)
	}
	return model, err
}

func (o solveOptions) report(std Streams, model *moi.Model, r answer) (err error) {
	if r.Status == moi.Infeasible || r.Status == moi.Unbounded {
		r.X = nil // a ray would be taken for a solution
	}
	if r.X == nil && !r.Status.Definite() {
		r.Errors = moi.Errors{Primal: math.NaN(), Dual: math.NaN(), Gap: math.NaN()}
	}
	if r.Message != "" {
		fmt.Fprintln(std.Err, "gosos:", r.Message)
	}
	if o.json {
		err = json.NewEncoder(std.Out).Encode(newSolveReport(r))
	} else {
		_, err = io.WriteString(std.Out, solveSummary(model, r))
	}
	if err == nil && !r.Status.Definite() {
		return errReported
	}
	return err
}

// iterationLog prints every iteration, or else one a second, so that a quick
// solve prints none.
func iterationLog(w io.Writer, every bool) func(moi.Iteration) {
	last, started := time.Now(), false
	return func(it moi.Iteration) {
		if !every && time.Since(last) < time.Second {
			return
		}
		if !started {
			fmt.Fprintf(w, "%9s %16s %16s %8s %8s %8s %8s\n", "iteration", "objective", "dual objective", "primal", "dual", "gap", "seconds")
		}
		last, started = time.Now(), true
		fmt.Fprintf(w, "%9d %16s %16s %8s %8s %8s %8.2f\n", it.Number, orDash("%.8e", it.Objective), orDash("%.8e", it.DualObjective),
			orDash("%.1e", it.Errors.Primal), orDash("%.1e", it.Errors.Dual), orDash("%.1e", it.Errors.Gap), it.Elapsed.Seconds())
	}
}

func orDash(layout string, x float64) string {
	if math.IsNaN(x) {
		return "-"
	}
	return fmt.Sprintf(layout, x+0) // adding zero drops the sign of -0
}

func solveSummary(m *moi.Model, r answer) string {
	const mostValues = 20
	var b strings.Builder
	line := func(label, layout string, args ...any) {
		fmt.Fprintf(&b, "%-15s %s\n", label, fmt.Sprintf(layout, args...))
	}
	line("status", "%s", r.Status)
	if r.digits != "" {
		line("objective", "%s", r.digits)
	} else if !math.IsNaN(r.Objective) {
		line("objective", "%s", orDash("%.10g", r.Objective))
	}
	if !math.IsNaN(r.DualObjective) {
		line("dual objective", "%s", orDash("%.10g", r.DualObjective))
	}
	if r.X != nil {
		line("errors", "primal %s, dual %s, gap %s", orDash("%.1e", r.Errors.Primal), orDash("%.1e", r.Errors.Dual), orDash("%.1e", r.Errors.Gap))
	}
	line("iterations", "%d", r.Iterations)
	line("seconds", "%.3f", r.Elapsed.Seconds())
	if len(r.X) > mostValues {
		line("x", "%d values; --json prints them", len(r.X))
		return b.String()
	}
	for j, value := range r.X {
		name := m.VariableName(moi.VariableIndex(j))
		if name == "" {
			name = fmt.Sprintf("x[%d]", j)
		}
		line("  "+name, "%s", orDash("%.8g", value))
	}
	return b.String()
}

// A solveReport is what solve --json prints.
type solveReport struct {
	Status        moi.Status `json:"status"`
	Objective     nullable   `json:"objective"`
	Digits        string     `json:"objective_digits,omitempty"`
	DualObjective nullable   `json:"dual_objective"`
	Iterations    int        `json:"iterations"`
	Seconds       float64    `json:"seconds"`
	Errors        struct {
		Primal nullable `json:"primal"`
		Dual   nullable `json:"dual"`
		Gap    nullable `json:"gap"`
	} `json:"errors"`
	X []nullable `json:"x"`
}

func newSolveReport(r answer) solveReport {
	report := solveReport{
		Status: r.Status, Objective: nullable(r.Objective), Digits: r.digits, DualObjective: nullable(r.DualObjective),
		Iterations: r.Iterations, Seconds: r.Elapsed.Seconds(),
	}
	e := &report.Errors
	e.Primal, e.Dual, e.Gap = nullable(r.Errors.Primal), nullable(r.Errors.Dual), nullable(r.Errors.Gap)
	if r.X != nil {
		report.X = make([]nullable, len(r.X))
	}
	for j, value := range r.X {
		report.X[j] = nullable(value)
	}
	return report
}

// nullable is a number that is null in JSON if it is not finite.
type nullable float64

func (x nullable) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(x)) || math.IsInf(float64(x), 0) {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, float64(x)+0, 'g', -1, 64), nil
}
