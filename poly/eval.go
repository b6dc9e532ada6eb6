package poly

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
)

// Eval gives the value of p where vars equal point, in floating point. For an
// exact value, substitute exact numbers with [Poly.Subs].
func (p Poly) Eval(vars []Poly, point []float64) (float64, error) {
	if len(vars) != len(point) {
		return 0, fmt.Errorf("there are %d variables but %d values", len(vars), len(point))
	}
	f, err := p.Func(vars)
	if err != nil {
		return 0, err
	}
	value := f(point)
	if math.IsNaN(value) && !p.IsReal() {
		return value, fmt.Errorf("%s is not real at %v", p.brief(), point)
	}
	if math.IsNaN(value) && p.has(Var.IsDefined) {
		return value, fmt.Errorf("%s is not defined at %v", p.brief(), point)
	}
	return value, nil
}

// Func prepares p for evaluation at many points, each of which gives a value
// for each of vars. A point of another length gives NaN, as does one where p is not defined.
func (p Poly) Func(vars []Poly) (func(point []float64) float64, error) {
	position, err := positions(vars, len(vars))
	if err != nil {
		return nil, err
	}
	if p.Err() != nil {
		return nil, p.Err()
	}
	if !p.IsReal() {
		return p.realValued(position)
	}
	var steps []func(point []float64) float64 // each gives one more coordinate: a defined symbol
	var plan func(p Poly) (func([]float64) float64, error)
	plan = func(p Poly) (func([]float64) float64, error) {
		for _, v := range Vars(p) {
			if _, given := position[v]; !given && v.IsDefined() {
				d := v.definition()
				arg, err := plan(d.Argument)
				if err != nil {
					return nil, err
				}
				position[v], steps = len(position), append(steps, func(point []float64) float64 { return rules[d.Kind].at(arg(point)) })
			}
		}
		return p.evaluator(position)
	}
	f, err := plan(p)
	if err != nil {
		return nil, err
	}
	given := len(vars)
	return func(point []float64) float64 {
		if len(point) != given {
			return math.NaN()
		}
		point = slices.Grow(slices.Clip(point), len(steps))
		for _, step := range steps {
			point = append(point, step(point))
		}
		return f(point)
	}, nil
}

// evaluator gives p as a function of a point that has each symbol at its position.
func (p Poly) evaluator(position map[Var]int) (func(point []float64) float64, error) {
	type power struct{ position, exp int }
	type term struct {
		coef   float64
		powers []power
	}
	terms := make([]term, p.Len())
	for i, t := range p.Terms() {
		terms[i].coef = t.Coef.Float()
		for _, f := range t.Monomial.Factors() {
			k, known := position[f.Var]
			if !known {
				return nil, fmt.Errorf("no value is given for %s", f.Var)
			}
			terms[i].powers = append(terms[i].powers, power{k, f.Exp})
		}
	}
	return func(point []float64) float64 {
		sum := 0.0
		for _, t := range terms {
			product := t.coef
			for _, f := range t.powers {
				product *= powFloat(point[f.position], f.exp)
			}
			sum += product
		}
		return sum
	}, nil
}

func powFloat(x float64, n int) float64 {
	result := 1.0
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			result *= x
		}
		x *= x
	}
	return result
}

// realValued gives a function of real points for p, which is NaN where p is not real.
func (p Poly) realValued(position map[Var]int) (func(point []float64) float64, error) {
	const rounding = 1e-12
	p = p.Approximate()
	for _, v := range append(Free(p), Defined(p)...) {
		if _, given := position[v]; !given || v.Sort() == WordSort {
			return nil, fmt.Errorf("no number is given for %s", v)
		}
	}
	terms := p.terms()
	return func(point []float64) float64 {
		if len(point) != len(position) {
			return math.NaN()
		}
		sum, size := 0i, 0.0
		for _, t := range terms {
			product, angle := complex(t.Coef.Float(), 0), 0.0
			for k := range t.Monomial.size() {
				switch f := t.Monomial.at(k); {
				case f.Var.Sort() == ImaginarySort:
					product *= 1i
				case !f.Var.isStar() || !f.Var.star().isPhase():
					product *= complex(powFloat(point[position[f.Var.Letters()[0]]], f.Exp), 0)
				default:
					a := f.Var.star().letters[0]
					angle += float64(t.Monomial.frequency(a)) * point[position[a]]
				}
			}
			sum, size = sum+product*cmplx.Rect(1, angle), size+cmplx.Abs(product)
		}
		if math.Abs(imag(sum)) > rounding*size {
			return math.NaN()
		}
		return real(sum)
	}, nil
}
