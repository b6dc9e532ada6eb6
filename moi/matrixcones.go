package moi

// PositiveSemidefiniteConeTriangle is the positive semidefinite matrices, each
// given as its upper triangle, column by column. Entries are not scaled: in the
// inner product that defines duals, those off the diagonal count twice.
type PositiveSemidefiniteConeTriangle struct{ Side int }

func (PositiveSemidefiniteConeTriangle) Kind() SetKind { return "PositiveSemidefiniteConeTriangle" }

func (s PositiveSemidefiniteConeTriangle) Dimension() int { return s.Side * (s.Side + 1) / 2 }
