package main

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"

	"github.com/gosos-lab/gosos/poly"
)

// benchProve times an exact proof of a dense quartic, from its text to a checked
// identity in rational numbers.
func benchProve(ctx context.Context, w *workspace, args []string) error {
	flags := flag.NewFlagSet("prove", flag.ContinueOnError)
	n := flags.Int("variables", 10, "take `N` variables")
	peer := flags.Bool("peer", true, "run solveSOS of Macaulay2 (M2) too")
	if err := flags.Parse(args); err != nil {
		return err
	}
	vars, p, err := denseQuartic(*n)
	if err != nil {
		return err
	}
	names := strings.Join(vars, ", ")
	cell := fmt.Sprintf("%s := polyvar(\"%s\")\nprove(%s >= 0).Save(\"quartic.json\")\n", names, strings.Join(vars, `", "`), p)
	script := fmt.Sprintf("needsPackage \"SumsOfSquares\"\nR = QQ[%s]\ns = solveSOS(%s)\nexit(if ring s#GramMatrix === QQ then 0 else 1)\n", names, p)
	type step struct {
		name, file, text string
		run              func() (process, error)
	}
	steps := []step{
		{"gosos prove", "quartic.gosos", cell, func() (process, error) { return w.runGosos(ctx, "run", "quartic.gosos") }},
		{"gosos verify", "", "", func() (process, error) { return w.runGosos(ctx, "verify", "quartic.json") }},
	}
	if *peer {
		steps = append(steps, step{"M2 solveSOS", "quartic.m2", script, func() (process, error) { return w.run(ctx, nil, "M2", "--script", "quartic.m2") }})
	}
	fmt.Printf("%d variables, %d terms\n%-14s %8s %7s %11s\n", *n, p.Len(), "program", "seconds", "MB", "time/prove")
	var first process
	for i, s := range steps {
		if s.file != "" {
			if err := os.WriteFile(w.path(s.file), []byte(s.text), 0o666); err != nil {
				return err
			}
		}
		done, err := s.run()
		if err != nil {
			return err
		}
		if done.exitCode != 0 {
			return fmt.Errorf("%s gave no exact answer: %s", s.name, done.stderr)
		}
		if i == 0 {
			first = done
		}
		fmt.Printf("%-14s %8.3f %7.1f %11.2f\n", s.name, done.wall.Seconds(), done.megabytes(), done.wall.Seconds()/first.wall.Seconds())
	}
	return nil
}

// denseQuartic gives 10(1 + Σx²)² plus every monomial of degree at most 4 with a
// random sign, and the names of its variables.
func denseQuartic(n int) (names []string, p poly.Poly, err error) {
	x, err := poly.Indeterminates("x", n)
	if err != nil {
		return nil, p, err
	}
	monomials, err := poly.Monomials(x, 0, 4)
	if err != nil {
		return nil, p, err
	}
	random := rand.New(rand.NewPCG(1, 1))
	p = poly.Dot(x, x).Add(poly.Int(1)).Pow(2).Mul(poly.Int(10))
	for _, m := range monomials {
		p = p.Add(m.Mul(poly.Int(2*random.IntN(2) - 1)))
	}
	for _, v := range x {
		names = append(names, v.String())
	}
	return names, p, p.Err()
}
