package bridges

import (
	"fmt"
	"slices"
)

// Standard gives the bridges that suit every optimizer. [Full] adds them all.
func Standard() []Bridge {
	return slices.Concat(
		functionBridges(), boxBridges(), coneBridges(), matrixBridges(), quadraticBridges(),
		disjunctionBridges(), logicBridges(), countingBridges(), schedulingBridges(),
		variableBridges(), objectiveBridges(),
	)
}

// Optional gives the bridges that are off by default: SOCtoPSD, as the way through
// the rotated cone gives a smaller matrix, and those that hide a convex cone in a
// quadratic that is not convex, which only some optimizers see through.
func Optional() []Bridge {
	return []Bridge{
		Linear("SOCtoPSD", "[t xᵀ; x tI] ⪰ 0", soc, affineIn(psd), socToPSD),
		nonConvexCone("SOCtoNonConvexQuad", "‖x‖² ≤ t² and t ≥ 0", soc, 1),
		nonConvexCone("RSOCtoNonConvexQuad", "‖x‖² ≤ 2tu and t, u ≥ 0", rsoc, 2),
	}
}

// Named finds a standard or optional bridge.
func Named(name string) (Bridge, error) {
	for _, b := range slices.Concat(Standard(), Optional()) {
		if b.Name == name {
			return b, nil
		}
	}
	return Bridge{}, fmt.Errorf("no bridge is named %q", name)
}
