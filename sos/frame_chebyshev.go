package sos

import (
	"slices"

	"github.com/gosos-lab/gosos/moi"
)

// highDegree is the degree in one variable from which powers cost the solver
// digits: on [-1, 1], xⁿ is within 2¹⁻ⁿ of a polynomial of lower degree.
const highDegree = 10

// blindDegree is the one from which a solver may not see the solution at all:
// coefficients of size 2ⁿ are ordinary for powers of degree n.
const blindDegree = 24

// highInPowers reports whether some certificate has a high degree, in a basis of
// powers that the user did not ask for. Far from the origin the powers of an unknown
// polynomial are nearly dependent much sooner.
func (p *program) highInPowers() bool {
	return slices.ContainsFunc(p.forAlls, func(f *forAll) bool {
		high := f.highestPower() >= highDegree || p.framing[f].shifted() && f.unknownUpTo(highDegree/2)
		return high && f.mayChangeBasis()
	})
}

// blindInPowers reports whether no optimum in such a basis could be trusted.
func (p *program) blindInPowers() bool {
	return p.objective.sense != moi.Feasibility && slices.ContainsFunc(p.forAlls, func(f *forAll) bool {
		return f.mayChangeBasis() && f.unknownUpTo(blindDegree)
	})
}

func (f *forAll) mayChangeBasis() bool { return !f.settings.has(optionBasis) && f.settings.cone == SOS }

// unknownUpTo reports whether f, on a bounded domain, has the degree and the decision
// variables of an unknown polynomial of degree n.
func (f *forAll) unknownUpTo(n int) bool {
	return f.highestPower() >= n && len(f.polynomial().Decisions()) >= n && f.bounded()
}

// highestPower is the greatest exponent of an indeterminate in the polynomial.
func (f *forAll) highestPower() int {
	highest := 0
	for _, column := range f.columns() {
		for _, t := range column {
			for _, x := range t.Monomial.Factors() {
				highest = max(highest, x.Exp)
			}
		}
	}
	return highest
}

// inChebyshev gives s with the Chebyshev basis.
func (s settings) inChebyshev() settings {
	s.options = append(slices.Clip(s.options), WithBasis(Chebyshev))
	s.basis, s.given = Chebyshev, s.given|optionBasis
	return s
}

// preferringChebyshev is inChebyshev for a program. It leaves alone the constraints of
// other cones than SOS, which a change of basis would change.
func (s settings) preferringChebyshev() settings {
	s.prefersChebyshev = true
	return s
}

// chebyshevFrame takes the interval of each bounded variable to [-1, 1].
func (f *forAll) chebyshevFrame() frame {
	fr, box := frame{}, f.box()
	for _, x := range f.indeterminates() {
		if i := box.Of(x); i.Bounded() && i.Lo < i.Hi {
			fr.set(x, axis{(i.Lo + i.Hi) / 2, (i.Hi - i.Lo) / 2})
		}
	}
	return fr
}
