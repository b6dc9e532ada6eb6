package basis

import (
	"container/heap"
	"maps"
	"slices"
)

// A graph is undirected and has no loops. Vertex v has the neighbours g[v].
type graph []map[int]struct{}

func newGraph(n int) graph {
	g := make(graph, n)
	for v := range g {
		g[v] = map[int]struct{}{}
	}
	return g
}

func (g graph) join(u, v int) {
	if u != v {
		g[u][v], g[v][u] = struct{}{}, struct{}{}
	}
}

func (g graph) joinAll(vertices []int) {
	for i, u := range vertices {
		for _, v := range vertices[:i] {
			g.join(u, v)
		}
	}
}

// components gives the connected components, each sorted, by their least vertex.
func (g graph) components() [][]int {
	var out [][]int
	seen := make([]bool, len(g))
	for root := range g {
		if seen[root] {
			continue
		}
		seen[root] = true
		component := []int{root}
		for i := 0; i < len(component); i++ {
			for v := range g[component[i]] {
				if !seen[v] {
					seen[v] = true
					component = append(component, v)
				}
			}
		}
		slices.Sort(component)
		out = append(out, component)
	}
	return out
}

// eliminate gives the maximal cliques of a chordal extension of one component,
// and removes the component's edges from g. It eliminates a vertex whose
// neighbours are already joined if there is one, so a chordal graph gains no
// edge, and otherwise a vertex of least degree.
func (g graph) eliminate(component []int) [][]int {
	var cliques [][]int
	holding := map[int][]int{} // the cliques that hold each vertex
	current := make(map[int]candidate, len(component))
	var queue candidates
	offer := func(v int) {
		current[v] = candidate{v, len(g[v]), g.simplicial(v)}
		heap.Push(&queue, current[v])
	}
	for _, v := range component {
		offer(v)
	}
	for len(current) > 0 {
		next := heap.Pop(&queue).(candidate)
		v := next.vertex
		if latest, left := current[v]; !left || latest != next {
			continue
		}
		delete(current, v)
		neighbours := slices.Sorted(maps.Keys(g[v]))
		clique := append(slices.Clone(neighbours), v)
		slices.Sort(clique)
		if !slices.ContainsFunc(holding[v], func(k int) bool { return subset(clique, cliques[k]) }) {
			for _, u := range neighbours {
				holding[u] = append(holding[u], len(cliques))
			}
			cliques = append(cliques, clique)
		}
		if !next.simplicial {
			g.joinAll(neighbours)
		}
		for _, u := range neighbours {
			delete(g[u], v)
		}
		clear(g[v])
		for _, u := range neighbours {
			if current[u].simplicial && next.simplicial { // losing a neighbour keeps it so
				current[u] = candidate{u, len(g[u]), true}
				heap.Push(&queue, current[u])
			} else {
				offer(u)
			}
		}
	}
	slices.SortFunc(cliques, slices.Compare)
	return cliques
}

// simplicial reports whether the neighbours of v are all joined to each other.
func (g graph) simplicial(v int) bool {
	for a := range g[v] {
		if len(g[a]) < len(g[v]) {
			return false
		}
		for b := range g[v] {
			if _, joined := g[a][b]; !joined && a != b {
				return false
			}
		}
	}
	return true
}

// subset reports whether the sorted list a lies in the sorted list b.
func subset(a, b []int) bool {
	for _, v := range a {
		at, found := slices.BinarySearch(b, v)
		if !found {
			return false
		}
		b = b[at+1:]
	}
	return true
}

type candidate struct {
	vertex, degree int
	simplicial     bool
}

// candidates is a heap with the next vertex to eliminate on top.
type candidates []candidate

func (c candidates) Len() int      { return len(c) }
func (c candidates) Swap(i, j int) { c[i], c[j] = c[j], c[i] }
func (c *candidates) Push(x any)   { *c = append(*c, x.(candidate)) }

func (c candidates) Less(i, j int) bool {
	a, b := c[i], c[j]
	if a.simplicial != b.simplicial {
		return a.simplicial
	}
	if a.degree != b.degree {
		return a.degree < b.degree
	}
	return a.vertex < b.vertex
}

func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}
