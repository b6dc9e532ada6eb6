package sos_test

import (
	"math"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/gosos-lab/gosos/internal/testkit/testenv"
	"github.com/gosos-lab/gosos/ipm"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

var firstOrder = sos.WithMethod(sos.FirstOrder)

// The minima come from an independent first-order solver, whose bound met a feasible point.
func TestLargeDenseProblemsTakeTheFirstOrderMethod(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		instance func(n int, seed int64) (poly.Poly, []poly.Relation)
		n        int
		want     float64
	}{{sphereQuartic, 12, -3.9703280}, {binaryQuadratic, 20, -34.601}} {
		if c.n > 12 && !testenv.IsLong() {
			continue
		}
		f, domain := c.instance(c.n, 1)
		g := got(sos.GlobalMin(background, f, sos.On(domain...), sos.Order(2)))
		log := g.Explain().Log
		if g.Status != moi.Optimal || g.Evidence != sos.Proved || math.Abs(g.Value-c.want) > 1e-7 || len(log) != 1 || !strings.Contains(log[0].Why, "first-order") {
			t.Errorf("%d variables: %s, %s, %.9g, after %+v", c.n, g.Status, g.Evidence, g.Value, log)
		}
	}
}

func TestMethodsAgree(t *testing.T) {
	for _, c := range []struct {
		f      string
		domain []string
		status moi.Status
		want   float64
	}{
		{"x^4 + y^4 - 4xy", nil, moi.Optimal, -2},
		{"x + y", []string{"x^2 + y^2 <= 2"}, moi.Optimal, -2},
		{"xy + yz + zx", []string{"x^2 == 1", "y^2 == 1", "z^2 == 1"}, moi.Optimal, -1},
		{"x", []string{"x^2 + y^2 <= 1", "x + y >= 2"}, moi.Infeasible, math.Inf(1)},
		{"x^4 - y^4", nil, moi.Unbounded, math.Inf(-1)},
	} {
		for _, method := range []sos.Method{sos.InteriorPoint, sos.FirstOrder} {
			opts := []sos.Option{sos.WithMethod(method)}
			if c.domain != nil {
				opts = append(opts, domain(c.domain...))
			}
			g := got(sos.GlobalMin(background, read(c.f), opts...))
			if g.Status != c.status || g.Evidence != sos.Proved || g.Bound > c.want || g.Bound < c.want-1e-6 {
				t.Errorf("%s by %v: %s, %s, %.9g", c.f, method, g.Status, g.Evidence, g.Bound)
			}
		}
	}
}

// One solve leaves no second precision to lean on.
func TestAFirstOrderPointCanBeProved(t *testing.T) {
	quick, bound := sos.WithEffort(sos.Quick), poly.Decision("t")
	r := got(sos.Optimize(background, sos.Maximize(bound), []sos.Constraint{require(read("x^4 + y^4 - 4xy + x").GE(bound))}, firstOrder, quick))
	if r.Status != moi.Optimal || r.Evidence != sos.Proved {
		t.Errorf("the bound is %s, %s", r.Status, r.Evidence)
	}
	if v := got(sos.IsSOS(background, read("x^4 + y^4 - 4xy + x + 3.1"), firstOrder, quick)); !v.OK || v.Evidence != sos.Proved {
		t.Errorf("got %v", v)
	}
	if v := got(sos.IsSOS(background, read(robinsonText), firstOrder, quick)); v.OK {
		t.Errorf("Robinson's form: %v", v)
	}
}

func TestAStoppedSolveBoundsTheMinimumOnABall(t *testing.T) {
	const limit = time.Minute
	f, sphere := sphereQuartic(6, 1)
	least := got(sos.GlobalMin(background, f, sos.On(sphere...))).Value
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // threads that poll would stop the false clock
	synctest.Test(t, func(t *testing.T) {
		ctx := sos.WithProgress(t.Context(), func(it moi.Iteration) {
			if it.Number == 20 {
				time.Sleep(limit * 95 / 100)
			}
		})
		g := got(sos.GlobalMin(ctx, f, sos.On(sphere...), firstOrder, sos.TimeLimit(limit)))
		if g.Status != moi.Limit || g.Evidence != sos.Proved || !(g.Bound < least-1e-6 && g.Bound > least-0.2) {
			t.Errorf("%s, %s, with the bound %g on a minimum of %g", g.Status, g.Evidence, g.Bound, least)
		}
	})
}

// The minimisers are 0 and 1, and a solution of the relaxation may have an atom at either alone.
func TestAFirstOrderListOfMinimisersIsCompleteOrSaysSo(t *testing.T) {
	for _, f := range []string{"x^2(x - 1)^2", "x^2(x - 3)^2(x^2 + x + 1)", "(x^2 + y^2)((x - 1)^2 + (y - 2)^2)"} {
		g := got(sos.GlobalMin(background, read(f), firstOrder, sos.WithEffort(sos.Quick)))
		if g.Status == moi.Optimal && len(g.Points) < 2 && !strings.Contains(g.Message, "other solutions") {
			t.Errorf("%s: only %v", f, g.Points)
		}
	}
}

func TestMethodIsOnlyForTheOwnSolver(t *testing.T) {
	_, err := sos.IsSOS(background, read("x^2"), firstOrder, sos.WithOptimizer(ipm.New()))
	wantError(t, err, "own solver")
	_, err = sos.IsSOS(background, read("x^2"), sos.WithMethod(7))
	wantError(t, err, "method(7)")
}
