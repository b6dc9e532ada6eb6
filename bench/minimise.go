package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/gosos-lab/gosos/ipm"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

// A minimum is what one gosos process made of a cell that calls globalmin.
type minimum struct {
	process
	status       string
	bound, value float64
}

// minimise runs a cell that leaves the result of globalmin in g, and gives the
// fastest of some runs.
func (w *workspace) minimise(ctx context.Context, cell string, repeat int) (best minimum, err error) {
	script := w.path("minimise.gosos")
	if err := os.WriteFile(script, []byte(cell+"\nfmt.Println(g.Status, g.Bound, g.Value)\n"), 0o644); err != nil {
		return best, err
	}
	for round := range max(1, repeat) {
		var m minimum
		if m.process, err = w.runGosos(ctx, "run", script); err != nil {
			return best, err
		}
		if _, err := fmt.Sscan(m.stdout, &m.status, &m.bound, &m.value); err != nil {
			return best, fmt.Errorf("gosos gave no bound: %s", strings.TrimSpace(m.stdout+m.stderr))
		}
		if round == 0 || m.wall < best.wall {
			best = m
		}
	}
	return best, nil
}

// A nullOptimizer takes the models that the built-in solver takes, and solves none.
type nullOptimizer struct{ moi.Optimizer }

var errArrived = errors.New("the model has reached the solver")

func (nullOptimizer) Optimize(context.Context, *moi.Model, *moi.Settings) (*moi.Result, error) {
	return nil, errArrived
}

// timeBuilding gives the least time, over some runs, from the call of GlobalMin to
// the arrival of its relaxation at the solver.
func timeBuilding(ctx context.Context, repeat int, f poly.Poly, opts ...sos.Option) (least time.Duration, _ error) {
	opts = append(opts, sos.WithOptimizer(nullOptimizer{ipm.New()}))
	for round := range max(1, repeat) {
		start := time.Now()
		if _, err := sos.GlobalMin(ctx, f, opts...); !errors.Is(err, errArrived) {
			return 0, errors.Join(errors.New("no relaxation was built"), err, ctx.Err())
		}
		if spent := time.Since(start); round == 0 || spent < least {
			least = spent
		}
	}
	return least, nil
}
