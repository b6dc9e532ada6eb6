package moi

// FunctionKind names the type of a [Function].
type FunctionKind string

// The kinds of function.
const (
	KindVariableIndex     FunctionKind = "VariableIndex"
	KindVectorOfVariables FunctionKind = "VectorOfVariables"
	KindScalarAffine      FunctionKind = "ScalarAffineFunction"
	KindVectorAffine      FunctionKind = "VectorAffineFunction"
	KindScalarQuadratic   FunctionKind = "ScalarQuadraticFunction"
	KindVectorQuadratic   FunctionKind = "VectorQuadraticFunction"
	KindScalarPolynomial  FunctionKind = "ScalarPolynomialFunction"
)

// IsScalar reports whether functions of this kind give a number, not a vector.
func (k FunctionKind) IsScalar() bool {
	return k == KindVariableIndex || k == KindScalarAffine || k == KindScalarQuadratic || k == KindScalarPolynomial
}

// A Function maps a model's variables to a number or a vector. Repeated terms
// add up. A function must not be changed once a model holds it.
type Function interface {
	Kind() FunctionKind
	// Dimension is the number of outputs: 1 for a scalar function.
	Dimension() int
	// Eval gives the outputs at x, which is indexed by VariableIndex.
	Eval(x []float64) []float64
}

// VariableIndex identifies a variable of one model, counting from zero. As a
// function it is that variable alone.
type VariableIndex int

// VectorOfVariables is the function whose outputs are the listed variables.
type VectorOfVariables []VariableIndex

// An AffineTerm is Coef·Var.
type AffineTerm struct {
	Coef float64
	Var  VariableIndex
}

// ScalarAffineFunction is aᵀx + b.
type ScalarAffineFunction struct {
	Terms    []AffineTerm
	Constant float64
}

// VectorAffineFunction is Ax + b, one row for each output.
type VectorAffineFunction []ScalarAffineFunction

// A QuadraticTerm is the entry Q[Var1, Var2] = Q[Var2, Var1] of ½xᵀQx. It adds
// Coef·Var1·Var2 off the diagonal and ½·Coef·Var1² on it.
type QuadraticTerm struct {
	Coef       float64
	Var1, Var2 VariableIndex
}

// ScalarQuadraticFunction is ½xᵀQx + aᵀx + b.
type ScalarQuadraticFunction struct {
	Quadratic []QuadraticTerm
	Terms     []AffineTerm
	Constant  float64
}

// VectorQuadraticFunction has one quadratic function for each output.
type VectorQuadraticFunction []ScalarQuadraticFunction

// A PolynomialTerm is Coef times the product of Vars. A variable is repeated to
// raise it to a power, and the constant term has none.
type PolynomialTerm struct {
	Coef float64
	Vars []VariableIndex
}

// ScalarPolynomialFunction is a polynomial of any degree in the variables.
type ScalarPolynomialFunction struct {
	Terms []PolynomialTerm
}

func (VariableIndex) Kind() FunctionKind            { return KindVariableIndex }
func (VectorOfVariables) Kind() FunctionKind        { return KindVectorOfVariables }
func (ScalarAffineFunction) Kind() FunctionKind     { return KindScalarAffine }
func (VectorAffineFunction) Kind() FunctionKind     { return KindVectorAffine }
func (ScalarQuadraticFunction) Kind() FunctionKind  { return KindScalarQuadratic }
func (VectorQuadraticFunction) Kind() FunctionKind  { return KindVectorQuadratic }
func (ScalarPolynomialFunction) Kind() FunctionKind { return KindScalarPolynomial }

func (VariableIndex) Dimension() int             { return 1 }
func (f VectorOfVariables) Dimension() int       { return len(f) }
func (ScalarAffineFunction) Dimension() int      { return 1 }
func (f VectorAffineFunction) Dimension() int    { return len(f) }
func (ScalarQuadraticFunction) Dimension() int   { return 1 }
func (f VectorQuadraticFunction) Dimension() int { return len(f) }
func (ScalarPolynomialFunction) Dimension() int  { return 1 }

func (f VariableIndex) Eval(x []float64) []float64            { return []float64{f.Value(x)} }
func (f VectorOfVariables) Eval(x []float64) []float64        { return values(f, x) }
func (f ScalarAffineFunction) Eval(x []float64) []float64     { return []float64{f.Value(x)} }
func (f VectorAffineFunction) Eval(x []float64) []float64     { return values(f, x) }
func (f ScalarQuadraticFunction) Eval(x []float64) []float64  { return []float64{f.Value(x)} }
func (f VectorQuadraticFunction) Eval(x []float64) []float64  { return values(f, x) }
func (f ScalarPolynomialFunction) Eval(x []float64) []float64 { return []float64{f.Value(x)} }

// Value gives the function's one output at x.
func (f VariableIndex) Value(x []float64) float64 { return x[f] }

// Value gives the function's one output at x.
func (f ScalarAffineFunction) Value(x []float64) float64 {
	sum := f.Constant
	for _, t := range f.Terms {
		sum += t.Coef * x[t.Var]
	}
	return sum
}

// Value gives the function's one output at x.
func (f ScalarQuadraticFunction) Value(x []float64) float64 {
	sum := ScalarAffineFunction{f.Terms, f.Constant}.Value(x)
	for _, t := range f.Quadratic {
		product := t.Coef * x[t.Var1] * x[t.Var2]
		if t.Var1 == t.Var2 {
			product /= 2
		}
		sum += product
	}
	return sum
}

// Value gives the function's one output at x.
func (f ScalarPolynomialFunction) Value(x []float64) float64 {
	sum := 0.0
	for _, t := range f.Terms {
		product := t.Coef
		for _, v := range t.Vars {
			product *= x[v]
		}
		sum += product
	}
	return sum
}

func values[F interface{ Value([]float64) float64 }](rows []F, x []float64) []float64 {
	out := make([]float64, len(rows))
	for i, f := range rows {
		out[i] = f.Value(x)
	}
	return out
}

// Rows gives the outputs of f as affine functions, which may share memory with f.
// It reports false if f is of a quadratic or polynomial kind.
func Rows(f Function) (VectorAffineFunction, bool) {
	switch f := f.(type) {
	case VariableIndex:
		return Rows(VectorOfVariables{f})
	case VectorOfVariables:
		rows, terms := make(VectorAffineFunction, len(f)), make([]AffineTerm, len(f))
		for i, v := range f {
			terms[i] = AffineTerm{1, v}
			rows[i].Terms = terms[i : i+1 : i+1]
		}
		return rows, true
	case ScalarAffineFunction:
		return VectorAffineFunction{f}, true
	case VectorAffineFunction:
		return f, true
	}
	return nil, false
}
