package moi

// LessThan is (-∞, Upper].
type LessThan struct{ Upper float64 }

// GreaterThan is [Lower, ∞).
type GreaterThan struct{ Lower float64 }

// EqualTo is the single point Value.
type EqualTo struct{ Value float64 }

// Parameter is the single point Value, for a variable that stands for data.
type Parameter struct{ Value float64 }

// Interval is [Lower, Upper]. Either end may be infinite.
type Interval struct{ Lower, Upper float64 }

// Integer is the whole numbers.
type Integer struct{}

// ZeroOne is {0, 1}.
type ZeroOne struct{}

// Semicontinuous is {0} ∪ [Lower, Upper].
type Semicontinuous struct{ Lower, Upper float64 }

// Semiinteger is 0 and the whole numbers in [Lower, Upper].
type Semiinteger struct{ Lower, Upper float64 }

func (LessThan) Kind() SetKind       { return "LessThan" }
func (GreaterThan) Kind() SetKind    { return "GreaterThan" }
func (EqualTo) Kind() SetKind        { return "EqualTo" }
func (Parameter) Kind() SetKind      { return "Parameter" }
func (Interval) Kind() SetKind       { return "Interval" }
func (Integer) Kind() SetKind        { return "Integer" }
func (ZeroOne) Kind() SetKind        { return "ZeroOne" }
func (Semicontinuous) Kind() SetKind { return "Semicontinuous" }
func (Semiinteger) Kind() SetKind    { return "Semiinteger" }

func (LessThan) Dimension() int       { return 1 }
func (GreaterThan) Dimension() int    { return 1 }
func (EqualTo) Dimension() int        { return 1 }
func (Parameter) Dimension() int      { return 1 }
func (Interval) Dimension() int       { return 1 }
func (Integer) Dimension() int        { return 1 }
func (ZeroOne) Dimension() int        { return 1 }
func (Semicontinuous) Dimension() int { return 1 }
func (Semiinteger) Dimension() int    { return 1 }
