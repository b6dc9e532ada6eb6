package main

import (
	"context"
	"flag"
	"fmt"
)

// rosenbrockCell minimises the chained Rosenbrock function, with each run of 20
// variables in the unit ball.
const rosenbrockCell = `n := %d
x := polyvars("x", n)
var f Poly = 1
for i := 1; i < n; i++ {
	f += 100*(x[i]-x[i-1]^2)^2 + (1-x[i])^2
}
var balls []Relation
for i := 0; i < n; i += 20 {
	balls = append(balls, dot(x[i:i+20], x[i:i+20]) <= 1)
}
g := globalmin(f, on(balls), order(2), sparsity(Combined))`

func benchRosenbrock(ctx context.Context, w *workspace, args []string) error {
	flags := flag.NewFlagSet("rosenbrock", flag.ContinueOnError)
	repeat := flags.Int("repeat", 1, "take the fastest of `N` runs")
	if err := flags.Parse(args); err != nil {
		return err
	}
	fmt.Printf("%5s %10s %11s %8s %8s %7s\n", "n", "bound", "best point", "seconds", "cpu", "MB")
	var seconds []float64
	for _, size := range []struct {
		n            int
		least, known float64 // the bound to reach, and the value of a known feasible point
	}{{100, 97.4, 97.4453}, {1000, 988.0, 988.3525}} {
		m, err := w.minimise(ctx, fmt.Sprintf(rosenbrockCell, size.n), *repeat)
		if err != nil {
			return err
		}
		fmt.Printf("%5d %10.4f %11.4f %8.3f %8.3f %7.1f\n", size.n, m.bound, m.value, m.wall.Seconds(), m.cpu.Seconds(), m.megabytes())
		if !(size.least <= m.bound && m.bound <= size.known) {
			return fmt.Errorf("the bound for n = %d should be from %v to %v", size.n, size.least, size.known)
		}
		seconds = append(seconds, m.wall.Seconds())
	}
	fmt.Printf("\nten times the variables take %.1f times as long\n", seconds[1]/seconds[0])
	return nil
}
