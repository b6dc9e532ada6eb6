package sos

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
)

// A sageCondition asks that a polynomial or a signomial be a sum of AGE functions.
type sageCondition struct {
	statement writable
	// claims[0] is the function, times the modulator of its level and less its
	// multipliers' share. The others are the multipliers of inequalities.
	claims      []sageClaim
	modulator   poly.Poly   // of a polynomial
	product     poly.Poly   // the polynomial times that
	multipliers Multipliers // with unknown values

	// frame is where the terms are to be of one size, or nil to balance them.
	frame frame

	// A signomial keeps these, as its level may come from the program.
	signomial *poly.SignomialRelation
	settings  settings
}

// A sageClaim is Σ coefs[i]·exp(exponents[i]·x), or Σ coefs[i]·x^exponents[i].
type sageClaim struct {
	vars      []poly.Var
	exponents [][]float64
	coefs     []poly.Poly // affine in the decision variables
	// labels holds each monomial, or each linear form of a signomial.
	labels       []poly.Poly
	isPolynomial bool
}

func (c *sageCondition) Text(s poly.Style) string { return c.statement.Text(s) }

func (c *sageCondition) polys() (coefs []poly.Poly) {
	for _, claim := range c.claims {
		coefs = append(coefs, claim.coefs...)
	}
	return coefs
}

// maxSAGETerms bounds the terms of a function after its level has multiplied it.
const maxSAGETerms = 5000

var errSAGETooLarge = fmt.Errorf("%w: the SAGE certificate has more than %d terms; lower the level or the order", poly.ErrTooLarge, maxSAGETerms)

// newSAGE asks that m·p - Σ sᵢgᵢ - Σ λⱼhⱼ and each sᵢ be SAGE. At level ℓ, m is the
// ℓth power of the sum of 1 and the monomials of p that are squares.
func newSAGE(f *forAll) (condition, error) {
	s, p := f.settings, f.polynomial()
	allowed, what := optionCone|optionLevel|optionOn, "cone(SAGE) without on(...)"
	if s.has(optionOn) {
		allowed, what = allowed|optionOrder|optionProducts, "cone(SAGE)"
	}
	if err := s.only(what, allowed); err != nil {
		return nil, err
	}
	c := &sageCondition{statement: f, modulator: poly.Int(1)}
	squares, own := poly.Int(1), polynomialClaim(p)
	for i, m := range own.labels {
		if !m.IsConst() && own.isSquare(i) {
			squares = squares.Add(m)
		}
	}
	for level := 0; level < s.level && !squares.IsConst(); level++ {
		if c.modulator = c.modulator.Mul(squares); c.modulator.Len() > maxSAGETerms {
			return nil, errSAGETooLarge
		}
	}
	c.product = c.modulator.Mul(p)
	if err := c.addMultipliers(f); err != nil {
		return nil, err
	}
	rest := c.product
	for _, m := range c.multipliers {
		rest = rest.Sub(m.Value.Mul(m.Factor))
	}
	if c.claims = slices.Insert(c.claims, 0, polynomialClaim(rest)); len(c.claims[0].coefs) > maxSAGETerms {
		return nil, errSAGETooLarge
	}
	return c, rest.Err()
}

// addMultipliers gives each condition of the domain an unknown polynomial.
func (c *sageCondition) addMultipliers(f *forAll) error {
	s, degree, vars := f.settings, 2*f.order()+c.modulator.Degree(), poly.AsPolys(f.indeterminates())
	for _, condition := range s.domain {
		c.multipliers = append(c.multipliers, Multiplier{Factor: condition.Poly(), Equality: condition.Op == poly.EQ})
	}
	if gs := s.inequalities(); s.products {
		all, err := products(gs, degree)
		if err != nil {
			return err
		}
		for _, g := range all[len(gs):] {
			c.multipliers = append(c.multipliers, Multiplier{Factor: g})
		}
	}
	for k := range c.multipliers {
		m := &c.multipliers[k]
		if basis.Count(len(vars), degree-m.Factor.Degree()) > maxSAGETerms {
			return errSAGETooLarge
		}
		monomials, err := poly.Monomials(vars, 0, degree-m.Factor.Degree())
		if err != nil {
			return err
		}
		if m.Value, err = poly.Unknown(fmt.Sprintf("s%d_", k), monomials); err != nil {
			return err
		}
		if !m.Equality {
			c.claims = append(c.claims, polynomialClaim(m.Value))
		}
	}
	return nil
}

func polynomialClaim(p poly.Poly) sageClaim {
	claim := sageClaim{vars: p.Indeterminates(), isPolynomial: true}
	for _, g := range p.Collect() {
		claim.append(g.Coef, g.Monomial.Poly(), func(v poly.Var) float64 { return float64(g.Monomial.Exponent(v)) })
	}
	return claim
}

func (c *sageClaim) append(coef, label poly.Poly, exponent func(poly.Var) float64) {
	alpha := make([]float64, len(c.vars))
	for i, v := range c.vars {
		alpha[i] = exponent(v)
	}
	c.exponents, c.coefs, c.labels = append(c.exponents, alpha), append(c.coefs, coef), append(c.labels, label)
}

// isSquare reports whether term i cannot change sign.
func (c sageClaim) isSquare(i int) bool {
	return !c.isPolynomial || !slices.ContainsFunc(c.exponents[i], func(a float64) bool { return math.Mod(a, 2) != 0 })
}

// NewSignomialConstraint asks that rel hold for all values of its indeterminates,
// by a SAGE certificate. It must be affine in the decision variables.
//
// It takes [Level]. At level ℓ the difference of the sides is first multiplied by
// the ℓth power of the sum of 1 and its exponentials.
func NewSignomialConstraint(rel poly.SignomialRelation, opts ...Option) (Constraint, error) {
	s, err := parseOptions("a signomial", optionCone|optionLevel, opts)
	if err != nil {
		return Constraint{}, err
	}
	c, err := newSignomialCondition(rel, s)
	if err != nil {
		return Constraint{}, err
	}
	return Constraint{[]condition{c}}, nil
}

func newSignomialCondition(rel poly.SignomialRelation, s settings) (*sageCondition, error) {
	if s.has(optionCone) && s.cone != SAGE {
		return nil, fmt.Errorf("cone(%s) does not apply to a signomial, whose certificate is always SAGE", s.cone)
	}
	f, err := rel.Left.Sub(rel.Right)
	if err != nil {
		return nil, err
	}
	ones := []poly.SignomialTerm{{Coef: poly.Int(1)}}
	for _, t := range f.Terms() {
		if err := affineInUnknowns(t.Coef); err != nil {
			return nil, err
		}
		if !t.Exponent.IsZero() {
			ones = append(ones, poly.SignomialTerm{Coef: poly.Int(1), Exponent: t.Exponent})
		}
	}
	modulator, err := poly.NewSignomial(ones)
	for level := 0; err == nil && level < s.level && len(ones) > 1; level++ {
		if f, err = f.Mul(modulator); len(f.Terms()) > maxSAGETerms {
			err = errSAGETooLarge
		}
	}
	return &sageCondition{statement: rel, claims: []sageClaim{signomialClaim(f)}, signomial: &rel, settings: s}, err
}

func signomialClaim(f poly.Signomial) sageClaim {
	claim := sageClaim{vars: f.Indeterminates()}
	for _, t := range f.Terms() {
		claim.append(t.Coef, t.Exponent, func(v poly.Var) float64 { return t.Exponent.Coef(v.Pow(1)).Float() })
	}
	return claim
}

// resolve gives a signomial constraint the program's level, unless it has its own.
func (c *sageCondition) resolve(s settings) (_ condition, taken optionKind, err error) {
	if s.cone == SAGE {
		taken = optionCone
	}
	if !s.has(optionLevel) || c.settings.has(optionLevel) {
		return c, taken, nil
	}
	resolved, err := newSignomialCondition(*c.signomial, settings{level: s.level})
	return resolved, taken | optionLevel, err
}

// A placedSAGE is the first claim of a condition in a model. There, coefficient i
// is multiplied by factors[i] = exp(αᵢ·shift - level), which moves x and rescales
// the function, and so leaves the cone as it is.
type placedSAGE struct {
	source   *sageCondition
	index    moi.ConstraintIndex
	function moi.VectorAffineFunction
	factors  []float64
	shift    []float64
}

func (c *sageCondition) add(_ context.Context, b *builder) (placed, error) {
	shift, level := c.claims[0].balance()
	if c.frame != nil {
		shift, level = c.claims[0].centredOn(c.frame)
	}
	var first placedSAGE
	for k, claim := range c.claims {
		p := placedSAGE{source: c, shift: shift}
		for i, coef := range claim.coefs {
			factor := 1.0
			if k == 0 {
				factor = math.Exp(dense.Dot(claim.exponents[i], shift) - level)
			}
			p.factors, p.function = append(p.factors, factor), append(p.function, b.affine(coef.Scale(poly.FloatCoef(factor))))
		}
		r, err := b.place(c, p.function, claim.set(), 1)
		if err != nil {
			return nil, err
		}
		if p.index = r.index; k == 0 {
			first = p
		}
	}
	return first, nil
}

func (c sageClaim) set() moi.Set {
	if !c.isPolynomial {
		return SAGESignomialSet{c.exponents}
	}
	exponents := make([][]int, len(c.exponents))
	for i, alpha := range c.exponents {
		for _, a := range alpha {
			exponents[i] = append(exponents[i], int(a))
		}
	}
	return SAGEPolynomialSet{exponents}
}

// balance gives the shift at which the given coefficients are most nearly equal in
// size, and the logarithm of that size.
func (c sageClaim) balance() (shift []float64, level float64) {
	logs, weights := make([]float64, len(c.coefs)), make([]float64, len(c.coefs))
	for i, coef := range c.coefs {
		if given := coef.Coef(poly.Monomial{}).Float(); given != 0 && c.isGiven(i) {
			logs[i], weights[i] = -math.Log(math.Abs(given)), 1
		}
	}
	shift, intercept := c.fit(logs, weights)
	return shift, -intercept
}

// centredOn gives the shift to the origin of a frame, or for a polynomial to its
// scales, and the logarithm of the largest given term there.
func (c sageClaim) centredOn(fr frame) (shift []float64, level float64) {
	for _, v := range c.vars {
		if c.isPolynomial {
			shift = append(shift, math.Log(fr.of(v).scale))
		} else {
			shift = append(shift, fr.of(v).centre)
		}
	}
	level = math.Inf(-1)
	for i, coef := range c.coefs {
		level = max(level, math.Log(math.Abs(coef.Coef(poly.Monomial{}).Float()))+dense.Dot(c.exponents[i], shift))
	}
	if math.IsInf(level, -1) {
		return shift, 0
	}
	return shift, level
}

// isGiven is false for a constant term with an unknown, which says nothing of size.
func (c sageClaim) isGiven(i int) bool {
	return c.coefs[i].IsConst() || slices.ContainsFunc(c.exponents[i], func(a float64) bool { return a != 0 })
}

// fit solves αᵢ·x + intercept = logs[i] by weighted least squares, leaving x zero
// in the directions that do not matter.
func (c sageClaim) fit(logs, weights []float64) (x []float64, intercept float64) {
	n := len(c.vars)
	normal, right := dense.New(n+1, n+1), make([]float64, n+1)
	for i, alpha := range c.exponents {
		row := append(slices.Clip(alpha), 1)
		dense.Axpy(weights[i]*logs[i], row, right)
		for j, a := range row {
			if a != 0 {
				dense.Axpy(weights[i]*a, row, normal.Row(j))
			}
		}
	}
	for j := range n + 1 {
		ridge := 1e-8
		if j == n {
			ridge *= 1e-4 // the intercept takes whatever it can
		}
		normal.Row(j)[j] += ridge*normal.At(j, j) + 1e-100
	}
	team := dense.NewTeam(context.Background(), 1)
	defer team.Close()
	if !team.Cholesky(normal) {
		return make([]float64, n), 0
	}
	dense.Solve(normal, nil, right)
	return right[:n], right[n]
}

func (p placedSAGE) dual(duals [][]float64) []float64 {
	y := slices.Clone(duals[p.index])
	for i := range y {
		y[i] *= p.factors[i]
	}
	return y
}
