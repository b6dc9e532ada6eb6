package moi

import "slices"

// SOS1 is the vectors with at most one nonzero entry. Weights orders the entries.
type SOS1 struct{ Weights []float64 }

// SOS2 is the vectors with at most two nonzero entries, which must be neighbours
// in the order of Weights.
type SOS2 struct{ Weights []float64 }

// Complements is the mixed complementarity condition on (F, x), two halves of
// equal length. Each xᵢ is a single variable, with the bounds that the model
// gives it: Fᵢ > 0 only at its lower bound, and Fᵢ < 0 only at its upper one.
type Complements struct{ Dim int }

// AllDifferent is the integer vectors whose entries all differ.
type AllDifferent struct{ Dim int }

// BinPacking is the integer vectors x such that, with item i of weight
// Weights[i] in bin xᵢ, no bin holds more than Capacity.
type BinPacking struct {
	Capacity float64
	Weights  []float64
}

// Circuit is the vectors x in which xᵢ is the successor of node i on one tour
// through all of the nodes 1, …, Dim.
type Circuit struct{ Dim int }

// CountAtLeast is the integer vectors that, cut into consecutive parts with the
// lengths in Partitions, have at least N entries from Values in every part.
type CountAtLeast struct {
	N          int
	Partitions []int
	Values     []int
}

// CountBelongs is the integer vectors (n, x) with exactly n entries of x in Values.
type CountBelongs struct {
	Dim    int
	Values []int
}

// CountDistinct is the integer vectors (n, x) in which x takes n distinct values.
type CountDistinct struct{ Dim int }

// CountGreaterThan is the integer vectors (c, y, x) with fewer than c entries of
// x equal to y.
type CountGreaterThan struct{ Dim int }

// Cumulative is the integer vectors (s, d, r, b), with Dim = 3n + 1, in which n
// tasks never need more than b of a resource at once. Task i needs rᵢ ≥ 0 from
// time sᵢ until just before sᵢ + dᵢ, with dᵢ ≥ 0.
type Cumulative struct{ Dim int }

// Path is the vectors (s, t, nodes, arcs) in which the binary nodes and arcs
// pick out a simple directed path from node s to node t. Arc e leads from
// From[e] to To[e], and nodes count from 1. If s = t the path has no arc.
type Path struct{ From, To []int }

func (SOS1) Kind() SetKind             { return "SOS1" }
func (SOS2) Kind() SetKind             { return "SOS2" }
func (Complements) Kind() SetKind      { return "Complements" }
func (AllDifferent) Kind() SetKind     { return "AllDifferent" }
func (BinPacking) Kind() SetKind       { return "BinPacking" }
func (Circuit) Kind() SetKind          { return "Circuit" }
func (CountAtLeast) Kind() SetKind     { return "CountAtLeast" }
func (CountBelongs) Kind() SetKind     { return "CountBelongs" }
func (CountDistinct) Kind() SetKind    { return "CountDistinct" }
func (CountGreaterThan) Kind() SetKind { return "CountGreaterThan" }
func (Cumulative) Kind() SetKind       { return "Cumulative" }
func (Path) Kind() SetKind             { return "Path" }

func (s SOS1) Dimension() int             { return len(s.Weights) }
func (s SOS2) Dimension() int             { return len(s.Weights) }
func (s Complements) Dimension() int      { return s.Dim }
func (s AllDifferent) Dimension() int     { return s.Dim }
func (s BinPacking) Dimension() int       { return len(s.Weights) }
func (s Circuit) Dimension() int          { return s.Dim }
func (s CountAtLeast) Dimension() int     { return sum(s.Partitions) }
func (s CountBelongs) Dimension() int     { return s.Dim }
func (s CountDistinct) Dimension() int    { return s.Dim }
func (s CountGreaterThan) Dimension() int { return s.Dim }
func (s Cumulative) Dimension() int       { return s.Dim }
func (s Path) Dimension() int             { return 2 + s.Nodes() + len(s.From) }

// Nodes gives the number of nodes: the largest that an arc mentions.
func (s Path) Nodes() int { return slices.Max(slices.Concat([]int{0}, s.From, s.To)) }

// Table is the vectors that equal one of Rows.
type Table struct{ Rows [][]float64 }

func (Table) Kind() SetKind { return "Table" }

func (s Table) Dimension() int {
	if len(s.Rows) == 0 {
		return 0
	}
	return len(s.Rows[0])
}

// Indicator is {(z, x) : z ∈ {0, 1}, z = 1 ⟹ x ∈ Set}. With ActivateOnZero, it
// is z = 0 that implies x ∈ Set.
type Indicator struct {
	Set            Set
	ActivateOnZero bool
}

// Kind has two parameters, as in "Indicator{One,LessThan}".
func (s Indicator) Kind() SetKind {
	if s.ActivateOnZero {
		return "Indicator{Zero," + kindOf(s.Set) + "}"
	}
	return "Indicator{One," + kindOf(s.Set) + "}"
}

func (s Indicator) Dimension() int { return 1 + dimensionOf(s.Set) }

// Reified is {(z, x) : z ∈ {0, 1}, z = 1 ⟺ x ∈ Set}.
type Reified struct{ Set Set }

// Kind has a parameter, as in "Reified{AllDifferent}".
func (s Reified) Kind() SetKind { return "Reified{" + kindOf(s.Set) + "}" }

func (s Reified) Dimension() int { return 1 + dimensionOf(s.Set) }

func kindOf(s Set) SetKind {
	if s == nil {
		return ""
	}
	return s.Kind()
}

func dimensionOf(s Set) int {
	if s == nil {
		return 0
	}
	return s.Dimension()
}

func sum(xs []int) int {
	total := 0
	for _, x := range xs {
		total += x
	}
	return total
}
