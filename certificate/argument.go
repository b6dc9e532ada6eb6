package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gosos-lab/gosos/internal/logic"
	"github.com/gosos-lab/gosos/poly"
)

// A Statement says that Claim holds at each point of Domain where all its quotients and roots are defined.
type Statement struct {
	Claim  poly.Condition
	Domain []poly.Condition
}

// An Argument proves a statement by contradiction. It starts from the domain, the definitions and
// the negation of the claim. Each step adds facts, and in the end some polynomial has no sign left.
// [Certificate.Verify] checks it.
type Argument struct {
	Statement
	Steps []Step
}

// A Step is an [Identity], a [Case] or a [Symmetry].
type Step interface {
	// apply checks the step, and gives what is known after it.
	apply(c *checker, known facts) (facts, error)
}

// An Identity gives the sign of its Polynomial. Its inequalities and equalities must be known
// facts, and the terms of its denominator may have Times.
type Identity struct{ *Certificate }

// A Case shows by its Steps that the conditions cannot all hold. There is one, or all are equations.
type Case struct {
	If    []poly.Condition
	Steps []Step
}

// A Symmetry puts the variables in decreasing order or, if Cyclic, takes the last to be the least.
// It keeps the facts that their permutations, or their rotations, turn into one another.
type Symmetry struct {
	Vars   []poly.Poly
	Cyclic bool
}

// maxDepth limits the cases within cases.
const maxDepth = 50

// A checker follows an argument within one budget of work.
type checker struct {
	multiplier
	symbols     []poly.Var // of the statement
	depth       int
	count       int  // of the facts so far
	takeAsGiven bool // the algebra of the identities
}

// check returns nil if the steps prove the statement, and otherwise the cause.
func (a *Argument) check(ctx context.Context, logicOnly bool) error {
	c := &checker{multiplier: multiplier{ctx: ctx}, takeAsGiven: logicOnly}
	known, err := c.start(a.Statement)
	if err != nil {
		return err
	}
	return c.refute(known, a.Steps)
}

// polys lists both sides of the claim, and of each condition of the domain.
func (s Statement) polys() []poly.Poly {
	return append(logic.Sides(s.Claim), logic.Sides(s.Domain...)...)
}

// definitions lists what an argument knows of the quotients, roots and absolute values.
func (s Statement) definitions() (conditions []poly.Condition) {
	for _, v := range poly.Defined(s.polys()...) {
		conditions = append(conditions, definition(v)...)
	}
	return conditions
}

// definition gives the relation of a symbol, and then its plainest consequences.
func definition(v poly.Var) []poly.Condition {
	d, _ := v.Definition()
	var zero poly.Poly
	r := d.Relation(v.Poly())
	switch d.Kind {
	case poly.Reciprocal:
		r = r.And(d.Argument.NE(zero))
	case poly.SquareRoot:
		r = r.And(d.Argument.GE(zero))
	case poly.AbsoluteValue:
		r = r.And(v.Poly().GE(d.Argument), v.Poly().GE(d.Argument.Neg()))
	}
	return r.Conditions()
}

// start gives the first facts: the negation of the claim, the domain and the definitions.
func (c *checker) start(s Statement) (known facts, err error) {
	defined := poly.Defined(s.polys()...)
	for _, v := range defined {
		d, _ := v.Definition()
		if d.Kind != poly.Reciprocal && d.Kind != poly.SquareRoot && d.Kind != poly.AbsoluteValue {
			return nil, fmt.Errorf("a certificate cannot have %.60s", v)
		}
		if d.Kind == poly.AbsoluteValue {
			c.mul(d.Argument, d.Argument) // its relation has this product
		}
	}
	if c.symbols = append(poly.Free(s.polys()...), defined...); c.err != nil {
		return nil, c.err
	}
	if err := c.checkConditions(append([]poly.Condition{s.Claim}, s.Domain...)); err != nil {
		return nil, err
	}
	return c.learn(nil, slices.Concat([]poly.Condition{logic.Negation(s.Claim)}, s.Domain, s.definitions())...), nil
}

func (c *checker) checkConditions(conditions []poly.Condition) error {
	for _, condition := range conditions {
		if logic.Negation(condition).Op == "" {
			return fmt.Errorf("%.20q is not a comparison", condition.Op)
		}
	}
	return c.checkSymbols(logic.Sides(conditions...))
}

func (c *checker) checkSymbols(ps []poly.Poly) error {
	if err := checkExact(ps); err != nil {
		return err
	}
	for _, v := range poly.Vars(ps...) {
		if c.spend(len(c.symbols)); c.err == nil && !slices.Contains(c.symbols, v) {
			return fmt.Errorf("%.60s is not in the claim or its domain", v)
		}
	}
	return c.err
}

// refute checks that the steps lead to a contradiction.
func (c *checker) refute(known facts, steps []Step) (err error) {
	if c.depth++; c.depth > maxDepth {
		return fmt.Errorf("%w: cases may be nested %d deep", poly.ErrTooLarge, maxDepth)
	}
	defer func() { c.depth-- }()
	for i, step := range steps {
		if step == nil {
			return fmt.Errorf("steps[%d] is empty", i)
		}
		if known, err = step.apply(c, known); c.err != nil {
			return c.err
		} else if err != nil {
			return fmt.Errorf("steps[%d]: %w", i, err)
		}
	}
	if found := c.contradiction(known); c.err == nil && found == nil {
		return errors.New("the steps do not reach the claim, or a contradiction")
	}
	return c.err
}

func (s Identity) apply(c *checker, known facts) (facts, error) {
	if s.Certificate == nil || s.Argument != nil {
		return nil, errors.New("there is no identity")
	}
	if err := errors.Join(s.checkIndexes(len(s.Inequalities)), c.checkSymbols(s.polynomials())); err != nil {
		return nil, err
	}
	for i, g := range s.Inequalities {
		if signs, _ := c.signs(known, g); signs&negative != 0 {
			return nil, fmt.Errorf("inequalities[%d] is not known to be nonnegative", i)
		}
	}
	for i, h := range s.Equalities {
		if signs, _ := c.signs(known, h); signs&^null != 0 {
			return nil, fmt.Errorf("equalities[%d] is not known to be zero", i)
		}
	}
	if !c.takeAsGiven {
		if _, err := s.checkIdentity(&c.multiplier); err != nil {
			return nil, err
		}
	}
	op, err := s.conclusion(c, known)
	return c.learn(known, poly.Condition{Left: s.Polynomial, Op: op}), err
}

// conclusion compares the polynomial p with 0, given D·p = S with D ≥ 0 and S ≥ 0.
func (s Identity) conclusion(c *checker, known facts) (poly.Op, error) {
	switch {
	case c.positive(known, s.Terms, s.Inequalities) != nil:
		return poly.GT, nil
	case c.positive(known, s.Denominator, s.Inequalities) == nil:
		// By continuity, as in version 1. The identity must hold for all values of its symbols.
		if len(s.Inequalities)+len(s.Equalities) > 0 || c.sum(s.Denominator, nil).IsZero() || slices.ContainsFunc(poly.Vars(s.polynomials()...), poly.Var.IsNumber) {
			return poly.GE, errors.New("the denominator may vanish: none of its terms is known to be positive")
		}
	case len(s.Terms) == 0:
		return poly.EQ, nil
	}
	return poly.GE, nil
}

func (s Case) apply(c *checker, known facts) (facts, error) {
	if err := c.checkConditions(s.If); err != nil {
		return nil, err
	}
	if len(s.If) != 1 && (len(s.If) == 0 || slices.ContainsFunc(s.If, func(e poly.Condition) bool { return e.Op != poly.EQ })) {
		return nil, errors.New("a case has one condition, or only equations")
	}
	if err := c.refute(c.learn(slices.Clip(known), s.If...), s.Steps); err != nil {
		return nil, err
	}
	return s.otherwise(c, known), nil
}

// otherwise adds the fact that the case does not arise.
func (s Case) otherwise(c *checker, known facts) facts {
	if len(s.If) == 1 {
		return c.learn(known, logic.Negation(s.If[0]))
	}
	c.count++
	f := fact{id: c.count}
	for _, e := range s.If {
		f.notAllZero = append(f.notAllZero, e.Poly())
	}
	return append(known, f)
}

func (s Symmetry) apply(c *checker, known facts) (facts, error) {
	vars, err := poly.AsVars(s.Vars)
	if err = errors.Join(err, c.checkSymbols(s.Vars)); err != nil {
		return nil, err
	}
	if len(vars) < 2 || len(vars) > logic.MaxSymmetric || slices.ContainsFunc(vars, poly.Var.IsDefined) {
		return nil, fmt.Errorf("a symmetry permutes 2 to %d variables", logic.MaxSymmetric)
	}
	return c.learn(s.invariant(c, known), logic.Group(s).Ordering()...), nil
}

// invariant gives the largest set of the facts that implies its own images.
func (s Symmetry) invariant(c *checker, known facts) facts {
	for c.err == nil {
		kept := slices.DeleteFunc(slices.Clone(known), func(f fact) bool {
			return f.notAllZero != nil || slices.ContainsFunc(logic.Group(s).Generators(), func(images []poly.Poly) bool {
				signs, _ := c.signs(known, c.permute(f.p, s.Vars, images))
				return signs&^allowed[f.op] != 0
			})
		})
		if len(kept) == len(known) {
			break
		}
		known = kept
	}
	return slices.Clip(known)
}

func (c *checker) permute(p poly.Poly, vars, images []poly.Poly) (image poly.Poly) {
	const perTerm, perCharacter = 100, 10
	for _, v := range poly.Defined(p) {
		c.spend(perCharacter * len(v.String()))
	}
	if c.spend(perTerm * size(p)); c.err == nil {
		image, c.err = p.SubsContext(c.ctx, vars, images)
	}
	return image
}
