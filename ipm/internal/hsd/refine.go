package hsd

import (
	"math"

	"github.com/gosos-lab/gosos/internal/dense"
)

const (
	// A direction may miss its equations by this share of the current residuals.
	directionError = 1e-2
	// predictorSlack is how much rougher the predictor may be.
	predictorSlack = 10
	// krylovSteps bounds the steps of one round of refinement.
	krylovSteps    = 20
	krylovPatience = 4
)

// krylovWords bounds the memory of the corrections that are remembered.
const krylovWords = 1 << 21

// krylov is the memory of the refinement, which grows when first needed.
type krylov struct {
	weights     [3]float64 // of the three parts of a residual
	corrections []correction
}

// A correction is a change of direction, with θ in place of τ, and the weighted
// residual that it removes.
type correction struct {
	*point
	image []float64
}

// refine corrects d, whose τ holds θ, against the true equations. The method is
// generalised conjugate residuals, with the factor as the preconditioner. It combines
// whole directions and not unknowns, because expanding an unknown rounds: this way
// each step also mends the rounding of those before.
func (n *newton) refine(d *point, right rightSide) {
	n.chooseWeights(right.withTarget)
	n.measure(n.residual, d.x, d.y, d.tau, right)
	miss := n.weigh(n.residual, false)
	if miss > 1 {
		n.cones.SetCareful(true) // rounding has begun to show
	}
	window := max(2, krylovWords/max(1, len(d.x)))
	for k, idle := 0, 0; miss > 1 && k < krylovSteps && idle < krylovPatience && n.team.Err() == nil; k++ {
		if k%window == len(n.corrections) {
			n.corrections = append(n.corrections, correction{newPoint(n.cones, len(n.b)), make([]float64, len(n.residual))})
		}
		c := n.corrections[k%window]
		if !n.search(c, n.corrections[:k%window]) {
			break
		}
		d.add(dot(c.image, n.residual), c.point)
		n.measure(n.residual, d.x, d.y, d.tau, right)
		before := miss
		if miss, idle = n.weigh(n.residual, false), idle+1; miss < 0.8*before {
			idle = 0
		}
	}
}

// search sets c to the factor's correction for the residual, made orthonormal to
// the earlier ones in its image. It reports false if nothing new is left.
func (n *newton) search(c correction, earlier []correction) bool {
	copy(n.unknown, n.residual)
	n.weigh(n.unknown, true)
	n.solve(n.unknown)
	n.expand(c.point, n.unknown, rightSide{})
	n.measure(c.image, c.x, c.y, c.tau, rightSide{})
	dense.Scale(-1, c.image)
	size := n.weigh(c.image, false)
	for _, e := range earlier {
		overlap := dot(e.image, c.image)
		dense.Axpy(-overlap, e.image, c.image)
		c.add(-overlap, e.point)
	}
	length := norm(c.image)
	dense.Scale(1/length, c.image)
	c.scale(1 / length)
	return length > 1e-10*size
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

func norm(v []float64) float64 { return math.Sqrt(dot(v, v)) }
