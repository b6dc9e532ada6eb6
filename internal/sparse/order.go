package sparse

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// The order is the approximate minimum degree of Amestoy, Davis and Duff. An
// eliminated node becomes an element, which stands for the clique that it
// leaves behind, and variables with the same neighbours merge into one.

type role uint8

const (
	variable role = iota
	element
	retired // merged, absorbed, eliminated with another, or set aside as dense
)

type node struct {
	// A variable's links are its elements, then its variables. An element's
	// links are its variables.
	links    []int32
	elements int32
	weight   int32 // original nodes in a variable
	degree   int32 // bound on the weight of a variable's neighbours; weight of an element
	waiting  int32 // neighbours of lower stage not yet eliminated
	role     role
	queued   bool

	before, after    int32 // in the list of its degree
	nextMember, tail int32 // the chain of original nodes in a variable
	nextInBucket     int32
	hash             uint32

	pivot   int32 // the last pivot whose element held this variable or met this element
	outside int32 // weight of an element's variables outside the pivot's element
	mark    int
}

type minimumDegree struct {
	graph    lists[int32]
	stage    []int8
	nodes    []node
	byDegree []int32
	lowest   int32
	buckets  []int32
	marks    int
	left     int32 // nodes still to be eliminated
	front    []int32
	order    []int32
}

// fillReducingOrder returns the nodes in the order of their elimination.
func fillReducingOrder(ctx context.Context, graph lists[int32], stage []int8) ([]int32, error) {
	n := graph.len()
	m := minimumDegree{
		graph: graph, stage: stage, nodes: make([]node, n),
		byDegree: filled(n+1, none), buckets: filled(n, none), order: make([]int32, 0, n),
	}
	crowded := m.setAsideDense()
	m.link()
	for step := 0; m.left > 0; step++ {
		if step%64 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for m.byDegree[m.lowest] == none {
			m.lowest++
		}
		m.eliminate(m.byDegree[m.lowest])
	}
	return append(m.order, crowded...), nil
}

// setAsideDense removes the nodes that would make the ordering quadratic, and
// returns them in the order in which they come last.
func (m *minimumDegree) setAsideDense() []int32 {
	var crowded []int32
	limit := int(10 * math.Sqrt(float64(len(m.nodes))))
	for i := range m.nodes {
		if len(m.graph.at(i)) > limit {
			m.nodes[i].role = retired
			crowded = append(crowded, int32(i))
		}
	}
	if m.stage != nil {
		slices.SortStableFunc(crowded, func(i, j int32) int { return cmp.Compare(m.stage[i], m.stage[j]) })
	}
	return crowded
}

func (m *minimumDegree) link() {
	storage := make([]int32, 0, len(m.graph.items))
	for i := int32(len(m.nodes)) - 1; i >= 0; i-- {
		v := &m.nodes[i]
		if v.role == retired {
			continue
		}
		for _, j := range m.graph.at(int(i)) {
			if m.nodes[j].role == variable {
				storage = append(storage, j)
				if m.stage != nil && m.stage[j] < m.stage[i] {
					v.waiting++
				}
			}
		}
		v.links, storage = storage, storage[len(storage):]
		v.weight, v.degree, v.nextMember, v.tail, v.pivot = 1, int32(len(v.links)), none, i, none
		m.left++
		m.enqueue(i)
	}
}

// enqueue makes a variable a candidate pivot, unless it still has to wait.
func (m *minimumDegree) enqueue(i int32) {
	v := &m.nodes[i]
	if v.waiting > 0 {
		return
	}
	v.queued, v.before, v.after = true, none, m.byDegree[v.degree]
	if v.after != none {
		m.nodes[v.after].before = i
	}
	m.byDegree[v.degree], m.lowest = i, min(m.lowest, v.degree)
}

func (m *minimumDegree) dequeue(v *node) {
	if !v.queued {
		return
	}
	v.queued = false
	if v.after != none {
		m.nodes[v.after].before = v.before
	}
	if v.before != none {
		m.nodes[v.before].after = v.after
	} else {
		m.byDegree[v.degree] = v.after
	}
}

// emit appends the members of a variable to the order. Those that wait for
// them are their neighbours, so they are in the front and will be queued again.
func (m *minimumDegree) emit(i int32) {
	m.left -= m.nodes[i].weight
	for ; i != none; i = m.nodes[i].nextMember {
		m.order = append(m.order, i)
		if m.stage == nil {
			continue
		}
		for _, j := range m.graph.at(int(i)) {
			if m.stage[j] > m.stage[i] {
				m.nodes[j].waiting--
			}
		}
	}
}

func (m *minimumDegree) eliminate(p int32) {
	pivot := &m.nodes[p]
	m.dequeue(pivot)
	m.emit(p)
	pivot.role = element
	m.gatherFront(p)
	m.measureElements(p)
	for _, i := range m.front {
		m.prune(i, p)
	}
	for _, i := range m.front {
		m.mergeBucket(m.nodes[i].hash)
	}
	pivot.links = slices.Clone(slices.DeleteFunc(m.front, func(i int32) bool { return m.nodes[i].role != variable }))
	pivot.degree = 0
	for _, i := range pivot.links {
		pivot.degree += m.nodes[i].weight
	}
	for _, i := range pivot.links {
		v := &m.nodes[i]
		v.degree = min(v.degree+pivot.degree, m.left) - v.weight
		m.enqueue(i)
	}
}

// gatherFront collects the variables that the pivot reaches, and absorbs the
// elements through which it reaches them.
func (m *minimumDegree) gatherFront(p int32) {
	m.front = m.front[:0]
	gather := func(variables []int32) {
		for _, i := range variables {
			if v := &m.nodes[i]; v.role == variable && v.pivot != p {
				v.pivot = p
				m.dequeue(v)
				m.front = append(m.front, i)
			}
		}
	}
	pivot := &m.nodes[p]
	for _, e := range pivot.links[:pivot.elements] {
		gather(m.nodes[e].links)
		m.nodes[e].retire()
	}
	gather(pivot.links[pivot.elements:])
}

func (v *node) retire() { v.role, v.links = retired, nil }

// measureElements sets outside for each element that meets the front.
func (m *minimumDegree) measureElements(p int32) {
	for _, i := range m.front {
		v := &m.nodes[i]
		for _, k := range v.links[:v.elements] {
			e := &m.nodes[k]
			if e.pivot != p {
				e.pivot, e.outside = p, e.degree
			}
			e.outside -= v.weight
		}
	}
}

// prune drops the links of variable i that the new element p covers, and bounds
// the weight of its neighbours outside p. With none, i is eliminated with p.
func (m *minimumDegree) prune(i, p int32) {
	v := &m.nodes[i]
	kept, degree, hash := v.links[:0], 0, uint32(0)
	for _, k := range v.links[:v.elements] {
		if e := &m.nodes[k]; e.role == element && e.outside > 0 {
			kept, degree, hash = append(kept, k), degree+int(e.outside), hash+uint32(k)
		} else {
			e.retire()
		}
	}
	elements := len(kept)
	for _, j := range v.links[v.elements:] {
		if u := &m.nodes[j]; u.role == variable && u.pivot != p {
			kept, degree, hash = append(kept, j), degree+int(u.weight), hash+uint32(j)
		}
	}
	if len(kept) == 0 && v.waiting == 0 {
		m.emit(i)
		v.retire()
		return
	}
	// There is room for p, since the link by which it reached i has gone.
	v.links, v.elements = append(kept, p), int32(elements+1)
	v.links[elements], v.links[len(kept)] = p, v.links[elements]
	v.degree = int32(min(int(v.degree), degree))
	if v.waiting == 0 {
		v.hash = hash % uint32(len(m.buckets))
		v.nextInBucket, m.buckets[v.hash] = m.buckets[v.hash], i
	}
}

// mergeBucket merges the variables of a hash bucket that have the same links.
func (m *minimumDegree) mergeBucket(hash uint32) {
	for i := m.buckets[hash]; i != none; i = m.nodes[i].nextInBucket {
		v := &m.nodes[i]
		if v.role != variable || v.nextInBucket == none {
			continue
		}
		m.marks++
		for _, k := range v.links {
			m.nodes[k].mark = m.marks
		}
		unmarked := func(k int32) bool { return m.nodes[k].mark != m.marks }
		for j := v.nextInBucket; j != none; j = m.nodes[j].nextInBucket {
			u := &m.nodes[j]
			if u.role == variable && len(u.links) == len(v.links) && !slices.ContainsFunc(u.links, unmarked) {
				m.nodes[v.tail].nextMember, v.tail = j, u.tail
				v.weight += u.weight
				u.retire()
			}
		}
	}
	m.buckets[hash] = none
}
