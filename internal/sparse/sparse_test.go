package sparse

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gosos-lab/gosos/internal/dense"
)

type edge [2]int

func randomEdges(rng *rand.Rand, n, count int) (edges []edge) {
	for range count {
		edges = append(edges, edge{rng.IntN(n), rng.IntN(n)})
	}
	return edges
}

func grid(side int) (edges []edge) {
	for i := range side * side {
		if i%side > 0 {
			edges = append(edges, edge{i, i - 1})
		}
		if i >= side {
			edges = append(edges, edge{i, i - side})
		}
	}
	return edges
}

// chain has 5·blocks+4 nodes: cliques of 8 that overlap by 3, and a hub.
func chain(blocks int) (edges []edge) {
	for b := range blocks {
		for i := range 8 {
			edges = append(edges, edge{0, 1 + 5*b + i})
			for j := range i {
				edges = append(edges, edge{1 + 5*b + i, 1 + 5*b + j})
			}
		}
	}
	return edges
}

// system is a diagonally dominant matrix with a diagonal of mixed signs.
type system struct {
	Pattern
	values, diagonal, signs []float64
}

func newSystem(rng *rand.Rand, n int, edges []edge) system {
	rows := group(n, func(add func(int32, int32)) {
		for _, e := range edges {
			add(int32(e[0]), int32(e[1]))
		}
	})
	s := system{Pattern: Pattern{n, rows.start, rows.items}, diagonal: make([]float64, n)}
	for i := range n {
		for _, j := range rows.at(i) {
			s.values = append(s.values, 2*rng.Float64()-1)
			s.diagonal[i]++
			s.diagonal[j]++
		}
	}
	for i := range n {
		s.signs = append(s.signs, float64(1-2*rng.IntN(2)))
		s.diagonal[i] = s.signs[i] * (s.diagonal[i] + 1)
	}
	return s
}

func (s system) times(x []float64) []float64 {
	y := make([]float64, s.N)
	for i := range s.N {
		y[i] += s.diagonal[i] * x[i]
		for k := s.Start[i]; k < s.Start[i+1]; k++ {
			j := int(s.Index[k])
			if y[i] += s.values[k] * x[j]; j != i {
				y[j] += s.values[k] * x[i]
			}
		}
	}
	return y
}

func (s system) analyze(tb testing.TB, stage []int8) *Symbolic {
	symbolic, err := Analyze(tb.Context(), s.Pattern, Options{Stage: stage})
	if err != nil {
		tb.Fatal(err)
	}
	return symbolic
}

func (s system) factorize(f *Factor, team *dense.Team) bool {
	_, ok := f.Factorize(team, s.values, s.diagonal, dense.Pivots{Signs: s.signs})
	return ok
}

func newTeam(tb testing.TB, threads int) *dense.Team {
	team := dense.NewTeam(tb.Context(), threads)
	tb.Cleanup(team.Close)
	return team
}

func TestSolveOnAnyNumberOfThreads(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	systems := []system{
		newSystem(rng, 0, nil), newSystem(rng, 3600, grid(60)),
		newSystem(rng, 2504, chain(500)), newSystem(rng, 1500, randomEdges(rng, 1500, 9000)),
	}
	for n := 1; n < 120; n++ {
		systems = append(systems, newSystem(rng, n, randomEdges(rng, n, rng.IntN(5*n))))
	}
	for _, s := range systems {
		want := make([]float64, s.N)
		for i := range want {
			want[i] = rng.NormFloat64()
		}
		f := s.analyze(t, nil).NewFactor()
		var first []float64
		for _, threads := range []int{1, 3} {
			x, y := s.times(want), s.times(want)
			if !s.factorize(f, newTeam(t, threads)) {
				t.Fatalf("side %d: breakdown", s.N)
			}
			f.Solve(x)
			if f.Solve(y); first == nil {
				first = x
			}
			if !slices.EqualFunc(x, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
				t.Fatalf("side %d: wrong solution", s.N)
			}
			if !slices.Equal(y, first) {
				t.Fatalf("side %d: the solution changes with %d threads", s.N, threads)
			}
		}
	}
}

// fill counts the entries of L by eliminating a table of booleans.
func fill(edges []edge, order []int32) (count int) {
	n, rank := len(order), inverse(order)
	linked := make([]bool, n*n)
	for _, e := range edges {
		i, j := int(rank[e[0]]), int(rank[e[1]])
		linked[max(i, j)*n+min(i, j)] = true
	}
	for k := range n {
		for i := k + 1; i < n; i++ {
			for j := k + 1; j < i && linked[i*n+k]; j++ {
				linked[i*n+j] = linked[i*n+j] || linked[j*n+k]
			}
			if linked[i*n+k] {
				count++
			}
		}
	}
	return count + n
}

func TestStagesAndCounts(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for n := 1; n < 100; n++ {
		edges, stage := randomEdges(rng, n, rng.IntN(4*n)), make([]int8, n)
		for i := range stage {
			stage[i] = int8(rng.IntN(1 + n%3))
		}
		s := newSystem(rng, n, edges).analyze(t, stage)
		if want := fill(edges, s.order); s.Nonzeros() != want {
			t.Errorf("side %d: %d nonzeros, want %d", n, s.Nonzeros(), want)
		}
		rank := inverse(s.order)
		for _, e := range edges {
			if int32(stage[e[0]]-stage[e[1]])*(rank[e[0]]-rank[e[1]]) < 0 {
				t.Errorf("side %d: nodes %v are against their stages", n, e)
			}
		}
	}
}

func TestOrderReducesFill(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	// The chain is chordal, so it needs no fill: 25 edges a block, 3 more, and the hub's.
	const blocks, n = 2000, 5*2000 + 4
	if got, want := newSystem(rng, n, chain(blocks)).analyze(t, nil).Nonzeros(), 25*blocks+3+2*n-1; got != want {
		t.Errorf("chain: %d nonzeros, want %d", got, want)
	}
	// Nested dissection of a grid of side k gives (31/4)k²log₂k, and a band k³.
	if got := newSystem(rng, 128*128, grid(128)).analyze(t, nil).Nonzeros(); got > 31*128*128*7/8 {
		t.Errorf("grid: %d nonzeros, over half of the bound for nested dissection", got)
	}
}

func TestSingularMatrix(t *testing.T) {
	s := system{Pattern: Pattern{2, []int{0, 0, 1}, []int32{0}}, values: []float64{1}, diagonal: []float64{1, 1}}
	f, team := s.analyze(t, nil).NewFactor(), newTeam(t, 1)
	if s.factorize(f, team) {
		t.Error("a zero pivot went unnoticed")
	}
	replaced, ok := f.Factorize(team, s.values, s.diagonal, dense.Pivots{Floor: []float64{0, 0}, Boost: []float64{1e100, 1e100}})
	x := []float64{3, 3}
	if f.Solve(x); !ok || replaced != 1 || x[0]+x[1] != 3 {
		t.Errorf("ok %v, %d replaced, solution %v", ok, replaced, x)
	}
}

func TestSteadyStateAndCancellation(t *testing.T) {
	s := newSystem(rand.New(rand.NewPCG(7, 8)), 900, grid(30))
	f, team, x := s.analyze(t, nil).NewFactor(), newTeam(t, 1), make([]float64, s.N)
	if n := testing.AllocsPerRun(2, func() { s.factorize(f, team); f.Solve(x) }); n > 0 {
		t.Errorf("%g allocations", n)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Analyze(ctx, s.Pattern, Options{}); !errors.Is(err, context.Canceled) || s.factorize(f, dense.NewTeam(ctx, 1)) {
		t.Errorf("cancellation went unnoticed: %v", err)
	}
}

func TestBadPatterns(t *testing.T) {
	for _, p := range []Pattern{{1, nil, nil}, {1, []int{0, 1}, []int32{1}}, {2, []int{0, 2, 1}, []int32{0}}} {
		if _, err := Analyze(t.Context(), p, Options{}); err == nil {
			t.Errorf("%v is accepted", p)
		}
	}
}

func BenchmarkPhases(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		name string
		system
	}{
		{"chain", newSystem(rng, 5004, chain(1000))},
		{"chain", newSystem(rng, 50004, chain(10000))},
		{"grid", newSystem(rng, 90000, grid(300))},
		{"random", newSystem(rng, 8000, randomEdges(rng, 8000, 24000))},
	} {
		f, team := c.analyze(b, nil).NewFactor(), newTeam(b, 0)
		c.factorize(f, team)
		for i, phase := range []func(){
			func() { c.analyze(b, nil).NewFactor() },
			func() { c.factorize(f, team) },
			func() { f.Solve(slices.Clone(c.signs)) },
		} {
			b.Run(fmt.Sprint(c.name, c.N, "/", []string{"analyze", "factorize", "solve"}[i]), func(b *testing.B) {
				for b.Loop() {
					phase()
				}
				b.ReportMetric(f.Flops()/1e6, "MFLOP/factor")
			})
		}
	}
}
