package sparse

// eliminationTree returns the parent of each column of L: its first row below
// the diagonal. Column k is node order[k].
func eliminationTree(graph lists[int32], order []int32) []int32 {
	n, rank := len(order), inverse(order)
	parent, shortcut := filled(n, none), filled(n, none)
	for k := range int32(n) {
		for _, neighbour := range graph.at(int(order[k])) {
			for j := rank[neighbour]; j != none && j < k; {
				next := shortcut[j]
				shortcut[j] = k
				if next == none {
					parent[j] = k
				}
				j = next
			}
		}
	}
	return parent
}

// postorder renumbers the columns so that every subtree is a range that ends
// at its root. The fill stays the same.
func postorder(order, parent []int32) (newOrder, newParent []int32) {
	n := len(order)
	size := filled(n, 1)
	for j, p := range parent {
		if p != none {
			size[p] += size[j]
		}
	}
	// Each subtree takes the top of the room that its parent has left.
	place, room, top := make([]int32, n), make([]int32, n), int32(n)
	newOrder, newParent = make([]int32, n), filled(n, none)
	for j := n - 1; j >= 0; j-- {
		free := &top
		if p := parent[j]; p != none {
			free = &room[p]
			newParent[*free-1] = place[p]
		}
		place[j], room[j] = *free-1, *free-1
		*free -= size[j]
		newOrder[place[j]] = order[j]
	}
	return newOrder, newParent
}

// columnCounts returns the number of entries in each column of L, for a
// postordered tree, without forming L (Gilbert, Ng and Peyton).
//
// Row i of L is the union of the paths from the entries of row i of A up to i.
// Put +1 on each such entry, -1 where its path meets that of the one before,
// and -1 above i: the sum over the subtree of j then counts the rows through j.
func columnCounts(graph lists[int32], order, parent []int32) []int32 {
	n, rank := len(order), inverse(order)
	count, previous := make([]int32, n), filled(n, none)
	finished := filled(n, none) // a finished column points to an ancestor
	visit := func(i, j int32) {
		count[j]++
		if previous[i] != none {
			count[unfinishedAncestor(finished, previous[i])]--
		}
		previous[i] = j
	}
	for j := range int32(n) {
		visit(j, j)
		for _, neighbour := range graph.at(int(order[j])) {
			if i := rank[neighbour]; i > j {
				visit(i, j)
			}
		}
		if p := parent[j]; p != none {
			count[p] += count[j] - 1
			finished[j] = p
		}
	}
	return count
}

func unfinishedAncestor(finished []int32, j int32) int32 {
	root := j
	for finished[root] != none {
		root = finished[root]
	}
	for j != root {
		next := finished[j]
		finished[j], j = root, next
	}
	return root
}
