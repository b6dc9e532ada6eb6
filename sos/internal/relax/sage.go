package relax

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/internal/conic"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/hull"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/rational"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// The limits on a SAGE certificate: its terms, after its level has multiplied it, and its
// exponential cones.
const (
	maxTerms = 5000
	maxCones = 200_000
)

var errSAGETooLarge = fmt.Errorf("%w: the SAGE certificate has more than %d terms; lower the level or the order", poly.ErrTooLarge, maxTerms)

// A SAGE certificate writes a polynomial or a signomial as a sum of functions that each have
// one negative term, and are nonnegative by the inequality of arithmetic and geometric means
// (Chandrasekaran, Shah).
type SAGE struct {
	// ExponentialSum is the function that is the sum: Product less the multipliers' share.
	ExponentialSum
	// Product is the given polynomial times Modulator. Neither is set for a signomial.
	Product, Modulator poly.Poly
	// Weights has the inequalities of a domain, their products and its equalities, of which
	// there are so many. Multipliers has an unknown polynomial for each, in the user's variables.
	Weights     []Weight
	Equalities  int
	Multipliers []poly.Poly

	given       []poly.Poly      // the coefficients before any multiplier
	others      []ExponentialSum // that the multipliers of inequalities are SAGE
	unknowns    []poly.Var
	rounded     bool
	approximate bool // its exponents are not quite the given ones
}

// An ExponentialSum is Σ Coefs[i]·exp(Exponents[i]·x), or Σ Coefs[i]·x^Exponents[i]. Each coefficient
// is the user's times Factors[i], which moves or scales x and so leaves the cone as it is.
type ExponentialSum struct {
	Vars       []poly.Var
	Exponents  [][]poly.Coef
	Coefs      []poly.Poly
	Factors    []poly.Coef
	Labels     []poly.Poly // each monomial, or each linear form of a signomial
	Polynomial bool

	// In the program the coefficients are also divided by divisor.
	divisor  float64
	summands [][]conic.Affine // each has a function for every term
	rows     [][]signedRow    // of each term
}

type signedRow struct {
	row  int
	sign float64
}

func (c *ExponentialSum) add(coef, label poly.Poly, factor poly.Coef, exponent func(poly.Var) poly.Coef) {
	alpha := make([]poly.Coef, len(c.Vars))
	for i, v := range c.Vars {
		alpha[i] = exponent(v)
	}
	c.Exponents, c.Labels = append(c.Exponents, alpha), append(c.Labels, label)
	c.Coefs, c.Factors = append(c.Coefs, coef.Scale(factor)), append(c.Factors, factor)
}

// Even reports whether term i cannot change sign.
func (c *ExponentialSum) Even(i int) bool {
	return !c.Polynomial || !slices.ContainsFunc(c.Exponents[i], func(a poly.Coef) bool { return math.Mod(a.Float(), 2) != 0 })
}

// Points gives the exponents in floating point.
func (c *ExponentialSum) Points() [][]float64 {
	points := make([][]float64, len(c.Exponents))
	for i, alpha := range c.Exponents {
		for _, a := range alpha {
			points[i] = append(points[i], a.Float())
		}
	}
	return points
}

func polynomialSum(p poly.Poly, change scale.Change) ExponentialSum {
	c := ExponentialSum{Vars: p.Indeterminates(), Polynomial: true}
	for _, g := range p.Collect() {
		stretched, _ := change.Apply(context.Background(), g.Monomial.Poly()) // one term stays one
		c.add(g.Coef, g.Monomial.Poly(), stretched.Coef(g.Monomial), func(v poly.Var) poly.Coef { return poly.IntCoef(int64(g.Monomial.Exponent(v))) })
	}
	return c
}

// newSAGE asks that m·p - Σ sᵢgᵢ - Σ λⱼhⱼ and each sᵢ be SAGE. At level ℓ, m is the ℓth power
// of the sum of 1 and the monomials of p that are squares.
func newSAGE(ctx context.Context, f *problem.ForAll, change scale.Change) (*SAGE, error) {
	s, squares, own := &SAGE{Modulator: poly.Int(1), rounded: f.Rounded}, poly.Int(1), polynomialSum(f.P, nil)
	for i, m := range own.Labels {
		if !m.IsConst() && own.Even(i) {
			squares = squares.Add(m)
		}
	}
	for level := 0; level < f.Level && !squares.IsConst(); level++ {
		if s.Modulator = s.Modulator.Mul(squares); s.Modulator.Len() > maxTerms {
			return nil, errSAGETooLarge
		}
	}
	s.Product = s.Modulator.Mul(f.P)
	s.given = polynomialSum(s.Product, change).Coefs
	degree, vars, rest := 2*f.RelaxationOrder()+s.Modulator.Degree(), poly.AsPolys(f.Indeterminates()), s.Product
	gs, hs, err := weights(f, degree, func(p poly.Poly) (poly.Poly, error) { return change.Apply(ctx, p) })
	s.Weights, s.Equalities = append(gs, hs...), len(hs)
	if err != nil {
		return nil, err
	}
	for k, w := range s.Weights {
		if basis.Count(len(vars), degree-w.Scaled.Degree()) > maxTerms {
			return nil, errSAGETooLarge
		}
		monomials, err := poly.Monomials(vars, 0, degree-w.Scaled.Degree())
		if err != nil {
			return nil, err
		}
		scaled, err := poly.Unknown(fmt.Sprintf("s%d_", k), monomials)
		if err != nil {
			return nil, err
		}
		s.unknowns = append(s.unknowns, scaled.Decisions()...)
		s.Multipliers = append(s.Multipliers, change.Undo(scaled).Scale(scale.Exactly(1/w.Unit)))
		rest = rest.Sub(change.Undo(scaled.Mul(w.Scaled)))
		if k < len(gs) {
			s.others = append(s.others, polynomialSum(scaled, nil))
		}
	}
	s.ExponentialSum = polynomialSum(rest, change)
	if len(s.Coefs) > maxTerms {
		return nil, errSAGETooLarge
	}
	return s, rest.Err()
}

// newSignomial multiplies the function by the ℓth power of the sum of 1 and its exponentials.
func newSignomial(c *problem.Signomial) (*SAGE, error) {
	s, ones := &SAGE{rounded: problem.Rounded(c.Polys()...)}, []poly.SignomialTerm{{Coef: poly.Int(1)}}
	exact := c.F.Terms()
	for i, t := range exact {
		exponent := rationalised(t.Exponent)
		s.approximate = s.approximate || !exponent.Equal(t.Exponent.Rational())
		exact[i].Coef, exact[i].Exponent = t.Coef.Rational(), exponent
		if !t.Exponent.IsZero() {
			ones = append(ones, poly.SignomialTerm{Coef: poly.Int(1), Exponent: exact[i].Exponent})
		}
	}
	f, _ := poly.NewSignomial(exact) // these are the terms of one
	modulator, err := poly.NewSignomial(ones)
	for level := 0; err == nil && level < c.Level && len(ones) > 1; level++ {
		if f, err = f.Mul(modulator); len(f.Terms()) > maxTerms {
			err = errSAGETooLarge
		}
	}
	s.ExponentialSum = SignomialSum(f)
	s.given = s.Coefs
	return s, err
}

// rationalised gives an exact exponent, with the short fraction that each rounded coefficient stands for
// if there is one. A certificate needs one exponent to lie exactly between others.
func rationalised(exponent poly.Poly) poly.Poly {
	const longest = 1e4
	terms := exponent.Terms()
	for i, t := range terms {
		if short := rational.Fraction(t.Coef.Float(), problem.RoundingError*math.Abs(t.Coef.Float()), longest); short != nil && t.Coef.Rat().Cmp(scale.Exactly(t.Coef.Float()).Rat()) == 0 {
			terms[i].Coef = poly.RatCoef(short)
		}
	}
	return poly.FromTerms(terms).Rational()
}

// SignomialSum gives f with its origin moved to about where its terms are of one size. The
// move is a multiple of log 2 that makes every factor a whole power of two.
func SignomialSum(f poly.Signomial) ExponentialSum {
	c := ExponentialSum{Vars: f.Indeterminates()}
	for _, t := range f.Terms() {
		c.add(t.Coef, t.Exponent, one, func(v poly.Var) poly.Coef { return poly.RatCoef(t.Exponent.Coef(v.Pow(1)).Rat()) })
	}
	for d, shift := range c.Balance() {
		var column []*big.Rat
		for _, alpha := range c.Exponents {
			column = append(column, alpha[d].Rat())
		}
		step := rational.Content(column)
		steps := math.Round(shift * rational.Float(step) / math.Ln2)
		for i, a := range column {
			factor := scale.Exactly(math.Exp2(steps * rational.Float(a.Quo(a, step))))
			if !factor.Exact() || factor.IsZero() {
				return ExponentialSum{Vars: c.Vars, Exponents: c.Exponents, Labels: c.Labels, Coefs: (&problem.Signomial{F: f}).Polys(), Factors: slices.Repeat([]poly.Coef{one}, len(c.Coefs))}
			}
			c.Coefs[i], c.Factors[i] = c.Coefs[i].Scale(factor), c.Factors[i].Mul(factor)
		}
	}
	return c
}

// Balance gives the x at which the given terms of a signomial are most nearly equal in size.
func (c *ExponentialSum) Balance() []float64 {
	logs, weights := make([]float64, len(c.Coefs)), make([]float64, len(c.Coefs))
	for i, coef := range c.Coefs {
		if given := coef.Coef(poly.Monomial{}).Div(c.Factors[i]).Float(); given != 0 && (coef.IsConst() || !c.Labels[i].IsConst()) {
			logs[i], weights[i] = -math.Log(math.Abs(given)), 1
		}
	}
	return scale.Fit(c.Points(), logs, weights)
}

func (b *builder) sage(ctx context.Context, p *part) error {
	b.Program.Approximate = b.Program.Approximate || p.sage.approximate
	s := p.sage
	_, unit := b.divided(s.given)
	for _, v := range s.unknowns {
		b.declare(v)
		b.vars[v] = variable{index: b.vars[v].index, unit: scale.Exactly(unit)}
	}
	for _, other := range s.others {
		if err := b.sumOfAGE(ctx, &other, false); err != nil {
			return err
		}
	}
	p.dual = func(y []*big.Rat, _ bool) []float64 { return s.Moments(y) }
	return b.sumOfAGE(ctx, &s.ExponentialSum, s.rounded)
}

// sumOfAGE needs a summand only for each term that may be negative, and in it only the terms that
// may be positive and lie on the least face around it (Murray, Chandrasekaran, Wierman). The
// others would be forced to zero, and leave the solver no interior. An odd term of a polynomial
// counts as minus its absolute value.
func (b *builder) sumOfAGE(ctx context.Context, c *ExponentialSum, rounded bool) error {
	var coefs []conic.Affine
	var positive, negative []int
	coefs, c.divisor = b.divided(c.Coefs)
	for i, f := range coefs {
		if c.Even(i) && (f.Terms != nil || f.Constant.Sign() > 0) {
			positive = append(positive, i)
		}
		if !c.Even(i) || f.Terms != nil || f.Constant.Sign() < 0 {
			negative = append(negative, i)
		}
	}
	if cones := len(positive) * len(negative); cones > maxCones {
		return fmt.Errorf("a SAGE certificate with %d terms needs about %d exponential cones, and the limit is %d; lower the level or the order", len(coefs), cones, maxCones)
	}
	points, taken := c.Points(), make([][]conic.Term, len(coefs))
	c.summands, c.rows = nil, make([][]signedRow, len(coefs))
	for _, k := range negative {
		if err := ctx.Err(); err != nil {
			return err
		}
		if cover := hull.Cover(points, positive, k); len(cover) > 0 {
			summand := b.summand(c, k, cover)
			for i, f := range summand {
				taken[i] = append(taken[i], negated(f).Terms...)
			}
			c.summands = append(c.summands, summand)
		}
	}
	for i, f := range coefs {
		for _, sign := range []float64{1, -1} {
			if sign < 0 && c.Even(i) || !c.Even(i) && f.Terms == nil && float64(f.Constant.Sign()) == sign {
				continue
			}
			signed := scaled(f, big.NewRat(int64(sign), 1))
			row := b.compare(conic.Affine{Terms: slices.Concat(signed.Terms, taken[i]), Constant: signed.Constant}, poly.GE)
			c.rows[i] = append(c.rows[i], signedRow{row, sign})
			if rounded {
				b.noteRounding(row, signed)
			}
		}
	}
	return nil
}

// summand adds a function whose only negative term is k. With weights ν for which
// Σ νᵢ(αᵢ - αₖ) = 0, that term may be as low as Σ νᵢ·log(νᵢ/cᵢ) - νᵢ, and uᵢ ≤ -νᵢ·log(νᵢ/cᵢ)
// is an exponential cone.
func (b *builder) summand(c *ExponentialSum, k int, cover []int) []conic.Affine {
	summand, balance := make([]conic.Affine, len(c.Coefs)), make([]conic.Affine, len(c.Vars))
	for _, i := range cover {
		u, weight, coef := b.variable(""), b.variable(""), b.variable("")
		b.require(moi.ExponentialCone{}, b.bare(u), b.bare(weight), b.bare(coef))
		summand[i], summand[k].Terms = b.bare(coef), append(summand[k].Terms, b.term(-1, u), b.term(-1, weight))
		for d, a := range c.Exponents[i] {
			if a = a.Sub(c.Exponents[k][d]); !a.IsZero() {
				balance[d].Terms = append(balance[d].Terms, conic.Term{Var: weight, Coef: b.number(a)})
			}
		}
	}
	for _, f := range balance {
		if f.Terms != nil {
			b.compare(f, poly.EQ)
		}
	}
	return summand
}

// Summands gives, at a point of the program, the coefficients of each function with one
// negative term, and last the coefficients of the sum. They are in the program's scale, and
// an odd term is minus its absolute value in a summand.
func (c *ExponentialSum) Summands(x []*big.Rat, values map[poly.Var]poly.Coef) (summands [][]float64, target []float64) {
	for _, summand := range c.summands {
		summands = append(summands, rational.Floats(rational.Values(summand, x)))
	}
	for _, coef := range c.Coefs {
		target = append(target, Substitute(coef, values).Coef(poly.Monomial{}).Float()/c.divisor)
	}
	return summands, target
}

// Unscale gives the user's coefficient of term i for one in the program's scale.
func (c *ExponentialSum) Unscale(i int, coef float64) float64 {
	return coef * c.divisor / c.Factors[i].Float()
}

// Moments gives the multiplier of each term. Up to one factor it stands for the value of that
// term's exponential or monomial.
func (c *ExponentialSum) Moments(y []*big.Rat) []float64 {
	moments := make([]float64, len(c.rows))
	for i, rows := range c.rows {
		for _, r := range rows {
			moments[i] += r.sign * rational.Float(y[r.row]) / c.Unscale(i, 1)
		}
	}
	return moments
}
