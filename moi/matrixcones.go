package moi

// PositiveSemidefiniteConeTriangle is the positive semidefinite matrices, each
// given as its upper triangle, column by column. Entries are not scaled: in the
// inner product that defines duals, those off the diagonal count twice.
type PositiveSemidefiniteConeTriangle struct{ Side int }

// ScaledPositiveSemidefiniteConeTriangle is [PositiveSemidefiniteConeTriangle]
// with the entries off the diagonal multiplied by √2, so that its inner product
// is the plain dot product.
type ScaledPositiveSemidefiniteConeTriangle struct{ Side int }

// PositiveSemidefiniteConeSquare is the symmetric positive semidefinite
// matrices, each given in full, column by column. Symmetry is part of the
// constraint.
type PositiveSemidefiniteConeSquare struct{ Side int }

// HermitianPositiveSemidefiniteConeTriangle is the Hermitian positive
// semidefinite matrices. Each is given as the real part of its upper triangle,
// then the imaginary part of its strict upper triangle, both column by column.
// Entries off the diagonal count twice in the inner product.
type HermitianPositiveSemidefiniteConeTriangle struct{ Side int }

// LogDetConeTriangle is the closure of {(t, u, X) : t ≤ u·log det(X/u), u > 0, X ≻ 0},
// with X given as in [PositiveSemidefiniteConeTriangle].
type LogDetConeTriangle struct{ Side int }

// LogDetConeSquare is [LogDetConeTriangle] with X given in full.
type LogDetConeSquare struct{ Side int }

// RootDetConeTriangle is {(t, X) : t ≤ det(X)^(1/Side), X ⪰ 0}, with X given as in
// [PositiveSemidefiniteConeTriangle].
type RootDetConeTriangle struct{ Side int }

// RootDetConeSquare is [RootDetConeTriangle] with X given in full.
type RootDetConeSquare struct{ Side int }

func (PositiveSemidefiniteConeTriangle) Kind() SetKind { return "PositiveSemidefiniteConeTriangle" }
func (ScaledPositiveSemidefiniteConeTriangle) Kind() SetKind {
	return "ScaledPositiveSemidefiniteConeTriangle"
}
func (PositiveSemidefiniteConeSquare) Kind() SetKind { return "PositiveSemidefiniteConeSquare" }
func (HermitianPositiveSemidefiniteConeTriangle) Kind() SetKind {
	return "HermitianPositiveSemidefiniteConeTriangle"
}
func (LogDetConeTriangle) Kind() SetKind  { return "LogDetConeTriangle" }
func (LogDetConeSquare) Kind() SetKind    { return "LogDetConeSquare" }
func (RootDetConeTriangle) Kind() SetKind { return "RootDetConeTriangle" }
func (RootDetConeSquare) Kind() SetKind   { return "RootDetConeSquare" }

func (s PositiveSemidefiniteConeTriangle) Dimension() int          { return triangle(s.Side) }
func (s ScaledPositiveSemidefiniteConeTriangle) Dimension() int    { return triangle(s.Side) }
func (s PositiveSemidefiniteConeSquare) Dimension() int            { return s.Side * s.Side }
func (s HermitianPositiveSemidefiniteConeTriangle) Dimension() int { return s.Side * s.Side }
func (s LogDetConeTriangle) Dimension() int                        { return 2 + triangle(s.Side) }
func (s LogDetConeSquare) Dimension() int                          { return 2 + s.Side*s.Side }
func (s RootDetConeTriangle) Dimension() int                       { return 1 + triangle(s.Side) }
func (s RootDetConeSquare) Dimension() int                         { return 1 + s.Side*s.Side }

// TriangleIndex gives the position of entry (i, j) of a symmetric matrix in its
// upper triangle, column by column. All three count from zero.
func TriangleIndex(i, j int) int { return triangle(max(i, j)) + min(i, j) }

func triangle(side int) int { return side * (side + 1) / 2 }
