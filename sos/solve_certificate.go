package sos

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/gram"
	"github.com/gosos-lab/gosos/sos/internal/ring"
)

// A certificate is what a solve says about one for-all constraint, in the frame of
// its layout and divided by its divisor.
type certificate struct {
	placedForAll
	// The primal side is nil if the solver gave no point.
	target      []float64      // the coefficients of the polynomial
	grams       []dense.Matrix // positive semidefinite
	multipliers []float64
	residual    []float64 // target less the certificate
	// moments is the dual value of each row in the model, or nil.
	moments []float64

	// squares gives the certificate as clean squares, and their relative residual.
	squares     func() (gram.Sum, float64)
	signChanges func() [][]poly.Var
}

// readCertificate multiplies out the solver's witness at the point x, which may be nil.
func readCertificate(team *dense.Team, p placedForAll, x []float64, solution *moi.Result) (*certificate, error) {
	c := &certificate{placedForAll: p}
	c.signChanges = sync.OnceValue(func() [][]poly.Var { return basis.SignChanges(c.problem) })
	if solution.Duals != nil {
		c.moments = solution.Duals[p.index]
	}
	if x == nil {
		return c, nil
	}
	witness := solution.Witnesses[p.index]
	if len(witness) != len(c.linear.Blocks)+1 {
		return nil, errors.New("the optimizer gave a point but no Gram matrices")
	}
	for k, b := range c.linear.Blocks {
		c.grams = append(c.grams, gram.Truncate(team, gram.Unpack(b.Side(), witness[k]), 0))
	}
	c.target, c.multipliers = c.function.Eval(x), witness[len(c.grams)]
	c.residual = c.linear.Residual(c.target, c.grams, c.multipliers)
	c.squares = sync.OnceValues(c.cleanSquares)
	return c, nil
}

// size is what residuals are relative to. The data of the constraint have size 1.
func (c *certificate) size() float64 { return max(1, gram.Norm(c.target)) }

// relativeResidual is the largest coefficient of the residual, against c.size.
func (c *certificate) relativeResidual() float64 { return gram.Norm(c.residual) / c.size() }

// overlooked finds a given coefficient that the certificate matches only because
// it is small. Far from the origin such a term can outweigh all the others.
func (c *certificate) overlooked(grams []dense.Matrix, multipliers, residual []float64, relative float64) (row int, found bool) {
	var reach []float64
	for row, f := range c.function {
		if f.Constant == 0 || len(c.unknownsOf(row)) > 0 || math.Abs(residual[row]) <= relative*math.Abs(f.Constant) {
			continue
		}
		if reach == nil {
			reach = c.linear.Reach(grams, multipliers)
		}
		if math.Abs(residual[row]) > relative*reach[row] {
			return row, true
		}
	}
	return 0, false
}

// cleaner gives the tool that turns the matrices of c into squares that add up to target.
func (c *certificate) cleaner(team *dense.Team, target []float64, work float64) gram.Cleaner {
	return gram.Cleaner{Map: c.linear, Team: team, Factor: factoring(c.source.settings.cone), Target: target, Work: work}
}

// factoring gives the way to write a matrix of the cone as squares of the cone.
func factoring(cone Cone) gram.Factoring {
	switch cone {
	case DSOS:
		return gram.Dominant
	case SDSOS:
		return gram.ScaledDominant
	}
	return gram.Semidefinite
}

// cleaningWork bounds a step of repair that is only for looks. It needs no context.
const cleaningWork = 2e8

// cleanSquares may give up a little of the solver's accuracy for fewer terms.
func (c *certificate) cleanSquares() (gram.Sum, float64) {
	team := dense.NewTeam(context.Background(), 1)
	defer team.Close()
	goal := max(2*gram.Norm(c.residual), 2*defaultTolerance*c.size())
	cleaner := c.cleaner(team, c.target, cleaningWork)
	// Undoing a shift, or a Chebyshev basis, magnifies all of the residual but its
	// constant term. So the residual is gathered there, if it can be.
	const share, mostRows = 1e-7, 300
	magnified := c.frame.shifted() || c.source.settings.basis == Chebyshev
	if row, found := c.linear.Rows.Find(poly.Monomial{}); found && magnified && len(c.target) <= mostRows {
		gatherer := cleaner
		gatherer.Weights = slices.Repeat([]float64{1}, len(c.target))
		gatherer.Weights[row] = share
		sum, _ := gatherer.Clean(c.grams, c.multipliers, share*goal)
		if residual := gram.Norm(c.linear.Residual(c.target, c.linear.Matrices(sum), sum.Multipliers)); residual <= goal {
			return sum, residual / c.size()
		}
	}
	sum, residual := cleaner.Clean(c.grams, c.multipliers, goal)
	return sum, residual / c.size()
}

// moment gives the dual value of a basis element of the frame. One that is odd
// under a symmetry of the constraint is zero.
func (c *certificate) moment(m poly.Monomial) (value float64, known bool) {
	t := c.linear.Ring.Quotient.Reduce(ring.Term{Coef: 1, Monomial: m})
	if c.moments == nil || t.Coef == 0 {
		return 0, c.moments != nil
	}
	if row, found := c.linear.Rows.Find(t.Monomial); found {
		return t.Coef * c.moments[row], true
	}
	return 0, slices.ContainsFunc(c.signChanges(), func(negated []poly.Var) bool {
		degree := 0
		for _, x := range negated {
			degree += m.Exponent(x)
		}
		return degree%2 == 1
	})
}
