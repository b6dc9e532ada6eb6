package poly

import (
	"context"
	"fmt"
)

// Subs replaces each of vars by its value, all at the same time, inside definitions too.
func (p Poly) Subs(vars, values []Poly) Poly {
	return chain(p.SubsContext(context.Background(), vars, values))
}

// SubsContext is [Poly.Subs] that can be cancelled.
func (p Poly) SubsContext(ctx context.Context, vars, values []Poly) (Poly, error) {
	position, err := positions(vars, len(values))
	if err != nil {
		return Poly{}, err
	}
	if err := firstError(append([]Poly{p}, values...)...); err != nil {
		return Poly{}, err
	}
	images := make(map[Var]Poly, len(position))
	for v, k := range position {
		images[v] = values[k]
	}
	image, err := p.substitute(ctx, images)
	if err == nil && image.HasSort(ImaginarySort) && !image.Exact() && p.staysReal(vars, values) {
		return image.Re(), nil // the imaginary part is only rounding
	}
	return image, err
}

// substitute is replace that looks inside definitions. It adds their symbols to images.
func (p Poly) substitute(ctx context.Context, images map[Var]Poly) (Poly, error) {
	if !p.has(Var.IsDefined) && p.IsReal() {
		return p.replace(ctx, images)
	}
	for _, v := range Vars(p) {
		if _, given := images[v]; !given && v.IsDefined() {
			d := v.definition()
			images[v] = rules[d.Kind].apply(chain(d.Argument.substitute(ctx, images)))
		} else if !given && v.isStar() {
			images[v] = v.starImage(images)
		}
	}
	return p.replace(ctx, images)
}

// replace puts its image in the place of each symbol that has one.
func (p Poly) replace(ctx context.Context, images map[Var]Poly) (_ Poly, err error) {
	if p.Err() != nil {
		return Poly{}, p.Err()
	}
	powers := map[Factor]Poly{}
	sum := newAccumulator(ctx)
	for _, t := range p.terms() {
		var kept []byte
		product := Int(1)
		for i := range t.Monomial.size() {
			f := t.Monomial.at(i)
			image, replaced := images[f.Var]
			if !replaced {
				kept = appendFactor(kept, f)
				continue
			}
			if _, known := powers[f]; !known {
				powers[f] = chain(image.PowContext(ctx, f.Exp))
			}
			if product, err = product.MulContext(ctx, powers[f]); err != nil {
				return Poly{}, err
			}
		}
		if err := sum.addProduct(Term{t.Coef, Monomial{string(kept)}}, product.terms()); err != nil {
			return Poly{}, err
		}
	}
	return sum.poly().checked()
}

func positions(vars []Poly, values int) (map[Var]int, error) {
	if len(vars) != values {
		return nil, fmt.Errorf("there are %d variables but %d values", len(vars), values)
	}
	symbols, err := AsVars(vars)
	if err != nil {
		return nil, err
	}
	position := make(map[Var]int, len(symbols))
	for i, v := range symbols {
		position[v] = i
	}
	return position, nil
}
