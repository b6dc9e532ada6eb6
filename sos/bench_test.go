package sos_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/gosos-lab/gosos/ipm"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

// timed adds up the time that its optimizer takes.
type timed struct {
	moi.Optimizer
	spent time.Duration
}

func (o *timed) Optimize(ctx context.Context, m *moi.Model, s *moi.Settings) (*moi.Result, error) {
	defer func(start time.Time) { o.spent += time.Since(start) }(time.Now())
	return o.Optimizer.Optimize(ctx, m, s)
}

// benchmarkBound reports the time outside the solver: building, bridging and checking.
func benchmarkBound(b *testing.B, p poly.Poly, opts ...sos.Option) {
	t, solver := poly.Decision("t"), &timed{Optimizer: ipm.New()}
	var r *sos.Result
	for b.Loop() {
		r = got(sos.Optimize(background, sos.Maximize(t), []sos.Constraint{require(p.GE(t), opts...)}, sos.WithOptimizer(solver)))
	}
	if r.Status != moi.Optimal {
		b.Error(r)
	}
	outside := b.Elapsed() - solver.spent
	b.ReportMetric(outside.Seconds()*1000/float64(b.N), "ms-outside")
	b.ReportMetric(100*outside.Seconds()/b.Elapsed().Seconds(), "%-outside")
	b.ReportMetric(float64(sos.Explain(r).Solves), "solves")
	b.ReportMetric(r.Objective, "bound")
}

func squaredNorm(xs []poly.Poly) poly.Poly { return poly.Dot(xs, xs) }

func BenchmarkDenseQuartic(b *testing.B) {
	for _, n := range []int{10, 12, 14} {
		rng, xs := rand.New(rand.NewPCG(uint64(n), 3)), got(poly.Indeterminates("x", n))
		p := squaredNorm(xs).Pow(2).Mul(poly.Int(10))
		for _, m := range got(poly.Monomials(xs, 0, 4)) {
			p = p.Add(m.Mul(poly.Float(2*rng.Float64() - 1)))
		}
		b.Run(fmt.Sprintf("free/%d", n), func(b *testing.B) { benchmarkBound(b, p) })
		b.Run(fmt.Sprintf("ball/%d", n), func(b *testing.B) { benchmarkBound(b, p, sos.On(squaredNorm(xs).LE(poly.Int(1)))) })
	}
}

func BenchmarkChainedRosenbrock(b *testing.B) {
	for _, n := range []int{100, 1000} {
		xs, one := got(poly.Indeterminates("x", n)), poly.Int(1)
		p := one
		for i := 1; i < n; i++ {
			p = p.Add(xs[i].Sub(xs[i-1].Pow(2)).Pow(2).Mul(poly.Int(100))).Add(one.Sub(xs[i]).Pow(2))
		}
		var balls []poly.Relation
		for i := 0; i < n; i += 20 {
			balls = append(balls, squaredNorm(xs[i:i+20]).LE(one))
		}
		b.Run(fmt.Sprint(n), func(b *testing.B) { benchmarkBound(b, p, sos.On(balls...), sos.WithSparsity(sos.Combined)) })
	}
}
