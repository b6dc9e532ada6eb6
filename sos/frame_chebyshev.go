package sos

import "slices"

// highDegree is the degree in one variable from which powers cost the solver
// digits: on [-1, 1], xⁿ is within 2¹⁻ⁿ of a polynomial of lower degree.
const highDegree = 10

// highInPowers reports whether some certificate has a high degree, in a basis of
// powers that the user did not ask for.
func (p *program) highInPowers() bool {
	return slices.ContainsFunc(p.forAlls, func(f *forAll) bool {
		return !f.settings.has(optionBasis) && f.settings.cone == SOS && f.highestPower() >= highDegree
	})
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

// inChebyshev gives s with the Chebyshev basis for the constraints that name none.
func (s settings) inChebyshev() settings {
	s.options = append(slices.Clip(s.options), WithBasis(Chebyshev))
	s.basis, s.given = Chebyshev, s.given|optionBasis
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
