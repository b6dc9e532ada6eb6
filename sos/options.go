package sos

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/drive"
	"github.com/gosos-lab/gosos/sos/internal/problem"
)

// An Option adjusts a constraint or a solve. One that does not apply where it is
// given is an error.
type Option struct {
	kind  optionKind
	text  string
	apply func(*settings) error
}

// String gives the option as it is typed in a cell.
func (o Option) String() string { return o.text }

// On restricts the indeterminates to the set where all the relations hold. It may
// be given more than once.
func On(relations ...poly.Relation) Option {
	relations = slices.Clone(relations)
	return Option{optionOn, "on(" + problem.List(relations, 3, problem.Brief) + ")", func(s *settings) error {
		for _, r := range relations {
			if err := r.Err(); err != nil {
				return err
			}
			for _, c := range r.Conditions() {
				if unknowns := c.Poly().Decisions(); len(unknowns) > 0 {
					return fmt.Errorf("a domain cannot depend on the decision variable %s, which its multiplier would multiply", unknowns[0])
				}
				s.domain, s.stated = append(s.domain, rounded(c)...), append(s.stated, c)
			}
		}
		return nil
	}}
}

// Order asks for a certificate of degree at most 2d. The default is the least
// order that covers the polynomial and its domain.
func Order(d int) Option {
	return Option{optionOrder, fmt.Sprintf("order(%d)", d), func(s *settings) error {
		s.order = d
		return within(d, 1, poly.MaxDegree/2)
	}}
}

// WithCone chooses the cone of the certificate. The default is SOS.
func WithCone(c Cone) Option {
	return Option{optionCone, fmt.Sprintf("cone(%s)", c), func(s *settings) error {
		s.cone = c
		return within(c, SOS, SAGE)
	}}
}

// Products gives a multiplier to each product of the domain's inequalities
// (Schmüdgen's certificate), and not only to each inequality (Putinar's).
func Products() Option {
	return Option{optionProducts, "products()", func(s *settings) error {
		s.products = true
		return nil
	}}
}

// WithBasis chooses the basis of the Gram matrices. The default is Monomial, or
// Chebyshev from degree 24 on a bounded domain.
func WithBasis(b Basis) Option {
	return Option{optionBasis, fmt.Sprintf("basis(%s)", b), func(s *settings) error {
		s.basis = b
		return within(b, Monomial, Chebyshev)
	}}
}

// WithForm chooses how the Gram matrices reach the solver. The answer is the same.
func WithForm(f Form) Option {
	return Option{optionForm, fmt.Sprintf("form(%s)", f), func(s *settings) error {
		s.form = f
		return within(f, Kernel, Image)
	}}
}

// WithSparsity splits the Gram matrices into smaller blocks. The default is Dense.
func WithSparsity(kind Sparsity) Option {
	return Option{optionSparsity, fmt.Sprintf("sparsity(%s)", kind), func(s *settings) error {
		s.sparsity = kind
		return within(kind, Dense, Combined)
	}}
}

// Level chooses the level of the SAGE hierarchy. The default is 0.
func Level(l int) Option {
	return Option{optionLevel, fmt.Sprintf("level(%d)", l), func(s *settings) error {
		s.level = l
		return within(l, 0, poly.MaxDegree)
	}}
}

// Tolerance sets the relative residuals and gap at which the solver stops. The
// default is 1e-8.
func Tolerance(e float64) Option {
	return Option{optionTolerance, fmt.Sprintf("tolerance(%g)", e), func(s *settings) error {
		s.tolerance = e
		if !(0 < e && e < 1) {
			return errors.New("the tolerance must be between 0 and 1")
		}
		return nil
	}}
}

// Digits asks for an objective with n significant digits, or as many decimal places if it is
// below 1. [Result.Exact] gives them all.
func Digits(n int) Option {
	return Option{optionDigits, fmt.Sprintf("digits(%d)", n), func(s *settings) error {
		s.digits, s.tolerance = n, math.Pow10(-n-3)
		return within(n, 1, drive.MaxDigits)
	}}
}

// WithEffort says how far to go for a verdict. The default is Full.
func WithEffort(e Effort) Option {
	return Option{optionEffort, fmt.Sprintf("effort(%s)", e), func(s *settings) error {
		s.effort = e
		return within(e, Full, Quick)
	}}
}

// WithMethod chooses the method of the solve in float64. The default is Automatic.
func WithMethod(m Method) Option {
	return Option{optionMethod, fmt.Sprintf("method(%s)", m), func(s *settings) error {
		s.method = m
		return within(m, Automatic, FirstOrder)
	}}
}

// TimeLimit ends all the work after d, with the status "limit". A long one also allows solves in
// more digits that would otherwise cost too much.
func TimeLimit(d time.Duration) Option {
	return Option{optionTimeLimit, fmt.Sprintf("timelimit(%g)", d.Seconds()), func(s *settings) error {
		s.timeLimit = d
		if d <= 0 {
			return errors.New("the time limit must be positive")
		}
		return nil
	}}
}

// Verbose writes a line to w for each iteration of the solver.
func Verbose(w io.Writer) Option {
	return Option{optionVerbose, "verbose()", func(s *settings) error {
		s.verbose = w
		if w == nil {
			return errors.New("there is nowhere to write")
		}
		return nil
	}}
}

// WithSolver chooses a solver by name: "gosos", the default, or an installed
// "csdp" or "sdpa".
func WithSolver(name string) Option {
	return Option{optionSolver, fmt.Sprintf("solver(%q)", name), func(s *settings) error {
		s.solverName = name
		return nil
	}}
}

// WithOptimizer solves with o, behind whatever bridges it needs.
func WithOptimizer(o moi.Optimizer) Option {
	return Option{optionSolver, "solver(...)", func(s *settings) error {
		s.solver = o
		if o == nil {
			return errors.New("the optimizer is nil")
		}
		return nil
	}}
}

func within[T ~int](value, lo, hi T) error {
	if value < lo || value > hi {
		return fmt.Errorf("the value must be from %v to %v", lo, hi)
	}
	return nil
}

type progressKey struct{}

// WithProgress gives a context under which every solve of this package reports
// each of its iterations to report, on the solving goroutine.
func WithProgress(ctx context.Context, report func(moi.Iteration)) context.Context {
	return context.WithValue(ctx, progressKey{}, report)
}

// Chordal chooses the extension for term sparsity.
func Chordal(e Extension) Option {
	return Option{optionChordal, fmt.Sprintf("chordal(%s)", e), func(s *settings) error {
		s.extension = e
		return within(e, BlockClosure, MinDegree)
	}}
}

// Steps sets the steps of term sparsity, from the default 1. Each one joins the monomials whose
// products the blocks of the last can reach, so the blocks and the bound can only grow. For [Alternate]
// it limits the solves.
func Steps(n int) Option {
	const most = 10_000
	return Option{optionSteps, fmt.Sprintf("steps(%d)", n), func(s *settings) error {
		s.steps = n
		return within(n, 1, most)
	}}
}

// Words adds to the basis of a certificate in operators every product of one element of each list, as
// level 1+AB of the hierarchy of Navascués, Pironio and Acín does. It may be given more than once.
func Words(lists ...[]poly.Poly) Option {
	const most = 100_000
	lists = cloneMatrix(lists)
	return Option{optionWords, "words(...)", func(s *settings) error {
		words := []poly.Poly{poly.Int(1)}
		for _, list := range lists {
			if len(words)*len(list) > most {
				return fmt.Errorf("%w: there are more than %d products", poly.ErrTooLarge, most)
			}
			var longer []poly.Poly
			for _, w := range words {
				for _, factor := range list {
					longer = append(longer, w.Mul(factor))
				}
			}
			words = longer
		}
		s.words = append(s.words, words...)
		return noUnknowns(words...)
	}}
}
