package poly

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"unicode/utf8"
)

// maxNesting limits the depth of brackets, signs and powers in a text.
const maxNesting = 1000

// Parse reads a polynomial as people write it: "2*x^2 - x*y", "2x² − xy" or
// "(x1 + 1/3)**2". Numbers are exact, decimals too. It also reads quotients,
// sqrt(x) or √x, and abs(x) or |x|.
//
// Letters that run together are a product of one-letter names, each with its
// digits, if they look like one: two letters, or more that are in alphabetical
// order or all come from s to z. Any other word is one name, as is the name of a
// Greek letter or of one of vars.
func Parse(text string, vars ...Poly) (Poly, error) {
	r, err := NewReader(vars)
	if err != nil {
		return Poly{}, err
	}
	r.open, r.definitions = true, true
	return r.Parse(context.Background(), text)
}

// MustParse is [Parse] for a text that is fixed in the program. If the text is
// wrong, the polynomial is invalid.
func MustParse(text string, vars ...Poly) Poly { return chain(Parse(text, vars...)) }

// A Reader parses polynomials in a fixed list of variables, and never splits a
// word. It reads back whatever [Poly.String] writes of a polynomial. The work of multiplying out
// products and powers is limited over all the texts that one Reader is given, so
// a short file cannot keep it busy for long.
type Reader struct {
	known  map[string]Poly
	open   bool    // other names may appear too
	budget float64 // products of terms that are left

	definitions bool
}

// A Reader may spend this many products, and a few more for each byte of text.
const readerBudget, budgetPerByte = 2e7, 20

// NewReader gives a Reader for polynomials in vars.
func NewReader(vars []Poly) (*Reader, error) {
	symbols, err := AsVars(vars)
	if err != nil {
		return nil, err
	}
	r := &Reader{known: make(map[string]Poly, len(vars)), budget: readerBudget}
	for i, v := range symbols {
		r.known[v.String()] = vars[i]
	}
	return r, nil
}

// AllowDefinitions lets r read quotients, square roots and absolute values too.
func (r *Reader) AllowDefinitions() { r.definitions = true }

// Parse reads one polynomial.
func (r *Reader) Parse(ctx context.Context, text string) (Poly, error) {
	r.budget += budgetPerByte * float64(len(text))
	ps := parser{ctx: ctx, scanner: scanner{Reader: r, text: text}}
	ps.next()
	p := ps.sum()
	if p.Err() == nil && ps.token.kind != endToken {
		p = ps.unexpected()
	}
	if err := p.Err(); err != nil {
		if errors.Is(err, ctx.Err()) {
			return Poly{}, err
		}
		return Poly{}, fmt.Errorf("at character %d: %w", utf8.RuneCountInString(text[:ps.token.start])+1, err)
	}
	return p, nil
}

// A parser stops at the first invalid polynomial, which carries the error.
type parser struct {
	scanner
	ctx   context.Context
	depth int
	bars  int // the absolute values that are open

	// factors are those of the product or power that was read last, so that a/(b*c^2) can divide by
	// each, as it is written. They are nil for anything else.
	factors []writtenPower
}

type writtenPower struct {
	base Poly
	exp  int
}

// written gives the factors of p, which was read last.
func (ps *parser) written(p Poly) []writtenPower {
	if ps.factors == nil {
		return []writtenPower{{p, 1}}
	}
	return ps.factors
}

func (ps *parser) accept(kind tokenKind) bool {
	if ps.token.kind != kind {
		return false
	}
	ps.next()
	return true
}

func (ps *parser) unexpected() Poly {
	switch t := ps.token; {
	case t.value.Err() != nil:
		return t.value
	case t.kind == endToken:
		return invalid(errors.New("the text ends too soon"))
	default:
		return invalid(fmt.Errorf("unexpected %.20q", strings.TrimSpace(ps.text[t.start:ps.offset])))
	}
}

func (ps *parser) sum() Poly {
	p := ps.product()
	for p.Err() == nil {
		switch {
		case ps.ctx.Err() != nil:
			return invalid(ps.ctx.Err())
		case ps.accept(plusToken):
			p = p.Add(ps.product())
			ps.factors = nil
		case ps.accept(minusToken):
			p = p.Sub(ps.product())
			ps.factors = nil
		default:
			return p
		}
	}
	return p
}

func (ps *parser) product() Poly {
	p := ps.signed()
	for p.Err() == nil {
		switch {
		case ps.accept(timesToken), ps.atFactor():
			left := ps.written(p)
			q := ps.signed()
			p, ps.factors = ps.multiply(p, q), append(left, ps.written(q)...)
		case ps.accept(divideToken):
			q := ps.signed()
			if !q.IsConst() && ps.atFactor() {
				return invalid(errors.New("it is not clear where the denominator ends: use brackets"))
			}
			p, ps.factors = ps.divide(p, q), nil
		default:
			return p
		}
	}
	return p
}

func (ps *parser) multiply(p, q Poly) Poly {
	return chain(ps.charge(p, float64(p.Len())*float64(q.Len()), float64(p.coefBits()+q.coefBits())).MulContext(ps.ctx, q))
}

// divide gives p/q, where q was read last.
func (ps *parser) divide(p, q Poly) Poly {
	if q.IsConst() {
		return ps.charge(p, float64(p.Len()), float64(p.coefBits()+q.coefBits())).Div(q)
	}
	for _, f := range ps.written(q) {
		p = ps.multiply(p, ps.apply(Reciprocal, f.base).Pow(f.exp))
	}
	return p
}

// atFactor reports whether a factor follows with no sign of multiplication.
func (ps *parser) atFactor() bool {
	kind := ps.token.kind
	return kind == nameToken || kind == openToken || kind == functionToken || kind == barToken && ps.bars == 0
}

// apply charges for the text of the definition, and for the sign of a number.
func (ps *parser) apply(kind Kind, arg Poly) Poly {
	if arg.Err() != nil {
		return arg
	}
	if !ps.definitions && (kind != Reciprocal || !arg.IsConst()) {
		return invalid(fmt.Errorf("a polynomial has no division by %s, nor its root or absolute value", arg.brief()))
	}
	work, inner := float64(arg.Len()), Defined(arg)
	for _, v := range inner {
		work += float64(len(v.String()) * arg.Len())
	}
	bits := float64(arg.coefBits())
	if arg.IsNumber() { // each root that is eliminated squares the number
		doublings := math.Pow(2, float64(min(len(inner), maxRadicals)))
		work, bits = work*doublings, (bits+256)*doublings
	}
	return rules[kind].apply(ps.charge(arg, work, bits))
}

func (ps *parser) signed() Poly {
	if ps.depth++; ps.depth > maxNesting {
		return invalid(fmt.Errorf("%w: the text is nested more than %d deep", ErrTooLarge, maxNesting))
	}
	defer func() { ps.depth-- }()
	switch {
	case ps.accept(minusToken):
		p := ps.signed()
		ps.factors = append(ps.written(p), writtenPower{Int(-1), 1})
		return p.Neg()
	case ps.accept(plusToken):
		return ps.signed()
	}
	return ps.power()
}

func (ps *parser) power() Poly {
	base := ps.atom()
	exponent := ps.token.value
	switch {
	case base.Err() != nil:
		return base
	case ps.accept(powerToken):
		exponent = ps.signed()
	case !ps.accept(superscriptToken):
		return base
	}
	if exponent.Err() != nil {
		return exponent
	}
	n := exponent.Coef(Monomial{})
	if !exponent.IsConst() || !n.small() || n.den != 0 {
		return invalid(fmt.Errorf("the exponent %s is not a whole number of ordinary size", exponent.brief()))
	}
	k := int(max(n.num, -n.num))
	if n.num < 0 && !base.IsConst() {
		base, n = ps.apply(Reciprocal, base), n.Neg()
	}
	ps.factors = nil
	if n.num > 0 {
		ps.factors = []writtenPower{{base, k}}
	}
	terms, bits := base.powerSize(k)
	if base.Len() > 2 { // every lower power is multiplied out on the way
		terms *= float64(base.Len()) * max(1, float64(k)/float64(base.Len()))
	}
	return chain(ps.charge(base, terms, bits).PowContext(ps.ctx, int(n.num)))
}

// charge takes from the budget so many products of numbers with so many bits. It gives p,
// or an invalid polynomial if the budget is spent.
func (ps *parser) charge(p Poly, products, bits float64) Poly {
	if ps.budget -= products * (1 + math.Pow(bits/256, 1.5)); ps.budget < 0 {
		return invalid(fmt.Errorf("%w: the text would take too long to multiply out", ErrTooLarge))
	}
	return p
}

func (ps *parser) atom() Poly {
	value := ps.token.value
	ps.factors = nil
	switch {
	case value.Err() != nil:
		return value
	case ps.accept(numberToken), ps.accept(nameToken):
		return value
	case ps.accept(openToken):
		bars := ps.bars
		ps.bars = 0
		p := ps.sum()
		ps.bars = bars
		if p.Err() != nil || ps.accept(closeToken) {
			return p
		}
	case ps.accept(barToken):
		ps.bars++
		p := ps.sum()
		ps.bars, ps.factors = ps.bars-1, nil
		if p.Err() != nil || ps.accept(barToken) {
			return ps.apply(AbsoluteValue, p)
		}
	case ps.token.kind == functionToken:
		kind := ps.token.function
		ps.next()
		bare := ps.token.kind
		if bare == functionToken {
			break
		}
		p := ps.atom()
		if next := ps.token.kind; bare == nameToken && (ps.atFactor() || next == powerToken || next == superscriptToken) {
			return invalid(errors.New("it is not clear where the root ends: use brackets"))
		}
		ps.factors = nil
		return ps.apply(kind, p)
	}
	return ps.unexpected()
}
