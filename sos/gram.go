package sos

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/gram"
	"github.com/gosos-lab/gosos/sos/internal/report"
	"github.com/gosos-lab/gosos/sos/internal/symmetry"
)

// A Gram is a symmetric matrix whose rows and columns are indexed by polynomials:
// the Q of a sum of squares bᵀQb, or a moment matrix. It is a gonum [mat.Symmetric].
//
// With complex coefficients it is Hermitian, the Q of conj(b)ᵀQb. Then At and Blocks have its real
// part, and [Gram.Complex] the whole of it.
type Gram struct {
	// Basis is b, listed block by block.
	Basis []poly.Poly
	// Blocks covers every entry that may be other than zero. With sparsity the
	// blocks may overlap: those of a sum of squares then add up, and those of a
	// moment matrix agree.
	Blocks []Block
	// Multiplicities is nil unless a group has reduced the matrix. Then the sum of squares is the mean
	// of bᵀQb over the group, and each block stands for so many copies in the unreduced matrix.
	Multiplicities []int

	labels   []poly.Monomial // nil if the caller made Basis
	notation report.Notation
	group    symmetry.Group
	entries  map[[2]int]float64 // the upper triangle
	// imaginary has those of a Hermitian matrix, and blocks its blocks with both parts.
	imaginary map[[2]int]float64
	blocks    []report.Block
	// scaled gives the blocks in the solver's coordinates, where an eigenvalue below
	// noise times the largest is zero.
	scaled func() []report.Block
	noise  float64
}

// A Block is a positive semidefinite part of a [Gram].
type Block struct {
	Index  []int // the rows of the whole matrix that it covers
	Matrix *mat.SymDense
}

// String gives the rows that the block covers, and its entries.
func (b Block) String() string {
	return fmt.Sprintf("rows %v\n%.5g\n", b.Index, mat.Formatted(b.Matrix, mat.Squeeze()))
}

// Dims gives the side twice.
func (g Gram) Dims() (rows, cols int) { return len(g.Basis), len(g.Basis) }

// SymmetricDim gives the side.
func (g Gram) SymmetricDim() int { return len(g.Basis) }

// At gives an entry, or 0 outside the blocks.
func (g Gram) At(i, j int) float64 { return g.entries[[2]int{min(i, j), max(i, j)}] }

// Complex gives an entry with its imaginary part.
func (g Gram) Complex(i, j int) complex128 {
	return complex(g.At(i, j), g.imaginary[[2]int{i, j}]-g.imaginary[[2]int{j, i}])
}

// Hermitian reports whether the entries may be complex.
func (g Gram) Hermitian() bool { return g.imaginary != nil }

// T gives g, which is its own transpose.
func (g Gram) T() mat.Matrix { return g }

// Labels writes each element of the basis. Chebyshev polynomials go by their names.
func (g Gram) Labels(s poly.Style) []string {
	texts := make([]string, len(g.Basis))
	for i := range texts {
		texts[i] = g.label(i, s)
	}
	return texts
}

func (g Gram) label(i int, s poly.Style) string {
	if g.labels == nil {
		s.MaxTerms = min(s.MaxTerms, 3)
		return g.Basis[i].Text(s)
	}
	return g.notation.Label(g.labels[i], s)
}

// Sides gives the side of each block.
func (g Gram) Sides() []int {
	sides := make([]int, len(g.Blocks))
	for k, b := range g.Blocks {
		sides[k] = len(b.Index)
	}
	return sides
}

// Eigenvalues gives those of all the blocks, largest first. Unless the blocks
// overlap, they are those of the matrix.
func (g Gram) Eigenvalues() []float64 {
	var values []float64
	for k, b := range g.Blocks {
		side := b.Matrix.SymmetricDim() // the caller may have made the block
		block := report.Block{Matrix: dense.Wrap(side, side, mat.DenseCopyOf(b.Matrix).RawMatrix().Data)}
		if g.Hermitian() {
			block = g.blocks[k]
		}
		values = append(values, block.Eigenvalues()...)
	}
	slices.Sort(values)
	slices.Reverse(values)
	return values
}

// Rank adds up the ranks of the blocks, as far as the solver can tell them. Unlike
// a count of the large [Gram.Eigenvalues], it does not depend on the scale of the variables.
func (g Gram) Rank() int {
	if g.scaled == nil {
		return 0
	}
	var values []float64
	for _, b := range g.scaled() {
		values = append(values, b.Eigenvalues()...)
	}
	floor := g.noise * gram.Norm(values)
	return len(slices.DeleteFunc(values, func(v float64) bool { return !(math.Abs(v) > floor) }))
}

// Polynomial gives bᵀQb, or its mean over the group.
func (g Gram) Polynomial() poly.Poly {
	var sum poly.Poly
	for _, b := range g.Blocks {
		for k, i := range b.Index {
			var row poly.Poly
			for l, j := range b.Index {
				row = row.Add(g.Basis[j].Mul(poly.Complex(complex(b.Matrix.At(k, l), imag(g.Complex(i, j))))))
			}
			sum = sum.Add(g.Basis[i].Conj().Mul(row))
		}
	}
	return g.group.Mean(sum.Re())
}

// cells writes the leading rows and columns, with their labels first and on top.
// An entry far below its two diagonal entries is written as 0.
func (g Gram) cells(s poly.Style) [][]string {
	const negligible = 1e-6
	n := min(len(g.Basis), s.MaxSide)
	s.Digits = 5
	rows := [][]string{{""}}
	for i := range n {
		rows[0] = append(rows[0], g.label(i, s))
		row := []string{g.label(i, s)}
		for j := range n {
			q := g.At(i, j)
			if math.Abs(q) <= negligible*math.Sqrt(math.Abs(g.At(i, i)*g.At(j, j))) {
				q = 0
			}
			if math.IsNaN(q) {
				row = append(row, "?")
			} else {
				row = append(row, poly.Complex(complex(q, imag(g.Complex(i, j)))).Text(s))
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// String gives the labelled matrix, or its leading corner if it is large.
func (g Gram) String() string {
	if len(g.Basis) == 0 {
		return "empty matrix"
	}
	text := table(g.cells(plainStyle))
	if n := len(g.Basis); n > plainStyle.MaxSide {
		text += fmt.Sprintf("\n(the first %d of %d rows and columns)", plainStyle.MaxSide, n)
	}
	if g.Multiplicities != nil {
		text += "\nblocks: " + repeatedText(g.Sides(), g.Multiplicities)
	} else if len(g.Blocks) > 1 {
		text += "\nblocks: " + sidesText(g.Sides())
	}
	return text
}

// LaTeX gives the labelled matrix for mathematics mode, abridged like String.
func (g Gram) LaTeX() string {
	cells := g.cells(latexStyle)
	lines := make([]string, len(cells))
	for i, row := range cells {
		if len(g.Basis) > latexStyle.MaxSide {
			row = append(row, `\cdots`)
		}
		lines[i] = strings.Join(row, " & ")
	}
	columns := strings.Repeat("r", strings.Count(lines[0], " & "))
	return `\begin{array}{c|` + columns + "} " + lines[0] + ` \\ \hline ` + strings.Join(lines[1:], ` \\ `) + ` \end{array}`
}

// newGram assembles the blocks of a matrix.
func newGram(m report.Matrix) Gram {
	g := Gram{notation: m.Notation, entries: map[[2]int]float64{}, scaled: m.Scaled, noise: m.Noise}
	var index algebra.Index
	for _, b := range m.Blocks {
		if len(b.Labels) == 0 {
			continue
		}
		if b.Imaginary.Rows > 0 && g.imaginary == nil {
			g.imaginary = map[[2]int]float64{}
		}
		block := Block{Matrix: mat.NewSymDense(len(b.Labels), b.Matrix.Data)}
		for _, label := range b.Labels {
			block.Index = append(block.Index, index.Add(label))
		}
		for k, i := range block.Index {
			for l, j := range block.Index[:k+1] {
				at, q := [2]int{min(i, j), max(i, j)}, b.Matrix.At(k, l)
				if m.Sum {
					q += g.entries[at]
				}
				g.entries[at] = q
				if b.Imaginary.Rows > 0 {
					g.imaginary[[2]int{i, j}] = b.Imaginary.At(k, l)
				}
			}
		}
		g.Blocks, g.blocks = append(g.Blocks, block), append(g.blocks, b)
	}
	g.labels = index.Monomials
	for _, label := range g.labels {
		g.Basis = append(g.Basis, m.Element(label))
	}
	return g
}

// gramOf gives the Gram matrix of σ₀.
func gramOf(id *report.Identity) Gram {
	group, blocks := id.Reduced()
	if group == nil {
		return newGram(id.Sum(basis.Main).Matrix)
	}
	var scaled []report.Block
	g := Gram{group: group, entries: map[[2]int]float64{}, noise: report.Exact, scaled: func() []report.Block { return scaled }}
	for _, b := range blocks {
		block := Block{Matrix: mat.NewSymDense(len(b.Basis), b.Matrix.Data)}
		for i := range b.Basis {
			block.Index = append(block.Index, len(g.Basis)+i)
			for j, row := range block.Index {
				g.entries[[2]int{row, len(g.Basis) + i}] = b.Matrix.At(i, j)
			}
		}
		g.Basis, g.Blocks, g.Multiplicities = append(g.Basis, b.Basis...), append(g.Blocks, block), append(g.Multiplicities, b.Multiplicity)
		scaled = append(scaled, report.Block{Matrix: b.Scaled})
	}
	return g
}
