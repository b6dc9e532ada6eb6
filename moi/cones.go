package moi

// Reals is all vectors of length Dim.
type Reals struct{ Dim int }

// Zeros is the origin alone.
type Zeros struct{ Dim int }

// Nonnegatives is {x : x ≥ 0}.
type Nonnegatives struct{ Dim int }

// Nonpositives is {x : x ≤ 0}.
type Nonpositives struct{ Dim int }

// HyperRectangle is {x : Lower ≤ x ≤ Upper}. Any bound may be infinite.
type HyperRectangle struct{ Lower, Upper []float64 }

// SecondOrderCone is {(t, x) : t ≥ ‖x‖₂}.
type SecondOrderCone struct{ Dim int }

// RotatedSecondOrderCone is {(t, u, x) : 2tu ≥ ‖x‖₂², t ≥ 0, u ≥ 0}.
type RotatedSecondOrderCone struct{ Dim int }

// ExponentialCone is the closure of {(x, y, z) : y·exp(x/y) ≤ z, y > 0}.
type ExponentialCone struct{}

// DualExponentialCone is the closure of {(u, v, w) : -u·exp(v/u) ≤ e·w, u < 0}.
type DualExponentialCone struct{}

// PowerCone is {(x, y, z) : x^α·y^(1-α) ≥ |z|, x ≥ 0, y ≥ 0}, with α = Exponent.
type PowerCone struct{ Exponent float64 }

// DualPowerCone is {(u, v, w) : (u/α)^α·(v/(1-α))^(1-α) ≥ |w|, u ≥ 0, v ≥ 0}.
type DualPowerCone struct{ Exponent float64 }

func (Reals) Kind() SetKind                  { return "Reals" }
func (Zeros) Kind() SetKind                  { return "Zeros" }
func (Nonnegatives) Kind() SetKind           { return "Nonnegatives" }
func (Nonpositives) Kind() SetKind           { return "Nonpositives" }
func (HyperRectangle) Kind() SetKind         { return "HyperRectangle" }
func (SecondOrderCone) Kind() SetKind        { return "SecondOrderCone" }
func (RotatedSecondOrderCone) Kind() SetKind { return "RotatedSecondOrderCone" }
func (ExponentialCone) Kind() SetKind        { return "ExponentialCone" }
func (DualExponentialCone) Kind() SetKind    { return "DualExponentialCone" }
func (PowerCone) Kind() SetKind              { return "PowerCone" }
func (DualPowerCone) Kind() SetKind          { return "DualPowerCone" }

func (s Reals) Dimension() int                  { return s.Dim }
func (s Zeros) Dimension() int                  { return s.Dim }
func (s Nonnegatives) Dimension() int           { return s.Dim }
func (s Nonpositives) Dimension() int           { return s.Dim }
func (s HyperRectangle) Dimension() int         { return len(s.Lower) }
func (s SecondOrderCone) Dimension() int        { return s.Dim }
func (s RotatedSecondOrderCone) Dimension() int { return s.Dim }
func (ExponentialCone) Dimension() int          { return 3 }
func (DualExponentialCone) Dimension() int      { return 3 }
func (PowerCone) Dimension() int                { return 3 }
func (DualPowerCone) Dimension() int            { return 3 }
