// Package cmp is what a cell gets for the standard package of that name.
package cmp

// Ordered is any type on which < is defined.
type Ordered interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr |
		~float32 | ~float64 | ~string
}

// Less reports whether x comes before y. A NaN comes before every number.
func Less[T Ordered](x, y T) bool { return x < y || (unordered(x) && !unordered(y)) }

// Compare gives -1 if x comes before y, 1 if it comes after, and 0 otherwise.
func Compare[T Ordered](x, y T) int {
	if Less(x, y) {
		return -1
	}
	if Less(y, x) {
		return 1
	}
	return 0
}

// Or gives the first of the values that is not zero, or else zero.
func Or[T comparable](values ...T) T {
	var zero T
	for _, v := range values {
		if v != zero {
			return v
		}
	}
	return zero
}

// unordered reports whether x is a NaN.
func unordered[T Ordered](x T) bool { return x != x }
