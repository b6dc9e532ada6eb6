package moi

// SetKind names the type of a [Set], such as "SecondOrderCone".
type SetKind string

// A Set is a subset of Rⁿ. Other packages may define their own, together with
// bridges that rewrite them.
type Set interface {
	Kind() SetKind
	// Dimension is n: the number of outputs that a function in the set has.
	Dimension() int
}
