package sos

import (
	"context"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/ring"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// centred gives the shift after which the terms of f no longer cancel, or an empty
// frame. To a solver (x - 1000)⁴ - 1 is a square, and u⁴ - 1 is not.
func (f *forAll) centred() frame {
	const clearGain, someGain = 256, 4
	box, mayShift := f.box(), f.mayShift()
	vars := f.indeterminates()
	if f.identity || slices.ContainsFunc(vars, func(x poly.Var) bool { return box.Of(x).Bounded() || !mayShift(x) }) {
		return frame{}
	}
	_, parts := f.termsByUnknown()
	shift := frame{}
	for x, c := range scale.Centre(poly.FromTerms(parts[0]), vars) {
		shift.set(x, axis{c, 1})
	}
	if len(shift) == 0 {
		return shift
	}
	sizes := scale.Balance(f.about(shift).shapes(), nil)
	near := func(x poly.Var) float64 { return math.Exp2(sizes[x]) }
	far := func(x poly.Var) float64 { return near(x) + math.Abs(shift.of(x).centre) }
	for k, terms := range parts {
		p := poly.FromTerms(terms)
		shifted, err := shift.apply(context.Background(), p)
		gain := scale.Magnitude(ring.FromPoly(p), far) / scale.Magnitude(ring.FromPoly(shifted), near)
		if k == 0 {
			gain = scale.Magnitude(varying(p), far) / scale.Magnitude(varying(shifted), near)
		}
		// What an unknown multiplies must gain too: 1, x and x² are nearly dependent about 1000.
		if err != nil || k == 0 && !(gain >= clearGain) || !shifted.Equal(p) && !(gain >= someGain) {
			return frame{}
		}
	}
	return shift
}

// varying gives p without its constant term.
func varying(p poly.Poly) ring.Poly {
	return ring.FromPoly(p.Sub(poly.Const(p.Coef(poly.Monomial{}))))
}

// about gives f with the origin of its unbounded variables at the centre of a frame.
func (f *forAll) about(fr frame) *forAll {
	if !fr.shifted() {
		return f
	}
	shift, box := frame{}, f.box()
	for x, a := range fr {
		if !box.Of(x).Bounded() {
			shift.set(x, axis{a.centre, 1})
		}
	}
	move := func(p poly.Poly) poly.Poly {
		if moved, err := shift.apply(context.Background(), p); err == nil {
			return moved
		}
		return p // the layout reports the error
	}
	moved := *f
	moved.entries, moved.settings.domain = nil, nil
	for _, e := range f.entries {
		moved.entries = append(moved.entries, entry{move(e.p), e.times})
	}
	for _, c := range f.settings.domain {
		moved.settings.domain = append(moved.settings.domain, poly.Condition{Left: move(c.Poly()), Op: poly.GE})
	}
	return &moved
}
