package moi

// NormInfinityCone is {(t, x) : t ≥ maxᵢ |xᵢ|}.
type NormInfinityCone struct{ Dim int }

// NormOneCone is {(t, x) : t ≥ Σ |xᵢ|}.
type NormOneCone struct{ Dim int }

// NormCone is {(t, x) : t ≥ ‖x‖ₚ}, with p = P ≥ 1.
type NormCone struct {
	P   float64
	Dim int
}

// GeometricMeanCone is {(t, x) : t ≤ (x₁⋯xₙ)^(1/n), x ≥ 0}, with Dim = 1 + n.
type GeometricMeanCone struct{ Dim int }

// DualGeometricMeanCone is {(u, v) : 0 ≤ -u ≤ n·(v₁⋯vₙ)^(1/n), v ≥ 0}.
type DualGeometricMeanCone struct{ Dim int }

// RelativeEntropyCone is {(u, v, w) : u ≥ Σ wᵢ·log(wᵢ/vᵢ), v ≥ 0, w ≥ 0}, with
// Dim = 1 + 2n.
type RelativeEntropyCone struct{ Dim int }

// DualRelativeEntropyCone is the closure of
// {(u, v, w) : wᵢ ≥ u·(log(u/vᵢ) - 1), v ≥ 0, u > 0}.
type DualRelativeEntropyCone struct{ Dim int }

// NormSpectralCone is {(t, X) : t ≥ σ₁(X)}, with X given column by column.
type NormSpectralCone struct{ Rows, Cols int }

// NormNuclearCone is {(t, X) : t ≥ Σ σᵢ(X)}, with X given column by column.
type NormNuclearCone struct{ Rows, Cols int }

func (NormInfinityCone) Kind() SetKind        { return "NormInfinityCone" }
func (NormOneCone) Kind() SetKind             { return "NormOneCone" }
func (NormCone) Kind() SetKind                { return "NormCone" }
func (GeometricMeanCone) Kind() SetKind       { return "GeometricMeanCone" }
func (DualGeometricMeanCone) Kind() SetKind   { return "DualGeometricMeanCone" }
func (RelativeEntropyCone) Kind() SetKind     { return "RelativeEntropyCone" }
func (DualRelativeEntropyCone) Kind() SetKind { return "DualRelativeEntropyCone" }
func (NormSpectralCone) Kind() SetKind        { return "NormSpectralCone" }
func (NormNuclearCone) Kind() SetKind         { return "NormNuclearCone" }

func (s NormInfinityCone) Dimension() int        { return s.Dim }
func (s NormOneCone) Dimension() int             { return s.Dim }
func (s NormCone) Dimension() int                { return s.Dim }
func (s GeometricMeanCone) Dimension() int       { return s.Dim }
func (s DualGeometricMeanCone) Dimension() int   { return s.Dim }
func (s RelativeEntropyCone) Dimension() int     { return s.Dim }
func (s DualRelativeEntropyCone) Dimension() int { return s.Dim }
func (s NormSpectralCone) Dimension() int        { return 1 + s.Rows*s.Cols }
func (s NormNuclearCone) Dimension() int         { return 1 + s.Rows*s.Cols }
