package moi

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// checkConstraint says why f in s is not a constraint on the variables of m.
func (m *Model) checkConstraint(f Function, s Set) error {
	if f == nil || s == nil {
		return errors.New("a constraint needs both a function and a set")
	}
	if err := ValidateSet(s); err != nil {
		return err
	}
	if f.Dimension() != s.Dimension() {
		return fmt.Errorf("the function has %d entries but %s needs %d", f.Dimension(), s.Kind(), s.Dimension())
	}
	if scalar := s.Kind().IsScalar(); scalar && !f.Kind().IsScalar() {
		return fmt.Errorf("%s needs a scalar function, not a %s", s.Kind(), f.Kind())
	} else if !scalar && f.Kind().IsScalar() {
		return fmt.Errorf("%s needs a vector function, not a %s", s.Kind(), f.Kind())
	}
	return m.checkFunction(f)
}

func (m *Model) checkFunction(f Function) error {
	switch f := f.(type) {
	case VariableIndex:
		return m.checkVariable(f)
	case VectorOfVariables:
		return checkRows(f, m.checkVariable)
	case ScalarAffineFunction:
		return m.checkAffine(f)
	case VectorAffineFunction:
		return checkRows(f, m.checkAffine)
	case ScalarQuadraticFunction:
		return m.checkQuadratic(f)
	case VectorQuadraticFunction:
		return checkRows(f, m.checkQuadratic)
	case ScalarPolynomialFunction:
		for _, t := range f.Terms {
			if err := m.checkTerm(t.Coef, t.Vars...); err != nil {
				return err
			}
		}
		return nil
	}
	return fmt.Errorf("%T is not one of the function types", f)
}

func checkRows[F any](rows []F, check func(F) error) error {
	for i, f := range rows {
		if err := check(f); err != nil {
			return fmt.Errorf("entry %d: %w", i+1, err)
		}
	}
	return nil
}

func (m *Model) checkVariable(v VariableIndex) error {
	if !m.HasVariable(v) {
		return fmt.Errorf("the model has no variable %d", v)
	}
	return nil
}

func (m *Model) checkAffine(f ScalarAffineFunction) error {
	for _, t := range f.Terms {
		if !finite(t.Coef) || !m.HasVariable(t.Var) {
			return m.checkTerm(t.Coef, t.Var)
		}
	}
	return m.checkTerm(f.Constant)
}

func (m *Model) checkQuadratic(f ScalarQuadraticFunction) error {
	for _, t := range f.Quadratic {
		if err := m.checkTerm(t.Coef, t.Var1, t.Var2); err != nil {
			return err
		}
	}
	return m.checkAffine(ScalarAffineFunction{f.Terms, f.Constant})
}

func (m *Model) checkTerm(coef float64, vars ...VariableIndex) error {
	for _, v := range vars {
		if err := m.checkVariable(v); err != nil {
			return err
		}
	}
	switch {
	case finite(coef):
		return nil
	case len(vars) == 0:
		return fmt.Errorf("the constant is %v", coef)
	}
	return fmt.Errorf("the coefficient of %s is %v", printer{model: m}.product(vars), coef)
}

func finite(x float64) bool { return x-x == 0 }

// ValidateSet says what is wrong with the parameters of s, if anything.
func ValidateSet(s Set) error {
	if s == nil {
		return errors.New("the set is missing")
	}
	err := checkShape(s)
	if err == nil {
		err = checkParameters(s)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", s.Kind(), err)
	}
	return nil
}

// checkShape checks the dimension of s.
func checkShape(s Set) error {
	if side, ok := matrixSide(s); ok {
		least := 0
		if k := s.Kind(); k == "RootDetConeTriangle" || k == "RootDetConeSquare" {
			least = 1
		}
		return checkSide(side, least)
	}
	least, step := 0, 1
	switch s := s.(type) {
	case NormSpectralCone:
		return errors.Join(checkSide(min(s.Rows, s.Cols), 1), checkSide(max(s.Rows, s.Cols, 1), 1))
	case NormNuclearCone:
		return checkShape(NormSpectralCone(s))
	case SecondOrderCone, NormOneCone, NormInfinityCone, NormCone, Circuit, CountBelongs, CountDistinct:
		least = 1
	case RotatedSecondOrderCone, GeometricMeanCone, DualGeometricMeanCone, CountGreaterThan:
		least = 2
	case RelativeEntropyCone, DualRelativeEntropyCone:
		least, step = 1, 2
	case Complements:
		step = 2
	case Cumulative:
		least, step = 1, 3
	}
	if dim := s.Dimension(); dim < least || (dim-least)%step != 0 {
		return fmt.Errorf("the dimension is %d, but must be one of %d, %d, %d and so on", dim, least, least+step, least+2*step)
	}
	return nil
}

// maxSide keeps the square of a side, and so every dimension, from overflowing.
const maxSide = 1 << 30

func checkSide(side, least int) error {
	if side < least || side > maxSide {
		return fmt.Errorf("a side of the matrix is %d, but must be from %d to %d", side, least, maxSide)
	}
	return nil
}

func matrixSide(s Set) (int, bool) {
	switch s := s.(type) {
	case PositiveSemidefiniteConeTriangle:
		return s.Side, true
	case ScaledPositiveSemidefiniteConeTriangle:
		return s.Side, true
	case HermitianPositiveSemidefiniteConeTriangle:
		return s.Side, true
	case LogDetConeTriangle:
		return s.Side, true
	case RootDetConeTriangle:
		return s.Side, true
	case PositiveSemidefiniteConeSquare, LogDetConeSquare, RootDetConeSquare:
		t, _ := TriangularForm(s)
		return matrixSide(t)
	}
	return 0, false
}

func checkParameters(s Set) error {
	switch s := s.(type) {
	case LessThan:
		return checkBounds(math.Inf(-1), s.Upper)
	case GreaterThan:
		return checkBounds(s.Lower, math.Inf(1))
	case EqualTo:
		return checkNumber(s.Value)
	case Parameter:
		return checkNumber(s.Value)
	case Interval:
		return checkBounds(s.Lower, s.Upper)
	case Semicontinuous:
		return checkBounds(s.Lower, s.Upper)
	case Semiinteger:
		return checkBounds(s.Lower, s.Upper)
	case HyperRectangle:
		return checkRectangle(s)
	case PowerCone:
		if !(0 < s.Exponent && s.Exponent < 1) {
			return fmt.Errorf("the exponent is %v, but must be strictly between 0 and 1", s.Exponent)
		}
	case DualPowerCone:
		return checkParameters(PowerCone(s))
	case NormCone:
		if !(s.P >= 1) {
			return fmt.Errorf("p is %v, but must be at least 1", s.P)
		}
	case interface{ Validate() error }:
		return s.Validate()
	}
	return checkDiscreteParameters(s)
}

func checkDiscreteParameters(s Set) error {
	switch s := s.(type) {
	case SOS1:
		return checkRows(s.Weights, checkNumber)
	case SOS2:
		return checkRows(s.Weights, checkNumber)
	case Indicator:
		return ValidateSet(s.Set)
	case Reified:
		return ValidateSet(s.Set)
	case BinPacking:
		all := append([]float64{s.Capacity}, s.Weights...)
		if slices.ContainsFunc(all, func(w float64) bool { return w < 0 || !finite(w) }) {
			return errors.New("the capacity and the weights must be finite and nonnegative")
		}
	case CountAtLeast:
		if slices.ContainsFunc(s.Partitions, func(n int) bool { return n < 0 || n > maxSide }) {
			return fmt.Errorf("the length of each part must be from 0 to %d", maxSide)
		}
	case Path:
		if len(s.From) != len(s.To) || len(s.From) == 0 {
			return fmt.Errorf("there are %d tails and %d heads, but at least one arc is needed, and each has one of both", len(s.From), len(s.To))
		}
		if slices.Min(s.From) < 1 || slices.Min(s.To) < 1 {
			return errors.New("nodes count from 1")
		}
	case Table:
		return checkRows(s.Rows, func(row []float64) error {
			if len(row) != s.Dimension() {
				return fmt.Errorf("the row has length %d but the first has length %d", len(row), s.Dimension())
			}
			return checkRows(row, checkNumber)
		})
	}
	return nil
}

func checkNumber(x float64) error {
	if !finite(x) {
		return fmt.Errorf("the value is %v", x)
	}
	return nil
}

// checkBounds allows lower > upper, which makes a model infeasible, not invalid.
func checkBounds(lower, upper float64) error {
	if !(lower < math.Inf(1)) {
		return fmt.Errorf("the lower bound is %v", lower)
	}
	if !(upper > math.Inf(-1)) {
		return fmt.Errorf("the upper bound is %v", upper)
	}
	return nil
}

func checkRectangle(s HyperRectangle) error {
	if len(s.Lower) != len(s.Upper) {
		return fmt.Errorf("there are %d lower bounds but %d upper bounds", len(s.Lower), len(s.Upper))
	}
	for i := range s.Lower {
		if err := checkBounds(s.Lower[i], s.Upper[i]); err != nil {
			return fmt.Errorf("entry %d: %w", i+1, err)
		}
	}
	return nil
}
