package sparse

import (
	"cmp"
	"slices"
)

// layout says where everything in a factor lies, and in what order it is made.
type layout struct {
	*Symbolic
	rows    lists[int32]  // of each panel, ascending
	offset  []int         // of each panel in the values of L
	entries lists[entry]  // of A, by panel
	updates lists[update] // by the panel that receives them

	subtrees []span  // independent of each other, dearest first
	trunk    []int32 // the supernodes above them, ascending
}

// entry sends a value of A to a place in a panel.
type entry struct{ from, to int }

// update says that rows [lo, hi) of the source panel are columns of another.
type update struct{ source, lo, hi int32 }

type span struct {
	first, last int32
	work        float64
}

func newLayout(s *Symbolic) layout {
	l := layout{Symbolic: s, offset: make([]int, len(s.supernodes)+1)}
	l.rows.start = make([]int, len(s.supernodes)+1)
	owner := make([]int32, s.pattern.N)
	for k, node := range s.supernodes {
		l.offset[k+1] = l.offset[k] + int(node.width)*int(node.height)
		l.rows.start[k+1] = l.rows.start[k] + int(node.height)
		for j := range node.width {
			owner[node.first+j] = int32(k)
		}
	}
	l.groupEntries(owner)
	parent := l.findRows(owner)
	l.findUpdates(owner)
	l.schedule(parent)
	return l
}

// groupEntries sorts the entries of A by panel. Their places are for now in a
// panel that has all N rows.
func (l *layout) groupEntries(owner []int32) {
	p, rank := l.pattern, inverse(l.order)
	l.entries = group(len(l.supernodes), func(add func(int32, entry)) {
		for i := range p.N {
			for k := p.Start[i]; k < p.Start[i+1]; k++ {
				a, b := rank[i], rank[p.Index[k]]
				row, col := max(a, b), min(a, b)
				add(owner[col], entry{k, int(row)*maxWidth + int(col-l.supernodes[owner[col]].first)})
			}
		}
	})
}

// findRows gives each panel the rows of its entries and of its children, and
// returns the tree of supernodes.
func (l *layout) findRows(owner []int32) (parent []int32) {
	n := len(l.supernodes)
	l.rows.items = make([]int32, l.rows.start[n])
	parent, child, sibling := filled(n, none), filled(n, none), filled(n, none)
	seen, local := filled(len(owner), none), make([]int, len(owner))
	for k, node := range l.supernodes {
		rows := l.rows.at(k)[:0]
		add := func(row int32) {
			if seen[row] != int32(k) {
				seen[row], rows = int32(k), append(rows, row)
			}
		}
		for j := range node.width {
			add(node.first + j)
		}
		for c := child[k]; c != none; c = sibling[c] {
			for _, row := range l.below(c) {
				add(row)
			}
		}
		entries := l.entries.at(k)
		for _, e := range entries {
			add(int32(e.to / maxWidth))
		}
		slices.Sort(rows[node.width:])
		for i, row := range rows {
			local[row] = i
		}
		for i, e := range entries {
			entries[i].to = local[e.to/maxWidth]*int(node.width) + e.to%maxWidth
		}
		if node.height > node.width {
			p := owner[rows[node.width]]
			parent[k], sibling[k], child[p] = p, child[p], int32(k)
		}
	}
	return parent
}

// below returns the rows of a panel under its diagonal block.
func (l *layout) below(k int32) []int32 { return l.rows.at(int(k))[l.supernodes[k].width:] }

func (l *layout) findUpdates(owner []int32) {
	l.updates = group(len(l.supernodes), func(add func(int32, update)) {
		for k, node := range l.supernodes {
			rows := l.rows.at(k)
			for lo, hi := node.width, node.width; lo < node.height; lo = hi {
				target := owner[rows[lo]]
				for hi < node.height && owner[rows[hi]] == target {
					hi++
				}
				add(target, update{int32(k), lo, hi})
			}
		}
	})
}

// schedule cuts the tree into subtrees, each for one thread, and a trunk whose
// panels are large enough to share between threads, or else form a chain.
func (l *layout) schedule(parent []int32) {
	const shares, panelCost, leastWork = 32, 2000, 1e5
	work, total := make([]float64, len(parent)), 0.0
	for k, node := range l.supernodes {
		own := panelCost + float64(node.width)*float64(node.height)*float64(node.height)
		work[k], total = work[k]+own, total+own
		if p := parent[k]; p != none {
			work[p] += work[k]
		}
	}
	limit, first := max(total/shares, leastWork), int32(0)
	for k := range int32(len(parent)) {
		switch p, last := parent[k], len(l.subtrees)-1; {
		case work[k] > limit:
			l.trunk = append(l.trunk, k)
		case p != none && work[p] <= limit:
			continue
		case last >= 0 && l.subtrees[last].last == first-1 && l.subtrees[last].work+work[k] <= limit:
			l.subtrees[last].last = k
			l.subtrees[last].work += work[k]
		default:
			l.subtrees = append(l.subtrees, span{first, k, work[k]})
		}
		first = k + 1
	}
	slices.SortStableFunc(l.subtrees, func(a, b span) int { return cmp.Compare(b.work, a.work) })
}
