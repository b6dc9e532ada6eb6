// Package slices is what a cell gets for the standard package of that name. It
// leaves what it can to append, copy and package sort, which run compiled.
package slices

import (
	"cmp"
	"iter"
	"sort"
)

// IndexFunc gives the first index whose element satisfies f, or -1.
func IndexFunc[S ~[]E, E any](s S, f func(E) bool) int {
	for i, e := range s {
		if f(e) {
			return i
		}
	}
	return -1
}

// Index gives the first index of v in s, or -1.
func Index[S ~[]E, E comparable](s S, v E) int {
	for i, e := range s {
		if e == v {
			return i
		}
	}
	return -1
}

// Contains reports whether v is in s.
func Contains[S ~[]E, E comparable](s S, v E) bool { return Index(s, v) != -1 }

// ContainsFunc reports whether some element satisfies f.
func ContainsFunc[S ~[]E, E any](s S, f func(E) bool) bool { return IndexFunc(s, f) != -1 }

// Equal reports whether a and b have the same elements in the same order.
func Equal[S ~[]E, E comparable](a, b S) bool {
	return EqualFunc(a, b, func(x, y E) bool { return x == y })
}

// EqualFunc is Equal, with eq to compare the elements.
func EqualFunc[S1 ~[]E1, S2 ~[]E2, E1, E2 any](a S1, b S2, eq func(E1, E2) bool) bool {
	same := len(a) == len(b)
	for i := 0; same && i < len(a); i++ {
		same = eq(a[i], b[i])
	}
	return same
}

// Compare gives -1, 0 or 1 as a comes before, with or after b in a dictionary.
func Compare[S ~[]E, E cmp.Ordered](a, b S) int { return CompareFunc(a, b, cmp.Compare[E]) }

// CompareFunc is Compare, with compare to order the elements.
func CompareFunc[S1 ~[]E1, S2 ~[]E2, E1, E2 any](a S1, b S2, compare func(E1, E2) int) int {
	for i := 0; i < len(a) && i < len(b); i++ {
		if c := compare(a[i], b[i]); c != 0 {
			return c
		}
	}
	return cmp.Compare(len(a), len(b))
}

// Clone gives a shallow copy of s, which is nil if s is.
func Clone[S ~[]E, E any](s S) S {
	if s == nil {
		return nil
	}
	return append(S{}, s...)
}

// Clip gives s without spare capacity.
func Clip[S ~[]E, E any](s S) S {
	n := len(s)
	return s[:n:n]
}

// Grow gives s with room for n more elements.
func Grow[S ~[]E, E any](s S, n int) S {
	if n < 0 {
		panic("cannot be negative")
	}
	return append(s[:cap(s)], make(S, max(0, len(s)+n-cap(s)))...)[:len(s)]
}

// Concat gives a new slice with the elements of all the parts.
func Concat[S ~[]E, E any](parts ...S) S {
	var whole S
	for _, part := range parts {
		whole = append(whole, part...)
	}
	return whole
}

// Repeat gives a new slice with count copies of s.
func Repeat[S ~[]E, E any](s S, count int) S {
	if count < 0 {
		panic("cannot be negative")
	}
	whole := make(S, len(s)*count)
	for filled := copy(whole, s); filled < len(whole); filled *= 2 {
		copy(whole[filled:], whole[:filled])
	}
	return whole
}

// Replace puts the values in place of s[i:j], and gives the changed slice.
func Replace[S ~[]E, E any](s S, i, j int, values ...E) S {
	_ = s[i:j]
	rest := append(Clone(values), s[j:]...)
	return shrink(s, append(s[:i], rest...))
}

// shrink zeroes what lies in s beyond kept, which has replaced it, and gives kept.
func shrink[S ~[]E, E any](s, kept S) S {
	if len(kept) < len(s) {
		clear(s[len(kept):])
	}
	return kept
}

// Insert puts the values before s[i], and gives the changed slice.
func Insert[S ~[]E, E any](s S, i int, values ...E) S {
	_ = s[i:]
	return Replace(s, i, i, values...)
}

// Delete removes s[i:j], and gives the changed slice.
func Delete[S ~[]E, E any](s S, i, j int) S {
	_ = s[i:j:len(s)]
	return shrink(s, append(s[:i], s[j:]...))
}

// DeleteFunc removes the elements for which unwanted is true, and gives the changed slice.
func DeleteFunc[S ~[]E, E any](s S, unwanted func(E) bool) S {
	kept := s[:0]
	for _, e := range s {
		if !unwanted(e) {
			kept = append(kept, e)
		}
	}
	return shrink(s, kept)
}

// Compact keeps the first of each run of equal elements, and gives the changed slice.
func Compact[S ~[]E, E comparable](s S) S {
	return CompactFunc(s, func(x, y E) bool { return x == y })
}

// CompactFunc is Compact, with eq to compare each element with the one before it.
func CompactFunc[S ~[]E, E any](s S, eq func(E, E) bool) S {
	kept := s[:0]
	var previous E
	for i, e := range s {
		if i == 0 || !eq(e, previous) {
			kept = append(kept, e)
		}
		previous = e
	}
	return shrink(s, kept)
}

// Reverse reverses s in place.
func Reverse[S ~[]E, E any](s S) {
	last := len(s) - 1
	for i := 0; 2*i < last; i++ {
		s[i], s[last-i] = s[last-i], s[i]
	}
}

// Min gives the least element. It panics if there is none.
func Min[S ~[]E, E cmp.Ordered](s S) E {
	return fold("Min", s, func(best, e E) E { return min(best, e) })
}

// Max gives the greatest element. It panics if there is none.
func Max[S ~[]E, E cmp.Ordered](s S) E {
	return fold("Max", s, func(best, e E) E { return max(best, e) })
}

// MinFunc gives the first element that is least by compare. It panics if there is none.
func MinFunc[S ~[]E, E any](s S, compare func(a, b E) int) E {
	return fold("MinFunc", s, func(best, e E) E {
		if compare(e, best) < 0 {
			return e
		}
		return best
	})
}

// MaxFunc gives the first element that is greatest by compare. It panics if there is none.
func MaxFunc[S ~[]E, E any](s S, compare func(a, b E) int) E {
	return fold("MaxFunc", s, func(best, e E) E {
		if compare(e, best) > 0 {
			return e
		}
		return best
	})
}

func fold[S ~[]E, E any](caller string, s S, better func(best, e E) E) E {
	if len(s) == 0 {
		panic("slices." + caller + ": empty list")
	}
	best := s[0]
	for _, e := range s[1:] {
		best = better(best, e)
	}
	return best
}

// Sort puts s in increasing order.
func Sort[S ~[]E, E cmp.Ordered](s S) {
	switch plain := any([]E(s)).(type) {
	case []int:
		sort.Ints(plain)
	case []float64:
		sort.Float64s(plain)
	case []string:
		sort.Strings(plain)
	default:
		sort.Slice(s, func(i, j int) bool { return cmp.Less(s[i], s[j]) })
	}
}

// SortFunc sorts s by compare, which is negative when a comes before b.
func SortFunc[S ~[]E, E any](s S, compare func(a, b E) int) {
	sort.Slice(s, func(i, j int) bool { return compare(s[i], s[j]) < 0 })
}

// SortStableFunc is SortFunc, but keeps equal elements in their order.
func SortStableFunc[S ~[]E, E any](s S, compare func(a, b E) int) {
	sort.SliceStable(s, func(i, j int) bool { return compare(s[i], s[j]) < 0 })
}

// IsSorted reports whether s is in increasing order.
func IsSorted[S ~[]E, E cmp.Ordered](s S) bool { return IsSortedFunc(s, cmp.Compare[E]) }

// IsSortedFunc reports whether s is in increasing order by compare.
func IsSortedFunc[S ~[]E, E any](s S, compare func(a, b E) int) bool {
	for i := 1; i < len(s); i++ {
		if compare(s[i], s[i-1]) < 0 {
			return false
		}
	}
	return true
}

// BinarySearch gives the first place for target in the sorted s, and whether it is there.
func BinarySearch[S ~[]E, E cmp.Ordered](s S, target E) (int, bool) {
	return BinarySearchFunc(s, target, cmp.Compare[E])
}

// BinarySearchFunc is BinarySearch, with compare to order an element and the target.
func BinarySearchFunc[S ~[]E, E, T any](s S, target T, compare func(E, T) int) (int, bool) {
	at := sort.Search(len(s), func(i int) bool { return compare(s[i], target) >= 0 })
	return at, at < len(s) && compare(s[at], target) == 0
}

// All iterates over the indexes of s with their elements.
func All[S ~[]E, E any](s S) iter.Seq2[int, E] {
	return func(yield func(int, E) bool) {
		for i := 0; i < len(s) && yield(i, s[i]); {
			i++
		}
	}
}

// Backward iterates over the indexes of s with their elements, from the last.
func Backward[S ~[]E, E any](s S) iter.Seq2[int, E] {
	return func(yield func(int, E) bool) {
		for i := len(s) - 1; i >= 0 && yield(i, s[i]); {
			i--
		}
	}
}

// Values iterates over the elements of s.
func Values[S ~[]E, E any](s S) iter.Seq[E] {
	return func(yield func(E) bool) {
		All(s)(func(_ int, e E) bool { return yield(e) })
	}
}

// Chunk iterates over consecutive pieces of s of length n. The last may be shorter.
func Chunk[S ~[]E, E any](s S, n int) iter.Seq[S] {
	if n < 1 {
		panic("cannot be less than 1")
	}
	return func(yield func(S) bool) {
		for rest := s; len(rest) > 0; {
			size := min(n, len(rest))
			if !yield(rest[:size:size]) {
				break
			}
			rest = rest[size:]
		}
	}
}

// AppendSeq appends the values of seq to s.
func AppendSeq[S ~[]E, E any](s S, seq iter.Seq[E]) S {
	seq(func(e E) bool {
		s = append(s, e)
		return true
	})
	return s
}

// Collect gives the values of seq as a slice.
func Collect[E any](seq iter.Seq[E]) []E {
	var none []E
	return AppendSeq(none, seq)
}

// Sorted gives the values of seq in increasing order.
func Sorted[E cmp.Ordered](seq iter.Seq[E]) []E {
	values := Collect(seq)
	Sort(values)
	return values
}

// SortedFunc gives the values of seq, sorted as by SortFunc.
func SortedFunc[E any](seq iter.Seq[E], compare func(E, E) int) []E {
	values := Collect(seq)
	SortFunc(values, compare)
	return values
}

// SortedStableFunc gives the values of seq, sorted as by SortStableFunc.
func SortedStableFunc[E any](seq iter.Seq[E], compare func(E, E) int) []E {
	values := Collect(seq)
	SortStableFunc(values, compare)
	return values
}
