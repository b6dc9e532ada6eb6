package local

import (
	"math"

	"github.com/gosos-lab/gosos/poly"
)

// A Function is a sum of products of powers xᵉ, or of exponentials exp(e·x),
// prepared for evaluation with two derivatives.
type Function struct {
	exponential bool
	vars        []int    // the variables that occur
	factors     []factor // each distinct one once
	terms       []term
	pairs       [][2]int // the Hessian's entries, as positions in vars
}

type factor struct {
	position int // in vars
	exponent float64
}

type term struct {
	coef    doubleDouble
	factors []int
	entries []int // of pairs: one for each i ≥ j among the factors
}

// Polynomial prepares p. The value of v will be read from x[place[v]].
func Polynomial(p poly.Poly, place map[poly.Var]int) *Function {
	b := newBuilder(place)
	for _, t := range p.Terms() {
		var factors []factor
		for _, f := range t.Monomial.Factors() {
			factors = append(factors, factor{b.position(f.Var), float64(f.Exp)})
		}
		b.add(t.Coef, factors)
	}
	return b.Function
}

// Signomial prepares f, whose coefficients must be numbers.
func Signomial(f poly.Signomial, place map[poly.Var]int) *Function {
	b := newBuilder(place)
	b.exponential = true
	for _, t := range f.Terms() {
		var factors []factor
		for _, v := range t.Exponent.Indeterminates() {
			factors = append(factors, factor{b.position(v), t.Exponent.Coef(v.Pow(1)).Float()})
		}
		b.add(t.Coef.Coef(poly.Monomial{}), factors)
	}
	return b.Function
}

type builder struct {
	*Function
	place     map[poly.Var]int
	positions map[int]int
	factorAt  map[factor]int
	pairAt    map[[2]int]int
}

func newBuilder(place map[poly.Var]int) builder {
	return builder{&Function{}, place, map[int]int{}, map[factor]int{}, map[[2]int]int{}}
}

func (b builder) position(v poly.Var) int { return intern(b.positions, &b.vars, b.place[v]) }

func (b builder) add(c poly.Coef, factors []factor) {
	t := term{coef: toDoubleDouble(c)}
	for i, f := range factors {
		t.factors = append(t.factors, intern(b.factorAt, &b.factors, f))
		for _, g := range factors[:i+1] {
			t.entries = append(t.entries, intern(b.pairAt, &b.pairs, ordered(f.position, g.position)))
		}
	}
	b.terms = append(b.terms, t)
}

func ordered(i, j int) [2]int { return [2]int{max(i, j), min(i, j)} }

// intern gives the position of key in list, appending it if it is new.
func intern[K comparable](at map[K]int, list *[]K, key K) int {
	i, ok := at[key]
	if !ok {
		i, at[key] = len(*list), len(*list)
		*list = append(*list, key)
	}
	return i
}

// Len counts the terms, which is about the work of one evaluation.
func (f *Function) Len() int { return len(f.terms) }

// Value gives f(x).
func (f *Function) Value(x []float64) float64 { return f.value(x).hi }

func (f *Function) value(x []float64) doubleDouble {
	table := f.factorValues(x)
	var sum doubleDouble
	for _, t := range f.terms {
		product := t.coef
		for _, k := range t.factors {
			product = product.mul(table[k])
		}
		sum = sum.add(product)
	}
	return sum
}

// Magnitude gives the sum of the absolute values of the terms of f(x) that are
// not constant: the size of what cancels there.
func (f *Function) Magnitude(x []float64) float64 {
	table := f.factorValues(x)
	sum := 0.0
	for _, t := range f.terms {
		if len(t.factors) == 0 {
			continue
		}
		product := t.coef.hi
		for _, k := range t.factors {
			product *= table[k].hi
		}
		sum += math.Abs(product)
	}
	return sum
}

// Rounding bounds the error of evaluating f near x, before the result is rounded.
func (f *Function) Rounding(x []float64) float64 {
	if f.exponential {
		return 8 * epsilon * f.Magnitude(x)
	}
	return 8 * epsilon * epsilon * f.Magnitude(x)
}

func (f *Function) factorValues(x []float64) []doubleDouble {
	values := make([]doubleDouble, len(f.factors))
	for k, factor := range f.factors {
		switch at := x[f.vars[factor.position]]; {
		case f.exponential:
			values[k].hi = math.Exp(factor.exponent * at)
		case factor.exponent == 1:
			values[k].hi = at
		default:
			values[k] = doubleDouble{hi: at}.pow(int(factor.exponent))
		}
	}
	return values
}

// table gives the value and two derivatives of each factor.
func (f *Function) table(x []float64) [][3]doubleDouble {
	table := make([][3]doubleDouble, len(f.factors))
	for k, factor := range f.factors {
		at, e := doubleDouble{hi: x[f.vars[factor.position]]}, doubleDouble{hi: factor.exponent}
		switch {
		case f.exponential:
			value := doubleDouble{hi: math.Exp(e.hi * at.hi)}
			table[k] = [3]doubleDouble{value, value.mul(e), value.mul(e).mul(e)}
		case e.hi == 1:
			table[k] = [3]doubleDouble{at, {hi: 1}, {}}
		default:
			low := at.pow(int(e.hi) - 2)
			table[k] = [3]doubleDouble{low.mul(at).mul(at), low.mul(at).mul(e), low.mul(doubleDouble{hi: e.hi * (e.hi - 1)})}
		}
	}
	return table
}

// A jet is a function's value and derivatives at a point. The gradient follows
// the function's vars, and the Hessian its pairs.
type jet struct {
	value             doubleDouble
	gradient, hessian []doubleDouble
}

func (f *Function) jet(x []float64) jet {
	table := f.table(x)
	out := jet{gradient: make([]doubleDouble, len(f.vars)), hessian: make([]doubleDouble, len(f.pairs))}
	var after []doubleDouble // after[i] is the product of a term's factors from i on
	for _, t := range f.terms {
		n := len(t.factors)
		after = append(after[:0], make([]doubleDouble, n+1)...)
		after[n] = doubleDouble{hi: 1}
		for i := n - 1; i >= 0; i-- {
			after[i] = after[i+1].mul(table[t.factors[i]][0])
		}
		before := t.coef
		for j, k := range t.factors {
			entry := t.entries[j*(j+1)/2+j]
			out.hessian[entry] = out.hessian[entry].add(before.mul(table[k][2]).mul(after[j+1]))
			once := before.mul(table[k][1])
			for i := j + 1; i < n; i++ {
				entry, later := t.entries[i*(i+1)/2+j], table[t.factors[i]]
				out.hessian[entry] = out.hessian[entry].add(once.mul(later[1]).mul(after[i+1]))
				once = once.mul(later[0])
			}
			position := f.factors[k].position
			out.gradient[position] = out.gradient[position].add(once)
			before = before.mul(table[k][0])
		}
		out.value = out.value.add(before)
	}
	return out
}

// slope gives Σ |∂f/∂xᵢ|·lengthᵢ, the most that f changes, to first order, in a
// box with those half-widths.
func (f *Function) slope(at jet, length func(i int) float64) float64 {
	sum := 0.0
	for k, g := range at.gradient {
		sum += math.Abs(g.hi) * length(f.vars[k])
	}
	return sum
}

// variation estimates how much f changes within one unit of x.
func (f *Function) variation(x, unit []float64) float64 {
	at := f.jet(x)
	size := 0.0
	for k, g := range at.gradient {
		size = max(size, math.Abs(g.hi)*unit[f.vars[k]])
	}
	for k, h := range at.hessian {
		size = max(size, math.Abs(h.hi)*unit[f.vars[f.pairs[k][0]]]*unit[f.vars[f.pairs[k][1]]]/2)
	}
	moved := append([]float64(nil), x...)
	for _, i := range f.vars {
		moved[i] += unit[i] / 16 // for a function that is flat at x; further out, high powers would dominate
	}
	size = max(size, math.Abs(f.value(moved).sub(at.value).hi)/float64(1+len(f.vars)))
	if size > 0 && !math.IsInf(size, 0) {
		return size
	}
	return 1
}
