package poly

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// Limits on the work of one expansion.
const (
	maxProducts = 2e9     // of one term by another
	maxBits     = 1 << 32 // in all the coefficients of a power
	maxCoefBits = 1 << 22 // in one coefficient
)

// Scale is c·p.
func (p Poly) Scale(c Coef) Poly { return p.Mul(Const(c)) }

// Div is p/q, which is defined where q is not zero. Only p may have decision variables.
func (p Poly) Div(q Poly) Poly {
	switch {
	case q.Err() != nil:
		return q
	case q.IsZero():
		return invalid(errDivisionByZero)
	case q.HasSort(ImaginarySort) && q.Degree() == 0:
		return p.Mul(q.Conj()).Div(q.Abs2().Re())
	case !q.IsConst():
		return p.Mul(reciprocal{}.apply(q))
	}
	d := q.Coef(Monomial{})
	return p.MapCoefs(func(c Coef) Coef { return c.Div(d) })
}

// Mul is p·q.
func (p Poly) Mul(q Poly) Poly { return chain(p.MulContext(context.Background(), q)) }

// Pow is pⁿ. A negative n divides.
func (p Poly) Pow(n int) Poly { return chain(p.PowContext(context.Background(), n)) }

// Product multiplies ps.
func Product(ps ...Poly) Poly {
	product := Int(1)
	for _, p := range ps {
		product = product.Mul(p)
	}
	return product
}

// chain puts an error into an invalid polynomial, which carries it through further arithmetic.
func chain(p Poly, err error) Poly {
	if err != nil {
		return invalid(err)
	}
	return p
}

// MulContext is [Poly.Mul] that can be cancelled.
func (p Poly) MulContext(ctx context.Context, q Poly) (Poly, error) {
	if err := firstError(p, q); err != nil {
		return Poly{}, err
	}
	ordered := !p.IsReal() && !q.IsReal()
	if p.Len() < q.Len() && !ordered {
		p, q = q, p
	}
	if products := float64(p.Len()) * float64(q.Len()); products > maxProducts {
		return Poly{}, fmt.Errorf("%w: %d terms times %d terms is more than %.0f products", ErrTooLarge, p.Len(), q.Len(), maxProducts)
	}
	if err := checkGrowth(float64(p.highest(Monomial.Degree)+q.highest(Monomial.Degree)), float64(p.coefBits()+q.coefBits())); err != nil {
		return Poly{}, err
	}
	if ordered {
		return p.mulStars(ctx, q)
	}
	if q.Len() == 1 {
		return p.mulTerm(q.terms()[0]).reduced().checked()
	}
	sum := newAccumulator(ctx)
	for _, t := range q.terms() {
		if err := sum.addProduct(t, p.terms()); err != nil {
			return Poly{}, err
		}
	}
	return sum.poly().checked()
}

func checkGrowth(degree, coefBits float64) error {
	switch {
	case degree > MaxDegree:
		return fmt.Errorf("%w: the degree would be %.0f, and the limit is %d", ErrTooLarge, degree, MaxDegree)
	case coefBits > maxCoefBits:
		return fmt.Errorf("%w: a coefficient would have more than a million digits", ErrTooLarge)
	}
	return nil
}

func (p Poly) coefBits() int {
	most := 0
	for _, t := range p.terms() {
		bits := t.Coef.BitLen()
		for i := range t.Monomial.size() {
			if f := t.Monomial.at(i); f.Var.IsNumber() {
				bits += int(min(float64(f.Exp)*float64(f.Var.definition().bits), maxCoefBits))
			}
		}
		most = max(most, bits)
	}
	return most
}

func (p Poly) mulTerm(t Term) Poly {
	if t.Monomial == (Monomial{}) {
		return p.MapCoefs(t.Coef.Mul)
	}
	out := make([]Term, p.Len())
	for i, s := range p.terms() {
		out[i] = Term{s.Coef.Mul(t.Coef), s.Monomial.Mul(t.Monomial)}
	}
	return sortedPoly(normalise(out))
}

// PowContext is [Poly.Pow] that can be cancelled.
func (p Poly) PowContext(ctx context.Context, n int) (Poly, error) {
	switch {
	case p.Err() != nil:
		return Poly{}, p.Err()
	case n < 0 && n > math.MinInt:
		return Int(1).Div(p).PowContext(ctx, -n)
	case n < 0:
		return Poly{}, fmt.Errorf("%w: the exponent is %d", ErrTooLarge, n)
	case n == 0:
		return Int(1), nil
	case n == 1 || p.IsZero():
		return p, nil
	}
	if p.HasSort(WordSort) { // relations may keep it small
		return p.powStars(ctx, n)
	}
	if err := p.checkPower(n); err != nil {
		return Poly{}, err
	}
	switch {
	case !p.IsReal():
		return p.powStars(ctx, n)
	case p.Len() == 1:
		return FromTerms([]Term{p.terms()[0].pow(n)}).reduced().checked()
	case n == 2:
		return p.MulContext(ctx, p)
	}
	return p.binomialPower(ctx, n)
}

// binomialPower expands (t + rest)ⁿ = Σ C(n, k)·tⁿ⁻ᵏ·restᵏ. On sparse
// polynomials this is far less work than squaring.
func (p Poly) binomialPower(ctx context.Context, n int) (Poly, error) {
	t, rest := p.terms()[0], sortedPoly(p.terms()[1:])
	sum := newAccumulator(ctx)
	binomial, power := IntCoef(1), Int(1)
	for k := 0; ; k++ {
		lead := t.pow(n - k)
		lead.Coef = lead.Coef.Mul(binomial)
		err := sum.addProduct(lead, power.terms())
		if err != nil {
			return Poly{}, err
		}
		if k == n {
			return sum.poly().checked()
		}
		if power, err = power.MulContext(ctx, rest); err != nil {
			return Poly{}, err
		}
		binomial = binomial.Mul(IntCoef(int64(n - k))).Div(IntCoef(int64(k + 1)))
	}
}

func (t Term) pow(n int) Term {
	return Term{t.Coef.pow(n), t.Monomial.mapExponents(func(f Factor) int { return f.Exp * n })}
}

// checkPower refuses pⁿ before any of it is computed.
func (p Poly) checkPower(n int) error {
	terms, bits := p.powerSize(n)
	switch err := checkGrowth(float64(n)*float64(p.highest(Monomial.Degree)), bits); {
	case err != nil:
		return err
	case terms > MaxTerms:
		return fmt.Errorf("%w: (%s)^%d would have about %.3g terms, and the limit is %d", ErrTooLarge, p.brief(), n, terms, MaxTerms)
	case terms*bits > maxBits:
		return fmt.Errorf("%w: the coefficients of (%s)^%d would fill more than %d MB", ErrTooLarge, p.brief(), n, maxBits>>23)
	}
	return nil
}

// powerSize bounds the number of terms of pⁿ and the bits in one coefficient. The
// terms are limited by the ways to pick n of p's, by the box that holds the
// exponents, and by the monomials of that degree.
func (p Poly) powerSize(n int) (terms, bits float64) {
	bits = float64(n) * (float64(p.coefBits()) + math.Log2(float64(max(p.Len(), 1))))
	if p.Len() <= 1 {
		return 1, bits
	}
	n = min(n, MaxDegree+1) // more is refused anyway, and could overflow below
	tops := map[Var]int{}
	for _, t := range p.terms() {
		for i := range t.Monomial.size() {
			f := t.Monomial.at(i)
			tops[f.Var] = max(tops[f.Var], f.Exp)
		}
	}
	box := 1.0
	for _, top := range tops {
		box *= float64(top*n + 1)
	}
	degree := p.highest(Monomial.Degree)
	ofDegree := multisets(len(tops)+1, degree*n)
	if homogeneous := p.highest(func(m Monomial) int { return degree - m.Degree() }) == 0; homogeneous {
		ofDegree = multisets(len(tops), degree*n)
	}
	return min(multisets(p.Len(), n), box, ofDegree), bits
}

// An accumulator adds up products of terms.
type accumulator struct {
	ctx   context.Context
	index map[string]int
	terms []Term
	key   []byte
}

func newAccumulator(ctx context.Context) *accumulator {
	return &accumulator{ctx: ctx, index: map[string]int{}}
}

func (a *accumulator) addProduct(t Term, terms []Term) error {
	for i, s := range terms {
		c := t.Coef.Mul(s.Coef)
		if i%1024 == 0 || c.large != nil {
			if err := a.ctx.Err(); err != nil {
				return err
			}
		}
		a.key = appendProduct(a.key[:0], t.Monomial, s.Monomial)
		if k, seen := a.index[string(a.key)]; seen {
			a.terms[k].Coef = a.terms[k].Coef.Add(c)
			continue
		}
		if len(a.terms) == MaxTerms {
			return errTooManyTerms
		}
		key := string(a.key)
		a.index[key] = len(a.terms)
		a.terms = append(a.terms, Term{c, Monomial{key}})
	}
	return nil
}

func (a *accumulator) poly() Poly {
	terms := slices.DeleteFunc(a.terms, func(t Term) bool { return t.Coef.IsZero() })
	slices.SortFunc(terms, compareKeys)
	return sortedPoly(terms).reduced()
}
