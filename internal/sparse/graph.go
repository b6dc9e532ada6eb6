package sparse

// lists is a sequence of lists in one array.
type lists[T any] struct {
	start []int
	items []T
}

func (l lists[T]) len() int { return len(l.start) - 1 }

func (l lists[T]) at(i int) []T { return l.items[l.start[i]:l.start[i+1]] }

// group sorts items into n lists, keeping their order. It calls each twice,
// to count and to fill.
func group[T any](n int, each func(add func(list int32, item T))) lists[T] {
	next := make([]int, n+2)
	each(func(list int32, _ T) { next[list+2]++ })
	for i := range n {
		next[i+2] += next[i+1]
	}
	items := make([]T, next[n+1])
	each(func(list int32, item T) {
		items[next[list+1]] = item
		next[list+1]++
	})
	return lists[T]{next[:n+1], items}
}

// none stands for a missing node.
const none = -1

func filled(n int, v int32) []int32 {
	s := make([]int32, n)
	for i := range s {
		s[i] = v
	}
	return s
}

func inverse(permutation []int32) []int32 {
	inv := make([]int32, len(permutation))
	for i, p := range permutation {
		inv[p] = int32(i)
	}
	return inv
}

// adjacency lists the neighbours of each node, once each and without itself.
func (p Pattern) adjacency() lists[int32] {
	g := group(p.N, func(add func(int32, int32)) {
		for i := range int32(p.N) {
			for _, j := range p.Index[p.Start[i]:p.Start[i+1]] {
				if i != j {
					add(i, j)
					add(j, i)
				}
			}
		}
	})
	seen, kept := filled(p.N, none), g.items[:0]
	for i := range p.N {
		neighbours := g.at(i)
		g.start[i] = len(kept)
		for _, j := range neighbours {
			if seen[j] != int32(i) {
				seen[j], kept = int32(i), append(kept, j)
			}
		}
	}
	g.start[p.N] = len(kept)
	return g
}
