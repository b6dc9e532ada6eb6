package mip

import (
	"github.com/gosos-lab/gosos/mip/internal/linear"
	"github.com/gosos-lab/gosos/mip/internal/simplex"
)

// A node is the box of its parent after some changes.
type node struct {
	parent  *node
	changes []linear.Change
	bound   float64
	depth   int
	move    move          // from the parent's solution
	basis   simplex.Basis // to start from, while the node waits
}

// path gives every change between the root and n.
func (n *node) path() []linear.Change {
	var changes []linear.Change
	for ; n != nil; n = n.parent {
		changes = append(changes, n.changes...)
	}
	return changes
}

// A queue is a heap of the open nodes, least bound first. Among equals the
// shallower comes first, so that no endless branch starves the others.
type queue []*node

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(n any)   { *q = append(*q, n.(*node)) }

func (q queue) Less(i, j int) bool {
	return q[i].bound < q[j].bound || q[i].bound == q[j].bound && q[i].depth < q[j].depth
}

func (q *queue) Pop() any {
	last := len(*q) - 1
	n := (*q)[last]
	(*q)[last], *q = nil, (*q)[:last]
	return n
}
