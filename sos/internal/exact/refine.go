package exact

import (
	"math"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
)

// refine gives the kernel of a polished solution to many digits, or nil if that
// is not needed or does not work. One irrational zero gives a single kernel vector,
// from which all its conjugates must be recognised: that takes about a dozen
// digits for each element of the basis.
//
// Q and y are kept in long numbers and the residuals are computed in them. Each
// correction still comes from the one factorisation in float64, and adds a few digits.
func (s *system) refine(team *dense.Team, x, y []float64) kernel {
	const digitsPerElement, mostDigits, mostSteps = 12, 250, 150
	p := s.newPolisher(team, x, y)
	if !(p.evaluate() < 1e-10) || !p.linearise(leastEpsilon) {
		return nil
	}
	null, digits := vectorsOf(p.spectra, func(v float64) bool { return v < 0 }), 0
	for k, sp := range p.spectra {
		if len(null[k]) > 0 {
			digits = min(max(digits, digitsPerElement*len(sp.values)/len(null[k])), mostDigits)
		}
	}
	r := refiner{polisher: p, precision: uint(4*digits + 64)}
	r.longX, r.longY = bigFloats(p.x, r.precision), bigFloats(p.y, r.precision)
	size := r.residuals()
	for step := 0; step < mostSteps && size > math.Pow10(-digits) && team.Err() == nil; step++ {
		last := size
		if !r.correct() {
			return nil
		}
		if size = r.residuals(); step > 2 && !(size < last/2) {
			break
		}
	}
	if !(size < 1e-20) {
		return nil
	}
	// Y maps the rough kernel into its own range, which is the exact one.
	for k, moments := range r.longMoments {
		for i, v := range null[k] {
			null[k][i] = r.apply(moments, v)
			shrink := big.NewFloat(-1 / p.spectra[k].values[i])
			for _, entry := range null[k][i] {
				entry.Mul(entry, shrink).SetPrec(min(r.precision, uint(-math.Log2(max(size, 1e-300)))))
			}
		}
	}
	return null
}

type refiner struct {
	*polisher
	precision    uint
	longX, longY []*big.Float
	longMoments  [][][]*big.Float
	// clash is the change to each Q that, with one to Y, makes QY zero.
	clash []dense.Matrix
}

func bigFloats(values []float64, precision uint) []*big.Float {
	out := make([]*big.Float, len(values))
	for i, v := range values {
		out[i] = new(big.Float).SetPrec(precision).SetFloat64(v)
	}
	return out
}

func (r *refiner) zero() *big.Float { return new(big.Float).SetPrec(r.precision) }

func (r *refiner) entry(c column, k int) *big.Float {
	v := r.zero().SetInt(c.whole[k].Value)
	return v.Mul(v, big.NewFloat(1/c.divisor))
}

func (r *refiner) apply(m [][]*big.Float, v []*big.Float) []*big.Float {
	out, product := make([]*big.Float, len(m)), r.zero()
	for i, row := range m {
		out[i] = r.zero()
		for j, entry := range row {
			out[i].Add(out[i], product.Mul(entry, v[j]))
		}
	}
	return out
}

func (r *refiner) longMatrices() [][][]*big.Float {
	out := make([][][]*big.Float, len(r.blocks))
	for k, b := range r.blocks {
		for range b.basis {
			out[k] = append(out[k], make([]*big.Float, len(b.basis)))
		}
	}
	return out
}

// residuals sets those of the polisher, and gives the largest.
func (r *refiner) residuals() float64 {
	grams, shortfall := r.longMatrices(), bigFloats(make([]float64, len(r.longY)), r.precision)
	r.longMoments = r.longMatrices()
	for k, e := range r.right.whole {
		shortfall[e.Row] = r.entry(r.right, k)
	}
	for j, c := range r.columns {
		moment := r.zero()
		for k, e := range c.whole {
			entry := r.entry(c, k)
			moment.Add(moment, r.zero().Mul(entry, r.longY[e.Row]))
			shortfall[e.Row].Sub(shortfall[e.Row], entry.Mul(entry, r.longX[j]))
		}
		if c.block < 0 {
			r.free[j], _ = moment.Float64()
			continue
		}
		moment.Mul(moment, big.NewFloat(1/c.count()))
		grams[c.block][c.i][c.j], grams[c.block][c.j][c.i] = r.longX[j], r.longX[j]
		r.longMoments[c.block][c.i][c.j], r.longMoments[c.block][c.j][c.i] = moment, moment
	}
	for i, v := range shortfall {
		r.primal[i], _ = v.Float64()
	}
	r.clash = make([]dense.Matrix, len(grams))
	all := slices.Clone(r.free)
	for k, q := range grams {
		r.clash[k], r.dual[k] = r.complement(k, q)
		all = append(all, r.dual[k].Data...)
	}
	for _, c := range r.columns[len(r.multiples):] {
		c.addTo(r.primal, -r.clash[c.block].At(c.i, c.j))
	}
	all = append(all, r.primal...)
	return max(slices.Max(all), -slices.Min(all))
}

// complement gives the changes, to first order, that make QY zero when the first
// is added to Q and the second is taken from Y.
func (r *refiner) complement(k int, q [][]*big.Float) (toQ, fromY dense.Matrix) {
	sp, n := r.spectra[k], len(q)
	product := dense.New(n, n)
	for j, column := range r.longMoments[k] {
		for i, v := range r.apply(q, column) {
			product.Row(i)[j], _ = v.Float64()
		}
	}
	product = r.rotate(dense.NoTrans, sp.vectors, product)
	toQ, fromY = dense.New(n, n), dense.New(n, n)
	for i, a := range sp.values { // ascending, so the kernel comes first
		for j, b := range sp.values[:i+1] {
			share := (product.At(i, j) + product.At(j, i)) / (math.Abs(a) + math.Abs(b))
			if b < 0 {
				toQ.Set(i, j, -share)
			}
			if a >= 0 {
				fromY.Set(i, j, share)
			}
		}
	}
	toQ.MirrorLower()
	fromY.MirrorLower()
	return r.rotate(dense.Trans, sp.vectors, toQ), r.rotate(dense.Trans, sp.vectors, fromY)
}

// correct takes one step, and reports whether it was finite.
func (r *refiner) correct() bool {
	dy, dx, dw := r.direction()
	for k, w := range dw {
		dense.Axpy(1, r.filter(k, w, spectrum.slope).Data, r.clash[k].Data)
	}
	for _, c := range r.columns[len(dx):] {
		dx = append(dx, r.clash[c.block].At(c.i, c.j))
	}
	changes := slices.Concat(dx, dy)
	if !(dense.Dot(changes, changes) < 1) {
		return false
	}
	for i, v := range slices.Concat(r.longX, r.longY) {
		v.Add(v, big.NewFloat(changes[i]))
	}
	return true
}
