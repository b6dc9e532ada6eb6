package sos

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/gram"
	"github.com/gosos-lab/gosos/sos/internal/ring"
)

// A layout is a for-all constraint in one frame: the coefficients of its
// polynomial, and the shape of the certificate that must match them.
type layout struct {
	source *forAll
	frame  frame
	form   Form
	linear *gram.Map
	coefs  []coefficient // by row; later rows are zero

	weights    []weight // the inequalities of the domain, and then their products
	equalities []weight
	problem    basis.Problem
	plan       *basis.Plan
	onFace     bool // the Gram bases are combinations of the planned ones
	roughFace  bool // and those combinations are only approximate
	// unreduced is the polynomial before a quotient rewrites it.
	unreduced []monomialTerm
}

// A coefficient is affine in the decision variables.
type coefficient struct {
	constant float64
	terms    []unknownTerm
}

type unknownTerm struct {
	coef    float64
	unknown poly.Var
}

// A monomialTerm is a term in the indeterminates, times a decision variable or 1.
type monomialTerm struct {
	ring.Term
	unknown poly.Monomial
}

// A weight is a polynomial of the domain, which in the frame is unit·scaled.
type weight struct {
	given  poly.Poly
	scaled ring.Poly
	unit   float64
}

// layOut plans the certificate of f in a frame. The rows begin with the given
// monomials; if there are any, no quotient rewrites them.
func layOut(ctx context.Context, f *forAll, fr frame, rows []poly.Monomial) (*layout, error) {
	l := &layout{source: f, frame: fr, linear: &gram.Map{}}
	for _, m := range rows {
		l.linear.Rows.Add(m)
	}
	if f.settings.basis == Chebyshev {
		l.linear.Ring.Chebyshev = map[poly.Var]bool{}
		for _, x := range f.indeterminates() {
			l.linear.Ring.Chebyshev[x] = true
		}
	}
	if err := l.readDomain(ctx, rows == nil); err != nil {
		return nil, err
	}
	if err := l.readPolynomial(ctx); err != nil {
		return nil, err
	}
	if err := l.shape(ctx); err != nil {
		return nil, err
	}
	l.subtractMargin()
	return l, nil
}

// coordinates writes p in the frame and the basis of the layout.
func (l *layout) coordinates(ctx context.Context, p poly.Poly) (poly.Poly, error) {
	p, err := l.frame.apply(ctx, p)
	if err == nil && l.source.settings.basis == Chebyshev {
		p = p.ToChebyshev()
		err = p.Err()
	}
	return p, err
}

func (l *layout) readDomain(ctx context.Context, mayRewrite bool) error {
	s := l.source.settings
	gs := s.inequalities()
	if s.products {
		var err error
		if gs, err = products(gs, 2*l.source.order()); err != nil {
			return err
		}
	}
	var framed []poly.Poly
	for k, g := range slices.Concat(gs, s.equalities()) {
		p, err := l.coordinates(ctx, g)
		if err != nil {
			return err
		}
		rounded := ring.FromPoly(p)
		if err := inRange(rounded.Norm(), g); err != nil {
			return err
		}
		unit := powerOfTwo(rounded.Norm())
		w := weight{g, rounded.Scale(1 / unit), unit}
		if k < len(gs) {
			l.weights = append(l.weights, w)
		} else {
			l.equalities, framed = append(l.equalities, w), append(framed, p)
		}
	}
	// A rule in several variables could rewrite a monomial out of its clique.
	univariate := !slices.ContainsFunc(framed, func(h poly.Poly) bool { return h.Len() <= 2 && len(h.Indeterminates()) > 1 })
	if mayRewrite && s.basis != Chebyshev && (s.sparsity == Dense || s.sparsity == Correlative && univariate) {
		l.linear.Ring.Quotient = ring.NewQuotient(framed)
	}
	return nil
}

// products lists gs, and then the products of two or more of them up to a degree.
func products(gs []poly.Poly, degree int) ([]poly.Poly, error) {
	const most = 5000
	all := slices.Clone(gs)
	last := make([]int, len(gs)) // the last factor of each product
	for i := range last {
		last[i] = i
	}
	for k := 0; k < len(all); k++ {
		for i := last[k] + 1; i < len(gs); i++ {
			if all[k].Degree()+gs[i].Degree() > degree {
				continue
			}
			if len(all) >= len(gs)+most {
				return nil, fmt.Errorf("%w: products() of %d inequalities has more than %d multipliers; lower the order or leave it out",
					poly.ErrTooLarge, len(gs), most)
			}
			all, last = append(all, all[k].Mul(gs[i])), append(last, i)
		}
	}
	return all, nil
}

func inRange(coef float64, p poly.Poly) error {
	if math.IsInf(coef, 0) || math.IsNaN(coef) {
		return fmt.Errorf("a coefficient of %s is beyond the range of floating point", p.Text(briefStyle))
	}
	return nil
}

func (l *layout) readPolynomial(ctx context.Context) error {
	for _, e := range l.source.entries {
		p, err := l.coordinates(ctx, e.p)
		if err != nil {
			return err
		}
		stretch := l.frame.stretch(e.times)
		for _, t := range p.Terms() {
			m, unknown := t.Monomial.Split()
			term := monomialTerm{ring.Term{Coef: stretch * t.Coef.Float(), Monomial: m.Mul(e.times)}, unknown}
			if err := cmp.Or(inRange(term.Coef, e.p), inRange(1/term.Coef, e.p)); err != nil {
				return err
			}
			l.unreduced = append(l.unreduced, term)
			term.Term = l.linear.Ring.Quotient.Reduce(term.Term)
			l.addTerm(term)
		}
	}
	return nil
}

func (l *layout) addTerm(t monomialTerm) {
	const cancelled = 1e-14
	if t.Coef == 0 {
		return
	}
	row := l.linear.Rows.Add(t.Monomial)
	for len(l.coefs) <= row {
		l.coefs = append(l.coefs, coefficient{})
	}
	c := &l.coefs[row]
	if t.unknown != (poly.Monomial{}) {
		c.terms = append(c.terms, unknownTerm{t.Coef, t.unknown.Factors()[0].Var})
	} else if c.constant += t.Coef; math.Abs(c.constant) <= cancelled*math.Abs(t.Coef) {
		c.constant = 0
	}
}

// subtractMargin takes t·Σ bᵢ² from the polynomial, in the units of its constants.
func (l *layout) subtractMargin() {
	t, err := l.source.margin.Monomial()
	if err != nil {
		return
	}
	size := powerOfTwo(l.balance().constant)
	for _, b := range l.linear.Blocks {
		for i := 0; i < b.Side() && b.Source == basis.Main; i++ {
			for _, e := range b.Product(i, i) {
				l.addTerm(monomialTerm{ring.Term{Coef: -size * e.Coef, Monomial: l.linear.Rows.Monomials[e.Row]}, t})
			}
		}
	}
}

// unmatched finds a row whose coefficient is a number with a sign that no
// certificate of this shape has there, and says so.
func (l *layout) unmatched() (row int, reason string) {
	if row, reason = l.firstUnmatched(); reason == "" || l.source.exact() {
		return row, reason
	}
	coef := l.coefs[row].constant / l.frame.stretch(l.linear.Rows.Monomials[row])
	if math.Abs(coef) <= rounding*ring.FromPoly(l.source.polynomial()).Norm() {
		reason += "; that coefficient may be only rounding, which exact numbers would avoid"
	}
	return row, reason
}

func (l *layout) firstUnmatched() (row int, reason string) {
	reached := make([]signs, l.linear.Rows.Len())
	l.linear.Columns(func(_ int, count float64, product []gram.Entry) {
		for _, e := range product {
			if reached[e.Row] |= positive.times(e.Coef); count > 1 {
				reached[e.Row] = eitherSign
			}
		}
	})
	for _, m := range l.linear.Multiples {
		for _, e := range m.Product {
			reached[e.Row] = eitherSign
		}
	}
	for row, c := range l.coefs {
		switch {
		case c.constant == 0 || len(l.unknownsOf(row)) > 0 || reached[row]&positive.times(c.constant) != 0:
		case l.onFace:
			return row, "no certificate has the zeros, at infinity or elsewhere, that the polynomial forces on its squares"
		case l.source.identity:
			return row, fmt.Sprintf("the two sides of %s differ in the coefficient of %s", l.source.statement.Text(terseStyle), l.rowText(row))
		case reached[row] != 0:
			return row, fmt.Sprintf("the coefficient of %s has the wrong sign for any certificate of this degree", l.rowText(row))
		default:
			return row, fmt.Sprintf("no certificate of this degree has a term in %s", l.rowText(row))
		}
	}
	return 0, ""
}

// unknownsOf gives the user's decision variables in one coefficient.
func (l *layout) unknownsOf(row int) []unknownTerm {
	if !l.source.margin.IsZero() {
		return nil
	}
	return l.coefs[row].terms
}

// A placedForAll is a layout in a model, divided through by row.divisor.
type placedForAll struct {
	row
	*layout
	function moi.VectorAffineFunction
}

func (l *layout) add(b *builder) (placed, error) {
	largest := 0.0
	for _, c := range l.coefs {
		largest = max(largest, math.Abs(c.constant))
		for _, t := range c.terms {
			largest = max(largest, math.Abs(t.coef)*b.units.of(t.unknown))
		}
	}
	divisor := powerOfTwo(largest)
	f := make(moi.VectorAffineFunction, l.linear.Rows.Len())
	for row, c := range l.coefs {
		f[row].Constant = c.constant / divisor
		for _, t := range c.terms {
			f[row].Terms = append(f[row].Terms, moi.AffineTerm{Coef: t.coef * b.units.of(t.unknown) / divisor, Var: b.index[t.unknown]})
		}
	}
	r, err := b.place(l.source, f, l.set(len(f)), divisor)
	return placedForAll{r, l, f}, err
}
