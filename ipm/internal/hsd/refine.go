package hsd

import (
	"math"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/ipm/internal/conic"
)

var (
	// A direction may miss its equations by this share of the current residuals.
	directionError = Tune("dir", 1e-2)
	// predictorSlack is how much rougher the predictor may be.
	predictorSlack = Tune("pslack", 10)
	// krylovSteps bounds the steps of one round of refinement.
	krylovSteps = int(Tune("kry", 10))
	rounds      = int(Tune("rounds", 2))
)

// krylov is the memory of the refinement, allocated when first needed.
type krylov struct {
	weights    [3]float64 // of the three parts of a residual
	correction *point
	// Each search vector is an unknown, and its image is the weighted residual that
	// it removes. The images are orthonormal.
	search, images [][]float64
	trial          []float64
}

// refine corrects d against the true equations, and returns its new θ. Corrections
// are added to d and not to its unknown, since expanding a large unknown is itself
// a source of error.
func (n *newton) refine(d *point, eta, theta float64, final bool) float64 {
	n.chooseWeights(final)
	n.measure(n.residual, d.x, d.y, eta, theta)
	miss := n.weigh(n.residual, false)
	n.e0 = miss
	for round := 0; round < rounds && miss > 1; round++ {
		if n.correction == nil {
			n.correction, n.trial = newPoint(n.cones, len(n.b)), make([]float64, len(n.residual))
		}
		n.minimiseResidual()
		c := n.correction
		dTheta := n.expand(c, n.unknown, 0, 0, false)
		for j := range n.entries {
			n.entries[j] = d.x[j] + c.x[j]
		}
		dy := n.unknown[:len(d.y)]
		dense.Axpy(1, d.y, dy)
		n.measure(n.residual, n.entries, dy, eta, theta+dTheta)
		before := miss
		if miss = n.weigh(n.residual, false); !(miss < before) {
			break
		}
		d.add(1, c)
		theta += dTheta
		if miss > before/4 {
			break
		}
	}
	n.e1 = miss
	return theta
}

// chooseWeights makes 1 the norm of an acceptable residual.
func (n *newton) chooseWeights(final bool) {
	share := directionError
	if !final {
		share *= predictorSlack
	}
	z := n.z
	allowed := func(residual, multipliers []float64) float64 {
		// An error that is small beside the residual is harmless, and so is one that
		// could change neither the gap nor the verdict.
		harmless := min(n.gap/(z.tau+norm(multipliers)), z.tau*min(n.Tolerance, n.bestError))
		return share * max(norm(residual), harmless)
	}
	n.weights = [3]float64{
		1 / allowed(n.primalResidual, z.y),
		1 / allowed(n.dualResidual, z.x[:n.free]),
		1 / (share * n.gap),
	}
}

// weigh multiplies a residual by the weights, or undoes that, and gives its norm.
func (n *newton) weigh(v []float64, undo bool) float64 {
	rows, free, _ := n.split(v)
	for k, part := range [3][]float64{rows, free, v[len(v)-1:]} {
		if undo {
			dense.Scale(1/n.weights[k], part)
		} else {
			dense.Scale(n.weights[k], part)
		}
	}
	return norm(v)
}

// minimiseResidual sets n.unknown to remove the weighted n.residual, by generalised
// conjugate residuals with the factor as the preconditioner.
func (n *newton) minimiseResidual() {
	clear(n.unknown)
	c := &point{x: n.entries, y: n.correction.y, s: n.correction.s}
	for k := 0; k < krylovSteps && norm(n.residual) > 0.3 && n.team.Err() == nil; k++ {
		if k == len(n.search) {
			n.search = append(n.search, make([]float64, len(n.residual)))
			n.images = append(n.images, make([]float64, len(n.residual)))
		}
		n.count++
		search, image := n.search[k], n.images[k]
		copy(search, n.residual)
		n.weigh(search, true)
		n.solve(search)
		n.measure(image, c.x, c.y, 0, n.expand(c, search, 0, 0, false))
		dense.Scale(-1, image)
		size := n.weigh(image, false)
		for j := range k {
			overlap := dot(n.images[j], image)
			dense.Axpy(-overlap, n.images[j], image)
			dense.Axpy(-overlap, n.search[j], search)
		}
		length := norm(image)
		if !(length > 1e-10*size) {
			return
		}
		dense.Scale(1/length, image)
		dense.Scale(1/length, search)
		gain := dot(image, n.residual)
		dense.Axpy(gain, search, n.unknown)
		dense.Axpy(-gain, image, n.residual)
	}
}

func norm(v []float64) float64 { return math.Sqrt(dot(v, v)) }

var _ = conic.MaxNorm
