package poly

import (
	"context"
	"fmt"
	"slices"
)

// A Sort says what kind of thing a symbol stands for. Those that are not real make the
// polynomials a *-algebra, whose involution is [Poly.Conj].
type Sort int

// The sorts.
const (
	RealSort      Sort = iota
	ImaginarySort      // the number i
	ComplexSort        // a complex indeterminate z, or exp(i·a) for an angle a
	ConjugateSort      // the conjugate of one of those
	AngleSort          // an angle itself
	WordSort           // a product of operators of one party
	TraceSort          // the normalised trace of a product of operators
	sinusoidSort       // a cosine or a sine, which is only for printing
)

// A star is an entry of the symbol table for a symbol that is not real.
type star struct {
	sort    Sort
	text    [3]string // in each notation
	degree  int
	letters []Var    // the variables that it is made of
	adjoint Var      // of ComplexSort and ConjugateSort
	twin    *star    // the adjoint of ComplexSort, which has the next id
	traced  Monomial // of TraceSort

	// Words of different parties commute. A single operator has a kind, and the setting of its measurement.
	party, setting string
	kind           OperatorKind
}

// intern gives the symbol with a key. If that is new, describe says what it is, given its id.
func intern(key string, describe func(Var) star) Var {
	if v, known := lookUp(key); known {
		return v
	}
	symbols.Lock()
	defer symbols.Unlock()
	v, known := symbols.starred[key]
	if !known {
		v = Var{firstStar + uint32(len(symbols.stars))}
		s := describe(v)
		symbols.starred[key], symbols.stars = v, append(symbols.stars, &s)
		if s.twin != nil {
			symbols.stars = append(symbols.stars, s.twin)
		}
	}
	return v
}

func lookUp(key string) (Var, bool) {
	symbols.RLock()
	defer symbols.RUnlock()
	v, known := symbols.starred[key]
	return v, known
}

func (v Var) isStar() bool { return firstStar <= v.id && v.id < firstDefined }

func (v Var) star() *star {
	symbols.RLock()
	defer symbols.RUnlock()
	return symbols.stars[v.id-firstStar]
}

// Sort says what v stands for.
func (v Var) Sort() Sort {
	if !v.isStar() {
		return RealSort
	}
	return v.star().sort
}

// Letters lists the variables that v is made of, in order: the operators of a word or a trace, the z
// of its conjugate, the a of exp(i·a), none for i, and otherwise v.
func (v Var) Letters() []Var {
	if !v.isStar() {
		return []Var{v}
	}
	return slices.Clone(v.star().letters)
}

// HasSort reports whether some symbol of p is of one of these sorts.
func (p Poly) HasSort(sorts ...Sort) bool {
	return p.has(func(v Var) bool { return slices.Contains(sorts, v.Sort()) })
}

// IsReal reports whether every symbol of p is real: it has no i, complex variable, angle or operator.
func (p Poly) IsReal() bool { return !p.has(Var.isStar) }

// Mul is t·u, in which operators keep their order. Its coefficient may be zero.
func (t Term) Mul(u Term) Term {
	product := Term{t.Coef.Mul(u.Coef), t.Monomial}
	var plain []byte
	for k := range u.Monomial.size() {
		f := u.Monomial.at(k)
		if !f.Var.isStar() {
			plain = appendFactor(plain, f)
		} else if s := f.Var.star(); s.sort == WordSort {
			product = product.timesWord(f.Var)
		} else {
			product = product.timesScalar(f, s)
		}
	}
	product.Monomial = product.Monomial.Mul(Monomial{string(plain)})
	return product
}

// timesScalar applies i² = -1 and exp(i·a)·exp(-i·a) = 1.
func (t Term) timesScalar(f Factor, s *star) Term {
	t.Monomial = t.Monomial.Mul(f.Var.Pow(f.Exp))
	switch {
	case s.sort == ImaginarySort:
		pairs := t.Monomial.Exponent(f.Var) / 2
		t.Coef = t.Coef.Mul(IntCoef(-1).pow(pairs))
		t.Monomial, _ = t.Monomial.Div(f.Var.Pow(2 * pairs))
	case s.isPhase():
		pairs := min(t.Monomial.Exponent(f.Var), t.Monomial.Exponent(s.adjoint))
		t.Monomial, _ = t.Monomial.Div(f.Var.Pow(pairs).Mul(s.adjoint.Pow(pairs)))
	}
	return t
}

// Conj is the adjoint of t.
func (t Term) Conj() Term {
	conj := Term{Coef: t.Coef}
	for k := range t.Monomial.size() {
		f := t.Monomial.at(k)
		image := Term{IntCoef(1), f.Var.Pow(f.Exp)}
		switch f.Var.Sort() {
		case ImaginarySort:
			image.Coef = IntCoef(-1).pow(f.Exp)
		case ComplexSort, ConjugateSort:
			image.Monomial = f.Var.star().adjoint.Pow(f.Exp)
		case WordSort:
			letters := f.Var.Letters()
			slices.Reverse(letters)
			image.Monomial = word(letters)
		case TraceSort:
			image = Term{IntCoef(1), f.Var.star().traced}.Conj().Trace().pow(f.Exp)
		}
		conj = Term{conj.Coef.Mul(image.Coef), conj.Monomial.Mul(image.Monomial)}
	}
	return conj
}

func (p Poly) mapTerms(f func(Term) Term) Poly {
	if p.Err() != nil {
		return p
	}
	out := make([]Term, p.Len())
	for i, t := range p.terms() {
		out[i] = f(t)
	}
	return sortedPoly(normalise(out))
}

// Conj is the complex conjugate of p, and its adjoint if it has operators. Decision variables are real.
func (p Poly) Conj() Poly {
	if p.IsReal() {
		return p
	}
	return p.mapTerms(Term.Conj)
}

// Re is (p + conj(p))/2: the real part, or the Hermitian one.
func (p Poly) Re() Poly {
	if p.IsReal() {
		return p
	}
	return p.Add(p.Conj()).Div(Int(2))
}

// Im is the imaginary part of p.
func (p Poly) Im() Poly { return p.Mul(I()).Neg().Re() }

// Abs2 is conj(p)·p, the square of the modulus.
func (p Poly) Abs2() Poly { return p.Conj().Mul(p) }

// Limits on a product of operators. Each word that is made stays in the symbol table.
const maxWordProducts, maxWordLength = 1 << 19, 1000

// mulStars is p·q, where the order may matter.
func (p Poly) mulStars(ctx context.Context, q Poly) (Poly, error) {
	if p.HasSort(WordSort) && q.HasSort(WordSort) && (p.Len()*q.Len() > maxWordProducts || p.Degree()+q.Degree() > maxWordLength) {
		return Poly{}, fmt.Errorf("%w: a product of operators may have %d terms, each of up to %d factors", ErrTooLarge, maxWordProducts, maxWordLength)
	}
	sum, row := newAccumulator(ctx), make([]Term, q.Len())
	for _, t := range p.terms() {
		for i, u := range q.terms() {
			row[i] = t.Mul(u)
		}
		if err := sum.addProduct(Term{Coef: IntCoef(1)}, row); err != nil {
			return Poly{}, err
		}
	}
	return sum.poly().checked()
}

// powStars is pⁿ by squaring, as the binomial theorem needs terms that commute.
func (p Poly) powStars(ctx context.Context, n int) (Poly, error) {
	half, err := p.PowContext(ctx, n/2)
	if err == nil {
		half, err = half.MulContext(ctx, half)
	}
	if err != nil || n%2 == 0 {
		return half, err
	}
	return half.MulContext(ctx, p)
}

// staysReal reports whether p is its own conjugate, and so is each value of a variable that is.
func (p Poly) staysReal(vars, values []Poly) bool {
	for i, v := range vars {
		if v.HasSort(ConjugateSort, ImaginarySort) || v.Equal(v.Conj()) && !values[i].Equal(values[i].Conj()) {
			return false
		}
	}
	return p.Equal(p.Conj())
}

// starImage gives what a symbol becomes when the variables that it is made of are replaced.
func (v Var) starImage(images map[Var]Poly) Poly {
	s := v.star()
	factors := AsPolys(s.letters)
	for i, letter := range s.letters {
		if image, replaced := images[letter]; replaced {
			factors[i] = image
		}
	}
	image := Product(factors...)
	if s.isPhase() {
		image = image.phase()
	}
	switch s.sort {
	case ImaginarySort:
		return v.Poly()
	case ConjugateSort:
		return image.Conj()
	case TraceSort:
		return image.Trace()
	}
	return image
}
