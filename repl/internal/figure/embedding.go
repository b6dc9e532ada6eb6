package figure

import (
	"math"
	"math/rand/v2"
	"slices"
)

// distances counts the edges between each pair of vertices (Floyd and Warshall).
// Those that no path joins are taken to be a little way apart.
func (g network) distances() [][]float64 {
	n := len(g.filled)
	d := make([][]float64, n)
	for i := range d {
		d[i] = slices.Repeat([]float64{math.Inf(1)}, n)
	}
	for _, e := range g.edges {
		d[e[0]][e[1]], d[e[1]][e[0]] = 1, 1
	}
	for k := range n {
		for i := range n {
			for j := range n {
				d[i][j] = min(d[i][j], d[i][k]+d[k][j])
			}
		}
	}
	for _, row := range d {
		for j := range row {
			if !finite(row[j]) {
				row[j] = 1 + math.Sqrt(float64(n))/2
			}
		}
	}
	return d
}

// clearEnough is the distance from an edge at which a vertex plainly is not on it.
const clearEnough = 0.3

// arrange starts from a circle, and then from other orders round it until no edge
// passes near a vertex. If edges still cross, symmetry gives a clearer picture.
func (g *network) arrange() {
	const starts = 20
	distances, best := g.distances(), -1.0
	shuffler := rand.New(rand.NewPCG(1, 1))
	for start := 0; start < starts && best < clearEnough; start++ {
		at := make([]point, len(distances))
		for i := range at {
			at[i].x, at[i].y = math.Sincos(2 * math.Pi * float64(i) / float64(len(at)))
		}
		if start > 0 {
			shuffler.Shuffle(len(at), func(i, j int) { at[i], at[j] = at[j], at[i] })
		}
		majoriseStress(at, distances)
		if room := g.clearance(at); room > best {
			g.at, best = at, room
		}
	}
	if g.hasCrossing() {
		if at := g.rings(distances); at != nil {
			g.at = at
		}
	}
}

// clearance is the least distance from a vertex to an edge that does not end at it.
func (g network) clearance(at []point) float64 {
	least := math.Inf(1)
	for _, e := range g.edges {
		a, b := at[e[0]], at[e[1]]
		dx, dy := b.x-a.x, b.y-a.y
		for i, p := range at {
			if i != e[0] && i != e[1] {
				t := min(max(((p.x-a.x)*dx+(p.y-a.y)*dy)/max(dx*dx+dy*dy, 1e-18), 0), 1)
				least = min(least, math.Hypot(a.x+t*dx-p.x, a.y+t*dy-p.y))
			}
		}
	}
	return least
}

// majoriseStress moves points to about the given distances, by stress majorisation.
func majoriseStress(at []point, distances [][]float64) {
	const sweeps = 100
	for sweep := 0; sweep < sweeps && len(at) > 1; sweep++ {
		for i, p := range at {
			var sum point
			total := 0.0
			for j, q := range at {
				if j == i {
					continue
				}
				d := distances[i][j]
				weight, stretch := 1/(d*d), d/max(math.Hypot(p.x-q.x, p.y-q.y), 1e-9)
				sum = point{sum.x + weight*(q.x+stretch*(p.x-q.x)), sum.y + weight*(q.y+stretch*(p.y-q.y))}
				total += weight
			}
			at[i] = point{sum.x / total, sum.y / total}
		}
	}
}
