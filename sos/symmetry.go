package sos

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/exact"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/relax"
	"github.com/gosos-lab/gosos/sos/internal/symmetry"
)

// A Symmetry is a finite group of signed permutations of indeterminates, given by generators.
// The zero value has the identity alone.
type Symmetry struct{ generators symmetry.Group }

// String lists the first few generators.
func (s Symmetry) String() string {
	const most = 3
	var texts []string
	for _, g := range s.generators[:min(len(s.generators), most)] {
		texts = append(texts, g.String())
	}
	if more := len(s.generators) - most; more > 0 {
		texts = append(texts, fmt.Sprintf("%d more", more))
	} else if texts == nil {
		return "the identity"
	}
	return strings.Join(texts, ", ")
}

// Substitution gives the group of one generator, which replaces each of some indeterminates by its
// image: one of them, or its negative.
func Substitution(vars, images []poly.Poly) (Symmetry, error) {
	if len(vars) != len(images) {
		return Symmetry{}, fmt.Errorf("there are %s for %s", problem.Counted(len(images), "image"), problem.Counted(len(vars), "variable"))
	}
	g, err := symmetry.NewGenerator(vars, images)
	if err != nil || len(g) == 0 {
		return Symmetry{}, err
	}
	return Symmetry{symmetry.Group{g}}, nil
}

// Cyclic gives the rotations of a list of indeterminates. Several lists rotate together.
func Cyclic(lists ...[]poly.Poly) (Symmetry, error) {
	var images []poly.Poly
	for _, list := range lists {
		if len(list) == 0 {
			return Symmetry{}, errors.New("there are no variables to permute")
		}
		images = slices.Concat(images, list[1:], list[:1])
	}
	return Substitution(slices.Concat(lists...), images)
}

// Permutations gives all those of a list of indeterminates. Several lists, such as the coordinates
// of some points, are permuted alike.
func Permutations(lists ...[]poly.Poly) (Symmetry, error) {
	var pairs [][]poly.Poly
	for _, list := range lists {
		if len(list) != len(lists[0]) {
			return Symmetry{}, fmt.Errorf("lists of %d and %d variables cannot be permuted alike", len(lists[0]), len(list))
		}
		pairs = append(pairs, list[:min(len(list), 2)])
	}
	rotation, err := Cyclic(lists...)
	if err != nil || len(lists) == 0 || len(lists[0]) <= 2 {
		return rotation, err
	}
	swap, err := Cyclic(pairs...)
	return generated(swap, rotation), err
}

func generated(groups ...Symmetry) (all Symmetry) {
	for _, s := range groups {
		all.generators = append(all.generators, s.generators...)
	}
	return all
}

// WithSymmetry reduces the certificates by the group that these generate, or with none by the one
// that it finds. That loses nothing. A generator must fix the polynomial and permute the conditions of
// the domain, exactly. If it also permutes the coefficients of unknown polynomials, it must keep the
// whole program, and the solution is invariant.
//
// Without this option a group is looked for if a Gram matrix has a side over 100, and no sparsity is
// asked for. The zero Symmetry prevents that.
func WithSymmetry(groups ...Symmetry) Option {
	asked, text := problem.Symmetry{Group: generated(groups...).generators, Detect: len(groups) == 0}, "symmetry(...)"
	if asked.Detect {
		text = "symmetry()"
	}
	return Option{optionSymmetry, text, func(s *settings) error {
		s.symmetry = &asked
		return nil
	}}
}

// Invariants gives a basis of the polynomials that a group fixes, among the combinations of some
// monomials and their images: the signed sum over each orbit.
func Invariants(monomials []poly.Poly, groups ...Symmetry) ([]poly.Poly, error) {
	list, err := distinctMonomials(monomials)
	if err != nil {
		return nil, err
	}
	return generated(groups...).generators.Invariants(list)
}

// writable refuses a reduced certificate whose squares, all written out, would take hours to check.
func writable(c *relax.Certificate) error {
	const mostTerms = 500
	if c.Reduction != nil && c.UnreducedSide() > mostTerms {
		return fmt.Errorf("%w: a certificate lists every image of its squares, which have up to %d terms each here, and at most %d are allowed",
			poly.ErrTooLarge, c.UnreducedSide(), mostTerms)
	}
	return nil
}

// certifyReduced proves a claim of a slightly weaker bound by the squares of a reduced relaxation, if
// a search without the group would be slow. It may give nil.
func (g *GlobalResult) certifyReduced(ctx context.Context, c conjecture, bound *big.Rat) (*Proof, error) {
	const quickSide = 45
	r := g.relaxation
	cert, err := r.certificate(g.constraint, "proof")
	if err != nil || cert.Reduction == nil || cert.UnreducedSide() <= quickSide || g.found.Cut != nil || r.values == nil {
		return nil, nil
	}
	if err := writable(cert); err != nil {
		return nil, err
	}
	found := exact.FromPoint(ctx, cert, r.outcome.Finding.X, r.values)
	if found == nil {
		return nil, ctx.Err()
	}
	spare := c.claim().P.Sub(found.Polynomial).Coef(poly.Monomial{})
	if spare.Sign() <= 0 {
		return nil, nil
	}
	found.Polynomial, found.Terms = found.Polynomial.Add(poly.Const(spare)), append(found.Terms, certificate.Term{Weight: spare.Rat(), Square: poly.Int(1)})
	proof := c.proof(found)
	proof.Bound = bound
	return proof, nil
}
