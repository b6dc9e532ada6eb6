package sos

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/ring"
)

// The limits on a relaxation. A large block makes the solver's Schur complement
// dense, and at maxUnknowns that takes 5 GB.
const (
	maxSide     = 2500
	maxUnknowns = 25_000
	largeSide   = 200
)

// shape chooses the Gram bases and the multipliers, and multiplies them out.
func (l *layout) shape(ctx context.Context) error {
	f, s := l.source, l.source.settings
	if f.identity && len(l.equalities) == 0 || f.linear != nil && len(f.linear) == 0 {
		l.plan = &basis.Plan{}
		return nil
	}
	l.problem = l.basisProblem()
	var err error
	if l.plan, err = basis.Choose(ctx, l.problem); errors.As(err, new(*basis.TooLargeError)) {
		return s.tooLarge(err)
	} else if err != nil {
		return err
	}
	if f.identity {
		l.plan.Blocks, l.plan.Stages = nil, nil
	}
	if s.cone == SOS && s.sparsity == Dense {
		l.dropRedundant()
	}
	for _, b := range l.plan.Blocks {
		g := ring.One()
		if b.Weight != basis.Main {
			g = l.weights[b.Weight].scaled
		}
		if err := l.linear.AddBlock(ctx, b.Weight, g, l.elements(b.Monomials)); err != nil {
			return err
		}
	}
	for k, monomials := range l.plan.Multipliers {
		for i := 0; i < len(monomials) && !l.linear.Ring.Quotient.Has(k); i++ {
			l.linear.AddMultiple(k, l.equalities[k].scaled, monomials[i])
		}
	}
	l.form = l.cheaperForm()
	return l.checkSize()
}

func (l *layout) basisProblem() basis.Problem {
	s := l.source.settings
	p := basis.Problem{
		Order:       l.source.order(),
		Linear:      l.source.linear,
		Full:        s.basis == Chebyshev,
		Correlative: s.sparsity == Correlative || s.sparsity == Combined,
		Term:        s.sparsity == Term || s.sparsity == Combined,
		MaxSide:     maxSide,
	}
	// The basis is chosen before any rewriting, which could lower the degree.
	var support ring.Index
	for _, t := range l.unreduced {
		support.Add(t.Monomial)
	}
	p.Support = support.Monomials
	for _, g := range l.weights {
		w := basis.WeightOf(g.scaled.Poly())
		if p.Full {
			w.Signs = nil
		}
		p.Inequalities = append(p.Inequalities, w)
	}
	for k, h := range l.equalities {
		p.Equalities = append(p.Equalities, h.scaled.Support())
		if l.linear.Ring.Quotient.Has(k) && s.cone == SOS {
			p.Leading = append(p.Leading, leading(h.scaled).Monomial)
		}
	}
	return p
}

func leading(p ring.Poly) ring.Term {
	return slices.MaxFunc(p, func(a, b ring.Term) int { return a.Monomial.Compare(b.Monomial) })
}

// dropRedundant removes the monomials that the leading monomial of an equality
// divides, from the Gram bases and from the multipliers of later equalities. That
// equality's own multiplier can rewrite them within the degree, so nothing is lost,
// and without them the moment matrix is no longer singular by construction.
func (l *layout) dropRedundant() {
	const leastLead = 1.0 / 16 // rewriting by a smaller lead would be ill-conditioned
	var leads []poly.Monomial
	redundant := func(m poly.Monomial) bool {
		return slices.ContainsFunc(leads, func(lead poly.Monomial) bool {
			_, divides := m.Div(lead)
			return divides
		})
	}
	for k, h := range l.equalities {
		if len(h.scaled) == 0 || l.linear.Ring.Quotient.Has(k) {
			continue
		}
		l.plan.Multipliers[k] = slices.DeleteFunc(l.plan.Multipliers[k], redundant)
		if lead := leading(h.scaled); math.Abs(lead.Coef) >= leastLead && lead.Monomial.Degree() > 0 {
			leads = append(leads, lead.Monomial)
		}
	}
	if len(leads) == 0 || len(l.plan.Blocks) == 0 {
		return
	}
	stage := basis.Stage{Name: "equalities"}
	var blocks []basis.Block
	for _, b := range l.plan.Blocks {
		if b.Monomials = slices.DeleteFunc(slices.Clone(b.Monomials), redundant); len(b.Monomials) > 0 {
			blocks = append(blocks, b)
			stage.Monomials += len(b.Monomials)
			stage.Largest = max(stage.Largest, len(b.Monomials))
			stage.Blocks++
		}
	}
	l.plan.Blocks, l.plan.Stages = blocks, append(l.plan.Stages, stage)
}

// elements gives the polynomials of the chosen basis that the monomials stand for.
func (l *layout) elements(monomials []poly.Monomial) []ring.Poly {
	elements := make([]ring.Poly, len(monomials))
	for i, m := range monomials {
		elements[i] = ring.Poly{{Coef: l.source.basisFactor(m), Monomial: m}}
	}
	return elements
}

// basisFactor is √(|α|!/α!) in the scaled basis, and 1 in the others.
func (f *forAll) basisFactor(m poly.Monomial) float64 {
	multinomial, degree := 1.0, 0
	if f.settings.basis == Scaled {
		for _, x := range m.Factors() {
			for k := 1; k <= x.Exp && !slices.Contains(f.linear, x.Var); k++ {
				degree++
				multinomial *= float64(degree) / float64(k)
			}
		}
	}
	return math.Sqrt(multinomial)
}

// unknowns counts the equations of the kernel form and the free variables of the
// image form. The solver's work is cubic in whichever is used.
func (l *layout) unknowns() (kernel, image int) {
	kernel = l.linear.Rows.Len()
	return kernel, max(l.linear.Size()+len(l.linear.Multiples)-kernel, 0)
}

// cheaperForm gives the form that was asked for, or else the one with far fewer unknowns.
// Sparse blocks have many dependent rows, which makes the count for their image far too low.
func (l *layout) cheaperForm() Form {
	const small = 100
	s := l.source.settings
	if kernel, image := l.unknowns(); !s.has(optionForm) && s.cone == SOS && s.sparsity == Dense && kernel > small && 2*image < kernel && len(l.linear.Blocks) > 0 {
		return Image
	}
	return s.form
}

func (l *layout) checkSize() error {
	side := 0
	for _, b := range l.linear.Blocks {
		side = max(side, b.Side())
	}
	unknowns, image := l.unknowns()
	if l.form == Image {
		unknowns = image
	}
	s := l.source.settings
	if s.cone != SOS || side < largeSide || unknowns <= maxUnknowns {
		return nil
	}
	cause := &basis.TooLargeError{Variables: len(l.source.indeterminates()), Order: l.plan.Order, Side: side}
	return s.tooLarge(fmt.Errorf("%w and %d equations, about %.0f GB", cause, unknowns, 8*math.Pow(float64(unknowns), 2)/1e9))
}

// tooLarge adds to cause what the user could try.
func (s settings) tooLarge(cause error) error {
	advice := "a lower order"
	if s.cone == SOS {
		advice += ", or cone(SDSOS) or cone(DSOS)"
	}
	switch s.sparsity {
	case Dense:
		advice = "sparsity(Correlative), sparsity(Term) or sparsity(Combined), " + advice
	case Correlative, Term:
		advice = "sparsity(Combined), " + advice
	}
	return fmt.Errorf("%w: %w. Try %s", poly.ErrTooLarge, cause, advice)
}

// set gives the coefficient vectors of length dim that have a certificate.
func (l *layout) set(dim int) PolynomialSet {
	return PolynomialSet{dim: dim, cone: l.source.settings.cone, form: l.form, linear: l.linear}
}
