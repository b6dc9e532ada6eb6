package exact

import (
	"context"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/drive"
	"github.com/gosos-lab/gosos/sos/internal/face"
	"github.com/gosos-lab/gosos/sos/internal/standard"
)

// A search is the work on one shape and its faces.
type search struct {
	*drive.Driver
	team   *dense.Team
	solves int // that are left, in float64
	// Estimated seconds in more digits: allowed, spent, and wanted as in an [Outcome].
	seconds, spent, wanted float64
}

// find looks for a certificate of this shape or on one of its faces.
func (w *search) find(ctx context.Context, sh shape) (*identity, error) {
	const mostDigits = 256
	if sh.target.IsZero() {
		return &identity{}, nil
	}
	s, err := newSystem(ctx, sh)
	if err != nil {
		return nil, err
	}
	// The equalities alone, or the simplest choice of squares, may be enough.
	start := s.complete(ctx, nil, 1)
	if id := s.identityAt(ctx, w.team, start); id != nil || start == nil || len(s.Cones) == 0 {
		return id, nil
	}
	centring, seen := s.Centring(), []shape{sh}
	for digits := standard.Double; digits <= mostDigits && w.affords(centring, digits); digits *= 2 {
		solution, err := w.Solve(ctx, centring, "the centre of a certificate", digits)
		if err != nil || ctx.Err() != nil {
			return nil, err
		}
		c := s.Centre(solution)
		if c == nil || c.Margin < -c.Noise {
			return nil, nil
		}
		if c.X == nil {
			continue
		}
		if id := s.round(ctx, w.team, c); id != nil {
			return id, nil
		} else if c.Margin > c.Noise {
			continue
		}
		for ranges := range face.RationalRanges(ctx, s.Program, c, s.scales) {
			if smaller := sh.restrict(ranges); !slices.ContainsFunc(seen, smaller.sameBases) {
				if id, err := w.find(ctx, smaller); id != nil || err != nil {
					return id, err
				}
				seen = append(seen, smaller)
			}
		}
	}
	return nil, nil
}

// affords takes a solve from what is left, if it is there.
func (w *search) affords(p *standard.Program, digits int) bool {
	work := 0.0
	if digits > standard.Double {
		work = p.Work(digits)
	} else if w.solves--; w.solves < 0 {
		work = math.Inf(1)
	}
	if w.spent+work > w.seconds {
		w.wanted = leastWanted(w.wanted, w.spent+work)
		return false
	}
	w.spent += work
	return true
}

// leastWanted gives the less of two, where zero stands for none.
func leastWanted(a, b float64) float64 {
	if a == 0 || b == 0 {
		return a + b
	}
	return min(a, b)
}

// restrict replaces each basis by some whole combinations of it.
func (s shape) restrict(ranges []face.Range) shape {
	blocks := s.blocks
	s.blocks = nil
	for k, b := range blocks {
		combined := make([]poly.Poly, len(ranges[k]))
		for i, vector := range ranges[k] {
			for j, p := range b.basis {
				combined[i] = combined[i].Add(p.Scale(poly.IntCoef(int64(vector[j]))))
			}
		}
		if b.basis = combined; len(combined) > 0 {
			s.blocks = append(s.blocks, b)
		}
	}
	return s
}

func (s shape) sameBases(t shape) bool {
	return slices.EqualFunc(s.blocks, t.blocks, func(a, b block) bool {
		return slices.Equal(a.times, b.times) && slices.EqualFunc(a.basis, b.basis, poly.Poly.Equal)
	})
}
