package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

// A denseProblem is to minimise a random polynomial that has every monomial up to
// its degree, over all of space or over the unit ball.
type denseProblem struct {
	vars   []poly.Poly
	f      poly.Poly
	onBall bool
}

// newDenseProblem draws each coefficient from [-1, 1]. Without the ball, it adds a
// multiple of |x|^degree that is large enough to bound the sum from below.
func newDenseProblem(n, degree int, onBall bool) (denseProblem, error) {
	vars, err := poly.Indeterminates("x", n)
	if err != nil {
		return denseProblem{}, err
	}
	monomials, err := poly.Monomials(vars, 0, degree)
	rng := rand.New(rand.NewPCG(uint64(n), uint64(degree)))
	var f poly.Poly
	if !onBall {
		f = poly.Dot(vars, vars).Pow(degree / 2).Mul(poly.Int(4))
	}
	for _, m := range monomials {
		f = f.Add(m.Mul(poly.Frac(rng.IntN(2001)-1000, 1000)))
	}
	return denseProblem{vars, f, onBall}, err
}

func (p denseProblem) name() string {
	domain := "free"
	if p.onBall {
		domain = "ball"
	}
	return fmt.Sprintf("n%d-d%d-%s", len(p.vars), p.f.Degree(), domain)
}

// ball is nonnegative on the unit ball.
func (p denseProblem) ball() poly.Poly { return poly.Int(1).Sub(poly.Dot(p.vars, p.vars)) }

// cell writes the polynomial out term by term.
func (p denseProblem) cell() string {
	var names, quoted, terms []string
	for _, x := range p.vars {
		names, quoted = append(names, x.String()), append(quoted, fmt.Sprintf("%q", x.String()))
	}
	for _, t := range p.f.Terms() {
		terms = append(terms, fmt.Sprintf("%+g*%v", t.Coef.Float(), t.Monomial))
	}
	options := ""
	if p.onBall {
		options = fmt.Sprintf(", on(%v >= 0), order(%d)", p.ball(), p.f.Degree()/2)
	}
	return fmt.Sprintf("%s := polyvar(%s)\nf := %s\ng := globalmin(f%s)",
		strings.Join(names, ", "), strings.Join(quoted, ", "), strings.Join(terms, " "), options)
}

// momentSDP writes Lasserre's relaxation of least order as an SDPA file, without
// the help of package sos. Its unknowns are the moments but that of 1, which is the
// form that suits the peers best. Its value lacks the constant term of f.
func (p denseProblem) momentSDP() (string, error) {
	monomials, err := poly.Monomials(p.vars, 0, p.f.Degree())
	if err != nil {
		return "", err
	}
	var costs, sides, entries strings.Builder
	unknown := map[poly.Monomial]int{{}: 0}
	for _, element := range monomials {
		if m := element.Terms()[0].Monomial; m.Degree() > 0 {
			unknown[m] = len(unknown)
			fmt.Fprint(&costs, p.f.Coef(m).Float(), " ")
		}
	}
	weights := []poly.Poly{poly.Int(1)}
	if p.onBall {
		weights = append(weights, p.ball())
	}
	for block, g := range weights {
		basis, err := poly.Monomials(p.vars, 0, (p.f.Degree()-g.Degree())/2)
		if err != nil {
			return "", err
		}
		fmt.Fprint(&sides, len(basis), " ")
		for j, b := range basis {
			for i, a := range basis[:j+1] {
				for _, t := range g.Mul(a).Mul(b).Terms() {
					c := t.Coef.Float()
					if t.Monomial.Degree() == 0 {
						c = -c // the format subtracts F₀
					}
					fmt.Fprintln(&entries, unknown[t.Monomial], block+1, i+1, j+1, c)
				}
			}
		}
	}
	return fmt.Sprintf("%d\n%d\n%s\n%s\n%s", len(unknown)-1, len(weights), &sides, &costs, &entries), nil
}

// A race is gosos on the text of a problem, against the peers on its finished SDP.
type race struct {
	gosos      minimum
	building   time.Duration
	csdp, sdpa time.Duration
	peerBound  float64 // that of CSDP
}

func (r race) ratio() float64 { return r.gosos.wall.Seconds() / min(r.csdp, r.sdpa).Seconds() }

func (r race) buildingShare() float64 { return r.building.Seconds() / r.gosos.wall.Seconds() }

func (r race) disagreement() float64 {
	return math.Abs(r.gosos.bound-r.peerBound) / max(1, math.Abs(r.peerBound))
}

func (p denseProblem) race(ctx context.Context, w *workspace, repeat int) (r race, err error) {
	var opts []sos.Option
	if p.onBall {
		opts = append(opts, sos.On(p.ball().GE(poly.Poly{})))
	}
	if r.building, err = timeBuilding(ctx, repeat, p.f, opts...); err != nil {
		return r, err
	}
	if r.gosos, err = w.minimise(ctx, p.cell(), repeat); err != nil {
		return r, err
	}
	file := w.path("relaxation.dat-s")
	text, err := p.momentSDP()
	if err = errors.Join(err, os.WriteFile(file, []byte(text), 0o644)); err != nil {
		return r, err
	}
	r.csdp, r.sdpa = math.MaxInt64, math.MaxInt64
	for range max(1, repeat) {
		csdp, err := w.solveCSDP(ctx, file)
		if err != nil {
			return r, err
		}
		sdpa, err := w.solveSDPA(ctx, file)
		if err != nil {
			return r, err
		}
		r.csdp, r.sdpa = min(r.csdp, csdp.wall), min(r.sdpa, sdpa.wall)
		r.peerBound = csdp.objective + p.f.Coef(poly.Monomial{}).Float()
	}
	return r, nil
}

func benchRelax(ctx context.Context, w *workspace, args []string) error {
	const agreement = 1e-6
	flags := flag.NewFlagSet("relax", flag.ContinueOnError)
	only := flags.String("only", "", "take only the problems whose names match `REGEXP`")
	repeat := flags.Int("repeat", 1, "take the fastest of `N` runs")
	if err := flags.Parse(args); err != nil {
		return err
	}
	problems, err := denseProblems(*only)
	if err != nil {
		return err
	}
	fmt.Printf("%-12s %-8s %13s %9s %8s %9s %8s %8s %10s\n",
		"problem", "status", "bound", "off csdp", "seconds", "building", "csdp", "sdpa", "time/peer")
	var logSum, worstShare float64
	for _, p := range problems {
		r, err := p.race(ctx, w, *repeat)
		if err != nil {
			return fmt.Errorf("%s: %w", p.name(), err)
		}
		fmt.Printf("%-12s %-8s %13.8g %9.1e %8.3f %8.1f%% %8.3f %8.3f %10.2f\n", p.name(), r.gosos.status, r.gosos.bound,
			r.disagreement(), r.gosos.wall.Seconds(), 100*r.buildingShare(), r.csdp.Seconds(), r.sdpa.Seconds(), r.ratio())
		if !(r.disagreement() <= agreement) {
			return fmt.Errorf("%s: gosos has the bound %v and csdp %v", p.name(), r.gosos.bound, r.peerBound)
		}
		logSum, worstShare = logSum+math.Log(r.ratio()), max(worstShare, r.buildingShare())
	}
	fmt.Printf("\ntime over the faster peer: geometric mean %.2f; building takes at most %.1f%% of the time\n",
		math.Exp(logSum/float64(len(problems))), 100*worstShare)
	return nil
}

// denseProblems lists those whose names match a regular expression.
func denseProblems(only string) (problems []denseProblem, _ error) {
	pattern, err := regexp.Compile(only)
	if err != nil {
		return nil, err
	}
	for _, size := range []struct{ n, degree int }{{10, 4}, {11, 4}, {12, 4}, {13, 4}, {14, 4}, {6, 6}, {4, 10}} {
		for _, onBall := range []bool{false, true} {
			p, err := newDenseProblem(size.n, size.degree, onBall)
			if err != nil {
				return nil, err
			}
			if pattern.MatchString(p.name()) {
				problems = append(problems, p)
			}
		}
	}
	if problems == nil {
		return nil, fmt.Errorf("no problem has a name that matches %s; they are like n10-d4-free and n6-d6-ball", only)
	}
	return problems, nil
}
