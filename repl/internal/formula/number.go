package formula

import (
	"context"
	"errors"
	"fmt"
	"go/constant"
	"math"
	"math/big"
	"reflect"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/repl/internal/box"
)

var (
	polyType      = reflect.TypeFor[poly.Poly]()
	vectorType    = reflect.TypeFor[[]poly.Poly]()
	matrixType    = reflect.TypeFor[poly.Matrix]()
	signomialType = reflect.TypeFor[poly.Signomial]()
	intType       = reflect.TypeFor[int]()
)

func isInteger(t reflect.Type) bool { return reflect.Int <= t.Kind() && t.Kind() <= reflect.Uintptr }

// IsNumber reports whether values of type t are real numbers.
func IsNumber(t reflect.Type) bool {
	switch t {
	case reflect.TypeFor[*big.Int](), reflect.TypeFor[*big.Rat](), reflect.TypeFor[poly.Coef]():
		return true
	}
	return isInteger(t) || t.Kind() == reflect.Float32 || t.Kind() == reflect.Float64
}

// IsComplex reports whether values of type t are complex numbers.
func IsComplex(t reflect.Type) bool {
	return t.Kind() == reflect.Complex64 || t.Kind() == reflect.Complex128
}

// IsRelation reports whether t is what a comparison of polynomials gives. Where
// one is wanted, a comparison of numbers is read as mathematics too.
func IsRelation(t reflect.Type) bool { return t == reflect.TypeFor[poly.Relation]() }

// Lifts reports whether a value of one type is accepted as another, though Go
// would not assign it: numbers as polynomials, and so on through slices.
func Lifts(from, to reflect.Type) bool {
	switch {
	case to == polyType:
		return IsNumber(from) || IsComplex(from)
	case to == signomialType:
		return IsNumber(from) || from == polyType
	case to == vectorType || to == matrixType || to == reflect.SliceOf(vectorType):
		return from.Kind() == reflect.Slice && Lifts(from.Elem(), to.Elem())
	}
	return false
}

// Convert gives v as a type that it is assignable to, or that it Lifts to.
func Convert(v reflect.Value, to reflect.Type) (reflect.Value, error) {
	if !v.Type().AssignableTo(to) && !Lifts(v.Type(), to) {
		return v, fmt.Errorf("%v is not a %v", v.Type(), to)
	}
	return lift(v, to)
}

// lift converts v to a type that it is assignable to, or that it Lifts to.
func lift(v reflect.Value, to reflect.Type) (reflect.Value, error) {
	switch {
	case v.Type() == to:
		return v, nil
	case v.Type().AssignableTo(to):
		return v.Convert(to), nil
	case to == intType:
		n, err := Integer(v.Interface())
		return reflect.ValueOf(n), err
	case to == polyType:
		if v.CanFloat() && math.IsNaN(v.Float()) {
			return v, errors.New("this number is NaN; if it comes from a solve, look at the status")
		}
		p := number(v)
		return reflect.ValueOf(p), p.Err()
	case to == signomialType:
		f, err := number(v).Signomial()
		return reflect.ValueOf(f), err
	}
	list := reflect.MakeSlice(to, v.Len(), v.Len())
	for i := range v.Len() {
		element, err := lift(v.Index(i), to.Elem())
		if err != nil {
			return list, err
		}
		list.Index(i).Set(element)
	}
	return list, nil
}

func number(v reflect.Value) poly.Poly {
	switch {
	case v.CanInt():
		return poly.Const(poly.IntCoef(v.Int()))
	case v.CanUint():
		return poly.Const(poly.RatCoef(new(big.Rat).SetUint64(v.Uint())))
	case v.CanFloat():
		return poly.Float(v.Float())
	case v.CanComplex():
		return poly.Complex(v.Complex())
	}
	switch n := v.Interface().(type) {
	case *big.Int:
		return poly.Const(poly.RatCoef(new(big.Rat).SetInt(n)))
	case *big.Rat:
		return poly.Const(poly.RatCoef(n))
	case poly.Coef:
		return poly.Const(n)
	}
	return v.Interface().(poly.Poly)
}

// constantPoly gives a constant as a polynomial.
func constantPoly(c constant.Value, exact bool) (poly.Poly, error) {
	if c.Kind() == constant.Complex {
		re, first := constantPoly(constant.Real(c), exact)
		im, second := constantPoly(constant.Imag(c), exact)
		return re.Add(im.Mul(poly.I())), errors.Join(first, second)
	}
	if !exact {
		f, _ := constant.Float64Val(c)
		return poly.Float(f), poly.Float(f).Err()
	}
	switch n := constant.Val(c).(type) {
	case int64, *big.Int, *big.Rat:
		return number(reflect.ValueOf(n)), nil
	}
	return poly.Poly{}, errors.New("this number has too many digits to be kept exactly")
}

// Integer gives a number that is used as an exponent.
func Integer(x any) (int, error) {
	switch v := reflect.ValueOf(box.Raw(x)); {
	case v.CanInt():
		return int(v.Int()), nil
	case v.CanUint() && v.Uint() <= math.MaxInt:
		return int(v.Uint()), nil
	case v.CanFloat() && v.Float() == math.Trunc(v.Float()) && math.Abs(v.Float()) < 1<<31:
		return int(v.Float()), nil
	}
	return 0, fmt.Errorf("the exponent %v is not an int", x)
}

// IntegerPower is ^ inside an exponent or an operand of %.
func IntegerPower(base, exponent any) (int, error) {
	b, baseErr := Integer(base)
	n, err := Integer(exponent)
	if err = errors.Join(baseErr, err); err != nil {
		return 0, err
	}
	if n < 0 || math.Abs(math.Pow(float64(b), float64(n))) >= math.MaxInt {
		return 0, fmt.Errorf("%d^%d is not an int", b, n)
	}
	return int(new(big.Int).Exp(big.NewInt(int64(b)), big.NewInt(int64(n)), nil).Int64()), nil
}

// numberPower raises a number to an integer, exactly.
func numberPower(ctx context.Context, base poly.Poly, n int) (poly.Poly, error) {
	if n < 0 {
		base, n = poly.Int(1).Div(base), -n
	}
	return base.PowContext(ctx, n)
}

// realPower raises a number to a real number.
func realPower(ctx context.Context, base, exponent poly.Poly) (poly.Poly, error) {
	b, e := base.Coef(poly.Monomial{}).Float(), exponent.Coef(poly.Monomial{}).Float()
	if n, err := Integer(e); err == nil && exponent.Exact() {
		return numberPower(ctx, base, n)
	}
	p := poly.Float(math.Pow(b, e))
	if p.Err() != nil {
		return p, fmt.Errorf("(%v)^%v is not a finite real number", b, e)
	}
	return p, nil
}
