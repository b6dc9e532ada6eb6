// Package basis chooses the monomials of a certificate
//
//	p = σ₀ + Σ σᵢgᵢ + Σ λⱼhⱼ,
//
// where each σ is a sum of squares, from the supports of p, g and h alone.
//
// The Newton polytope, diagonal inconsistency and sign symmetry lose no
// certificate of the given order. Correlative and term sparsity may.
package basis

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

// A Weight is the left side of an inequality g ≥ 0.
type Weight struct {
	Support []poly.Monomial
	// Signs holds the sign of each coefficient, or is nil if g has none to give,
	// as when it is a matrix.
	Signs []int
}

// A Problem says which certificate is wanted.
type Problem struct {
	// Support lists the monomials whose coefficient in p may be nonzero.
	Support      []poly.Monomial
	Inequalities []Weight
	Equalities   [][]poly.Monomial
	// Order bounds the degree of the certificate by 2·Order. Zero means the
	// least order that covers p and the domain.
	Order int
	// Linear lists the y of a form yᵀP(x)y. Each Gram monomial has exactly one of
	// them, which does not count towards its degree.
	Linear []poly.Var
	// Leading lists the leading monomials of equalities that the caller reduces
	// by. No chosen monomial is divisible by one of them.
	Leading []poly.Monomial
	// Rules lists, in order, the equalities that the caller reduces by. They need no multipliers.
	Rules []int
	// Full keeps every divisor of a chosen monomial, as a basis of orthogonal
	// polynomials needs. Only splitting into blocks remains.
	Full bool

	Correlative, Term bool
	// Steps counts those of term sparsity. Zero means one.
	Steps     int
	Extension Extension
	// MaxSide, if positive, is the side of the largest block that is acceptable.
	MaxSide int
}

// A Block is one positive semidefinite matrix of the certificate. The blocks of
// one weight add up to its multiplier, and they may share monomials.
type Block struct {
	Weight    int // an index of Problem.Inequalities, or Main
	Monomials []poly.Monomial
}

// Main is the Weight of a block of σ₀.
const Main = -1

// A Stage gives the size of the certificate after one reduction. The counts of
// the first stage stop at [math.MaxInt32].
type Stage struct {
	Name      string
	Monomials int // the sum of the sides of the blocks
	Blocks    int
	Largest   int
}

// A Plan is the chosen shape of a certificate.
type Plan struct {
	Order       int
	Blocks      []Block           // by Weight, Main first
	Multipliers [][]poly.Monomial // the monomials of each λ
	Cliques     [][]poly.Var      // one holding every variable, unless Correlative
	// Stages starts with the full basis and has every reduction that was tried.
	Stages []Stage

	phases phases
}

// A TooLargeError says that a certificate was not built because of its size.
type TooLargeError struct {
	Variables, Order int
	// Side is the side of the largest Gram matrix. If AtLeast is set, counting
	// stopped there.
	Side    int
	AtLeast bool
}

func (e *TooLargeError) Error() string {
	side := fmt.Sprint(e.Side)
	if e.AtLeast {
		side = "at least " + side
	}
	return fmt.Sprintf("the relaxation of order %d in %d variables needs a Gram matrix of side %s", e.Order, e.Variables, side)
}

// maxMonomials caps any one list of monomials, so that a hopeless problem is
// refused before it fills the memory.
const maxMonomials = 100_000

// Count gives the number of monomials of degree at most d in n variables, or
// [math.MaxInt32] if there are more.
func Count(n, d int) int {
	if d < 0 {
		return 0
	}
	count := 1.0
	for k := 1; k <= min(n, d); k++ {
		if count = count * float64(n+d-k+1) / float64(k); count >= math.MaxInt32 {
			return math.MaxInt32
		}
	}
	return int(math.Round(count))
}

// WeightOf gives the support and the signs of g.
func WeightOf(g poly.Poly) Weight {
	var w Weight
	for _, t := range g.Terms() {
		w.Support = append(w.Support, t.Monomial)
		w.Signs = append(w.Signs, t.Coef.Sign())
	}
	return w
}

// chooser holds a problem and the plan so far.
type chooser struct {
	Problem
	plan   Plan
	vars   []poly.Var // all but the linear ones, in their natural order
	linear map[poly.Var]bool
	// home lists the cliques over which each inequality, then each equality, has
	// a multiplier of positive degree.
	home [][]int
}

// Choose plans a certificate. Its error is a [*TooLargeError] or that of ctx.
func Choose(ctx context.Context, p Problem) (*Plan, error) {
	c := newChooser(p)
	c.recordFull()
	c.findCliques()
	if err := c.enumerate(ctx); err != nil {
		return nil, err
	}
	signs := newSignSymmetry(c.Problem, append(slices.Clone(c.vars), p.Linear...))
	if side := c.largestClass(signs); p.MaxSide > 0 && !p.Term && side > p.MaxSide {
		return nil, c.tooLarge(side, false) // before any work that is quadratic in the side
	}
	if !p.Full && len(p.Equalities)+len(p.Leading) == 0 {
		if err := c.dropInconsistent(ctx); err != nil {
			return nil, err
		}
		c.record("diagonal inconsistency")
	}
	c.splitBy(signs.class)
	c.record("sign symmetry")
	if p.Term {
		if err := c.splitByTerms(ctx); err != nil {
			return nil, err
		}
		if err := c.splitAtZeros(ctx); err != nil {
			return nil, err
		}
		c.record("term sparsity")
	}
	if side := c.plan.Stages[len(c.plan.Stages)-1].Largest; p.MaxSide > 0 && side > p.MaxSide {
		return nil, c.tooLarge(side, false)
	}
	if err := c.chooseMultipliers(ctx, signs); err != nil {
		return nil, err
	}
	return &c.plan, nil
}

func newChooser(p Problem) *chooser {
	c := &chooser{Problem: p, linear: map[poly.Var]bool{}}
	for _, y := range p.Linear {
		c.linear[y] = true
	}
	all := slices.Concat(p.Support, slices.Concat(c.domain()...))
	c.vars = c.variables(all)
	c.plan.Order = p.Order
	if p.Order <= 0 {
		c.plan.Order = (c.maxDegree(all) + 1) / 2
	}
	return c
}

// domain gives the support of each inequality, then of each equality.
func (c *chooser) domain() [][]poly.Monomial {
	var supports [][]poly.Monomial
	for _, g := range c.Inequalities {
		supports = append(supports, g.Support)
	}
	return append(supports, c.Equalities...)
}

// weight gives the polynomial that multiplies the blocks of index w.
func (c *chooser) weight(w int) Weight {
	if w == Main {
		return Weight{Support: []poly.Monomial{{}}, Signs: []int{1}}
	}
	return c.Inequalities[w]
}

// multiplierDegree bounds the degree of the monomials that multiply constraint
// k of the domain: those of the Gram basis if it is an inequality. It is
// negative if the constraint cannot be used.
func (c *chooser) multiplierDegree(k int, support []poly.Monomial) int {
	switch degree := c.maxDegree(support); {
	case len(support) == 0:
		return -1
	case k < len(c.Inequalities):
		return c.plan.Order - (degree+1)/2
	default:
		return 2*c.plan.Order - degree
	}
}

// enumerate makes the first blocks: one for each weight and clique.
func (c *chooser) enumerate(ctx context.Context) error {
	if !c.Full && len(c.Inequalities)+len(c.Equalities) == 0 {
		return c.enumerateNewton(ctx)
	}
	for _, clique := range c.plan.Cliques {
		if err := c.addFull(ctx, Main, clique, c.plan.Order); err != nil {
			return err
		}
	}
	for w, g := range c.Inequalities {
		for _, clique := range c.cliquesOf(w) {
			if err := c.addFull(ctx, w, clique, c.multiplierDegree(w, g.Support)); err != nil {
				return err
			}
		}
	}
	if len(c.Leading) > 0 {
		c.record("quotient basis")
	}
	return nil
}

func (c *chooser) addFull(ctx context.Context, w int, clique []poly.Var, degree int) error {
	monomials, err := c.upTo(ctx, clique, degree)
	if err != nil {
		return err
	}
	c.plan.Blocks = append(c.plan.Blocks, Block{w, c.timesLinear(monomials, 1)})
	return nil
}

// chooseMultipliers gives each equality h the monomials m for which m·h is
// invariant under the sign symmetries, and meets the blocks if they are sparse.
func (c *chooser) chooseMultipliers(ctx context.Context, signs signSymmetry) error {
	var reached set
	if c.Term && len(c.Equalities) > 0 {
		reached = c.products()
	}
	for j, h := range c.Equalities {
		k := len(c.Inequalities) + j
		if _, isRule := slices.BinarySearch(c.Rules, j); isRule {
			c.plan.Multipliers = append(c.plan.Multipliers, nil)
			continue
		}
		chosen := set{}
		for _, clique := range c.cliquesOf(k) {
			monomials, err := c.upTo(ctx, clique, c.multiplierDegree(k, h))
			if err != nil {
				return err
			}
			for _, m := range c.timesLinear(monomials, 2) {
				meets := func(t poly.Monomial) bool { return reached.has(m.Mul(t)) }
				if signs.class(m.Mul(h[0])) == "" && (!c.Term || slices.ContainsFunc(h, meets)) {
					chosen.add(m)
				}
			}
		}
		c.plan.Multipliers = append(c.plan.Multipliers, chosen.sorted())
	}
	return nil
}

func (c *chooser) tooLarge(side int, atLeast bool) error {
	return &TooLargeError{Variables: len(c.vars), Order: c.plan.Order, Side: side, AtLeast: atLeast}
}

// recordFull records the size of the certificate with no reduction.
func (c *chooser) recordFull() {
	stage := Stage{Name: "full basis"}
	stage.Add(c.fullSide(len(c.vars), c.plan.Order))
	for w, g := range c.Inequalities {
		stage.Add(c.fullSide(len(c.vars), c.multiplierDegree(w, g.Support)))
	}
	c.plan.Stages = append(c.plan.Stages, stage)
}

func (c *chooser) fullSide(n, degree int) int { return Count(n, degree) * max(1, len(c.Linear)) }

// record drops the blocks that add nothing and records the size of the rest.
func (c *chooser) record(name string) {
	c.plan.Blocks = maximal(c.plan.Blocks)
	stage := Stage{Name: name}
	for _, b := range c.plan.Blocks {
		stage.Add(len(b.Monomials))
	}
	c.plan.Stages = append(c.plan.Stages, stage)
}

// Add counts a block, unless it is empty.
func (s *Stage) Add(side int) {
	if side > 0 {
		s.Monomials = min(s.Monomials+side, math.MaxInt32)
		s.Largest = min(max(s.Largest, side), math.MaxInt32)
		s.Blocks++
	}
}

// maximal drops each block that is empty or lies in another of the same weight.
func maximal(blocks []Block) []Block {
	type member struct {
		weight   int
		monomial poly.Monomial
	}
	holders := map[member][]int{}
	for k, b := range blocks {
		for _, m := range b.Monomials {
			key := member{b.Weight, m}
			holders[key] = append(holders[key], k)
		}
	}
	var kept []Block
	for k, b := range blocks {
		if len(b.Monomials) == 0 {
			continue
		}
		lists := make([][]int, len(b.Monomials))
		for i, m := range b.Monomials {
			lists[i] = holders[member{b.Weight, m}]
		}
		covers := func(other int) bool {
			if other >= k && len(blocks[other].Monomials) <= len(b.Monomials) {
				return false
			}
			return !slices.ContainsFunc(lists, func(list []int) bool { return !subset([]int{other}, list) })
		}
		if !slices.ContainsFunc(slices.MinFunc(lists, func(a, b []int) int { return len(a) - len(b) }), covers) {
			kept = append(kept, b)
		}
	}
	return kept
}

// splitBy divides each block into classes.
func (c *chooser) splitBy(class func(poly.Monomial) string) {
	var blocks []Block
	for _, b := range c.plan.Blocks {
		place := map[string]int{}
		for _, m := range b.Monomials {
			own := class(m)
			if _, seen := place[own]; !seen {
				place[own], blocks = len(blocks), append(blocks, Block{Weight: b.Weight})
			}
			blocks[place[own]].Monomials = append(blocks[place[own]].Monomials, m)
		}
	}
	c.plan.Blocks = blocks
}
