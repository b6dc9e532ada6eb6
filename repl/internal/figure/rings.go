package figure

import (
	"math"
	"slices"
)

// rings draws a graph on concentric circles if it has a rotational symmetry, which is
// how Petersen's graph, prisms and circulants are known. It gives nil if there is no
// such drawing in which the edges keep clear of the vertices.
func (g network) rings(distances [][]float64) (best []point) {
	least := math.Inf(1)
	for _, orbits := range rotations(distances) {
		for range orbits {
			orbits = append(orbits[1:], orbits[0]) // each is outermost in turn
			at := g.onCircles(orbits)
			if length := g.length(at); length < least-1e-9 && g.clearance(at) >= clearEnough/2 {
				best, least = at, length
			}
		}
	}
	return best
}

// rotations gives automorphisms as their orbits, which are few and of one length, the
// greatest that a bounded search finds.
func rotations(distances [][]float64) (found [][][]int) {
	const mostVertices, mostRings, mostFound = 40, 3, 24
	n, budget := len(distances), 200_000
	image := make([]int, 0, n)
	var extend func()
	extend = func() {
		v := len(image)
		if v == n {
			switch orbits := equalOrbits(image); {
			case orbits == nil || len(orbits) > mostRings || len(orbits[0]) < 3:
			case found == nil || len(orbits) < len(found[0]):
				found = [][][]int{orbits}
			case len(orbits) == len(found[0]) && len(found) < mostFound:
				found = append(found, orbits)
			}
			return
		}
		for w := 0; w < n && budget > 0; w++ {
			budget--
			keeps := w != v
			for u := 0; u < v && keeps; u++ {
				keeps = image[u] != w && distances[u][v] == distances[image[u]][w]
			}
			if keeps {
				image = append(image, w)
				extend()
				image = image[:v]
			}
		}
	}
	if n <= mostVertices {
		extend()
	}
	return found
}

// equalOrbits gives the cycles of a permutation, or nil if their lengths differ.
func equalOrbits(image []int) (orbits [][]int) {
	seen := make([]bool, len(image))
	for start := range image {
		var orbit []int
		for v := start; !seen[v]; v = image[v] {
			orbit, seen[v] = append(orbit, v), true
		}
		if orbit != nil {
			if orbits = append(orbits, orbit); len(orbit) != len(orbits[0]) {
				return nil
			}
		}
	}
	return orbits
}

// onCircles puts each orbit inside the last, turned so that the edges are shortest.
func (g network) onCircles(orbits [][]int) []point {
	k := len(orbits[0])
	at := slices.Repeat([]point{{math.NaN(), math.NaN()}}, k*len(orbits))
	for ring, orbit := range orbits {
		radius := max(1.5, float64(k*len(orbits))/10) * float64(len(orbits)-ring) / float64(len(orbits))
		place := func(halfSteps int) float64 {
			for i, v := range orbit {
				sin, cos := math.Sincos(math.Pi * float64(2*i+halfSteps) / float64(k))
				at[v] = point{radius * sin, radius * cos}
			}
			return g.length(at)
		}
		best, least := 0, place(0)
		for turn := 1; turn < 2*k; turn++ {
			if length := place(turn); length < least-1e-9 {
				best, least = turn, length
			}
		}
		place(best)
	}
	return at
}

// length adds up the edges whose ends have been placed.
func (g network) length(at []point) (total float64) {
	for _, e := range g.edges {
		if d := math.Hypot(at[e[0]].x-at[e[1]].x, at[e[0]].y-at[e[1]].y); !math.IsNaN(d) {
			total += d
		}
	}
	return total
}

// hasCrossing reports whether two edges cross.
func (g network) hasCrossing() bool {
	separates := func(e, f [2]int) bool {
		a, b := g.at[e[0]], g.at[e[1]]
		side := func(p point) float64 { return (b.x-a.x)*(p.y-a.y) - (b.y-a.y)*(p.x-a.x) }
		return side(g.at[f[0]])*side(g.at[f[1]]) < -1e-9
	}
	for i, e := range g.edges {
		if slices.ContainsFunc(g.edges[:i], func(f [2]int) bool { return separates(e, f) && separates(f, e) }) {
			return true
		}
	}
	return false
}
