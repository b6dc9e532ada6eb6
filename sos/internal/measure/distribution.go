// Package measure has measures as the unknowns of a program. An integral is linear in moments, which are
// decision variables, and a [Program] replaces each measure by moment and localizing matrices.
package measure

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/lebesgue"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/report"
)

// A Distribution is a linear functional on the polynomials in some variables. The zero value is 0.
type Distribution struct {
	vars  []poly.Var // in order
	terms []summand
	// raises has each unknown measure, and how far the degree of an integrand rises on its way there.
	raises map[*Unknown]int
	// rounded says that some of its data are.
	rounded bool
	// Unknown is set if that is all that it is.
	Unknown *Unknown
}

type summand struct {
	negated   bool
	integrate func(poly.Poly) (poly.Poly, error)
	text      func(poly.Style) string
}

// measureVars checks the variables of a measure, and that its support has no others.
func measureVars(vars []poly.Poly, support problem.Domain) ([]poly.Var, error) {
	xs, err := poly.AsVars(vars)
	if err != nil || len(xs) == 0 {
		return nil, cmp.Or(err, errors.New("a measure needs at least one variable"))
	}
	for _, x := range xs {
		if x.IsDecision() || x.IsDefined() || x.Sort() != poly.RealSort {
			return nil, fmt.Errorf("a measure is on real indeterminates, made by polyvar, and %s is not one", x)
		}
	}
	slices.SortFunc(xs, poly.Var.Compare)
	return xs, onlyIn(xs, support.Polys()...)
}

// realPolynomial refuses quotients, roots, complex numbers and operators.
func realPolynomial(p poly.Poly) error {
	if p.Err() == nil && (!p.IsReal() || slices.ContainsFunc(p.Indeterminates(), poly.Var.IsDefined)) {
		return fmt.Errorf("a measure takes only real polynomials, and %s is not one: give a quotient or a root a variable of its own, with an equation in the support",
			p.Text(problem.Brief))
	}
	return p.Err()
}

// onlyIn refuses all but real polynomials in the variables of a measure.
func onlyIn(vars []poly.Var, ps ...poly.Poly) error {
	for _, p := range ps {
		if err := realPolynomial(p); err != nil {
			return err
		}
		for _, x := range p.Indeterminates() {
			if !slices.Contains(vars, x) {
				return fmt.Errorf("%s is not among the variables of the measure, which are %s", x, varsText(vars, problem.Brief))
			}
		}
	}
	return nil
}

func varsText(vars []poly.Var, s poly.Style) string { return problem.List(poly.AsPolys(vars), 6, s) }

// Lebesgue gives the volume or the area on a set. With no variables listed, they are those of the set.
func Lebesgue(vars []poly.Poly, set problem.Domain) (Distribution, error) {
	if len(vars) == 0 {
		vars = poly.AsPolys(poly.Vars(set.Polys()...))
	}
	xs, err := measureVars(vars, set)
	if err != nil {
		return Distribution{}, err
	}
	shape, err := lebesgue.Recognise(xs, set)
	if err != nil {
		return Distribution{}, fmt.Errorf("there is no formula for the integrals over this set: %w", err)
	}
	rounded := !shape.Volume.Exact() || problem.Rounded(set.Polys()...)
	return Distribution{vars: xs, rounded: rounded, terms: []summand{{integrate: shape.Integrate, text: func(style poly.Style) string {
		return fmt.Sprintf(problem.Choose(style, "lebesgue(%s)", `\lambda_{\{%s\}}`), poly.NewRelation(set...).Text(style))
	}}}}, nil
}

// Dirac gives the unit mass at a point.
func Dirac(vars, point []poly.Poly) (Distribution, error) {
	xs, err := measureVars(vars, nil)
	if err != nil {
		return Distribution{}, err
	}
	if len(point) != len(vars) || slices.ContainsFunc(point, func(p poly.Poly) bool { return !p.IsNumber() || !p.IsReal() }) {
		return Distribution{}, fmt.Errorf("the point must be %s, one for each variable", problem.Counted(len(vars), "real number"))
	}
	vars, point, exact := slices.Clone(vars), slices.Clone(point), make([]poly.Poly, len(point))
	for i, p := range point {
		exact[i] = p.Rational()
	}
	return Distribution{vars: xs, rounded: problem.Rounded(point...), terms: []summand{{
		integrate: func(p poly.Poly) (poly.Poly, error) { return p.Subs(vars, exact), nil },
		text: func(s poly.Style) string {
			return fmt.Sprintf(problem.Choose(s, "dirac(%s)", `\delta_{(%s)}`), problem.List(point, 6, s))
		},
	}}}, nil
}

// Integral gives ∫p dμ. An indeterminate that is not the measure's stays in the result.
func (d Distribution) Integral(p poly.Poly) (poly.Poly, error) {
	if err := realPolynomial(p); err != nil {
		return poly.Poly{}, err
	}
	integral, err := d.exactIntegral(p.Rational())
	if d.rounded || problem.Rounded(p) {
		integral = report.Round(integral.Approximate())
	}
	return integral, err
}

// exactIntegral takes rounded data at their binary values, so nothing cancels after a rounding.
func (d Distribution) exactIntegral(p poly.Poly) (sum poly.Poly, _ error) {
	for _, t := range d.terms {
		integral, err := t.integrate(p)
		if err != nil {
			return poly.Poly{}, err
		}
		if t.negated {
			integral = integral.Neg()
		}
		sum = sum.Add(integral)
	}
	return sum, sum.Err()
}

// Add is d + e. They must have the same variables: see [Distribution.Marginal].
func (d Distribution) Add(e Distribution) (Distribution, error) {
	switch {
	case d.terms == nil:
		return e, nil
	case e.terms == nil:
		return d, nil
	case !slices.Equal(d.vars, e.vars):
		return Distribution{}, fmt.Errorf("one measure is in %s and the other in %s: use marginal to give them the same variables",
			varsText(d.vars, problem.Brief), varsText(e.vars, problem.Brief))
	}
	raises := map[*Unknown]int{}
	maps.Copy(raises, d.raises)
	for u, raise := range e.raises {
		if old, known := raises[u]; !known || raise > old {
			raises[u] = raise
		}
	}
	return Distribution{vars: d.vars, terms: slices.Concat(d.terms, e.terms), raises: raises, rounded: d.rounded || e.rounded}, nil
}

// Neg is -d.
func (d Distribution) Neg() Distribution {
	d.terms, d.Unknown = slices.Clone(d.terms), nil
	for i := range d.terms {
		d.terms[i].negated = !d.terms[i].negated
	}
	return d
}

// Sub is d - e.
func (d Distribution) Sub(e Distribution) (Distribution, error) { return d.Add(e.Neg()) }

// after gives the distribution that applies a linear map to an integrand, and then d.
func (d Distribution) after(f func(poly.Poly) (poly.Poly, error), raise int, text func(poly.Style) string) Distribution {
	if d.terms == nil {
		return d
	}
	raises := map[*Unknown]int{}
	for u := range d.raises {
		raises[u] = d.raises[u] + raise
	}
	return Distribution{vars: d.vars, raises: raises, rounded: d.rounded, terms: []summand{{text: text, integrate: func(p poly.Poly) (poly.Poly, error) {
		p, err := f(p)
		if err != nil {
			return p, err
		}
		return d.exactIntegral(p)
	}}}}
}

// Mul gives d the density g, which may be a number or have decision variables.
func (d Distribution) Mul(g poly.Poly) (Distribution, error) {
	if err := onlyIn(d.vars, g); err != nil && d.terms != nil {
		return Distribution{}, err
	}
	d.rounded = d.rounded || problem.Rounded(g)
	return d.after(func(p poly.Poly) (poly.Poly, error) { return p.Mul(g.Rational()), nil }, g.Degree(), func(s poly.Style) string {
		return bracketed(g.Text(s), g.Len() > 1) + problem.Times(s) + d.operand(s)
	}), nil
}

// Diff is the derivative in the sense of distributions: ∫p d(∂μ/∂x) = -∫∂p/∂x dμ.
func (d Distribution) Diff(x poly.Poly) (Distribution, error) {
	if _, err := d.Marginal(x); err != nil {
		return Distribution{}, err
	}
	return d.after(func(p poly.Poly) (poly.Poly, error) { return p.Diff(x).Neg(), nil }, -1, func(s poly.Style) string {
		return fmt.Sprintf(problem.Choose(s, "diff(%s, %s)", `\partial_{%[2]s}(%[1]s)`), d.Text(s), x.Text(s))
	}), nil
}

// Marginal keeps some of the variables, and integrates over the others.
func (d Distribution) Marginal(vars ...poly.Poly) (Distribution, error) {
	kept, err := measureVars(vars, nil)
	if err = cmp.Or(err, onlyIn(d.vars, vars...)); err != nil {
		return Distribution{}, err
	}
	m := d.after(func(p poly.Poly) (poly.Poly, error) {
		if slices.ContainsFunc(p.Indeterminates(), func(x poly.Var) bool { return slices.Contains(d.vars, x) && !slices.Contains(kept, x) }) {
			return p, onlyIn(kept, p)
		}
		return p, nil
	}, 0, func(s poly.Style) string {
		return fmt.Sprintf(problem.Choose(s, "marginal(%s, %s)", `(%s)_{%s}`), d.Text(s), varsText(kept, s))
	})
	m.vars = kept
	return m, nil
}

// EQ says that d and e give the same integral to each polynomial.
func (d Distribution) EQ(e Distribution) (*Equation, error) {
	difference, err := d.Sub(e)
	switch {
	case err != nil:
		return nil, err
	case difference.terms == nil:
		return nil, errors.New("both sides of the equation are the zero measure")
	}
	return &Equation{d, e, difference}, nil
}

// Text writes the distribution in a style.
func (d Distribution) Text(s poly.Style) string {
	const most = 8
	text := ""
	for i, t := range d.terms[:min(len(d.terms), most)] {
		switch {
		case t.negated && i == 0:
			text = "-"
		case t.negated:
			text += " - "
		case i > 0:
			text += " + "
		}
		text += t.text(s)
	}
	if len(d.terms) > most {
		text += problem.Choose(s, " + ...", ` + \ldots`)
	}
	return cmp.Or(text, "0")
}

func (d Distribution) operand(s poly.Style) string {
	return bracketed(d.Text(s), len(d.terms) > 1 || d.terms[0].negated)
}

func bracketed(text string, needed bool) string {
	if needed {
		return "(" + text + ")"
	}
	return text
}

// An Equation says that two distributions are equal.
type Equation struct{ left, right, difference Distribution }

// Text writes the equation.
func (e *Equation) Text(s poly.Style) string {
	return e.left.Text(s) + problem.Choose(s, " == ", " = ") + e.right.Text(s)
}

// Polys gives nothing: the decision variables come with the test functions.
func (*Equation) Polys() []poly.Poly { return nil }
