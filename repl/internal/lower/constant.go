package lower

import (
	"go/constant"
	"go/types"
	"reflect"
)

// zero gives the zero value of a type.
func (u *unit) zero(t types.Type) value {
	v := u.typed("", t)
	v.constant = true
	if is[*types.Basic](t) && v.rep.Kind() != reflect.UnsafePointer {
		v.text = u.symbol(reflect.Zero(v.rep))
		return v
	}
	// yaegi would take a nil pointer for a type, so zero is read through a pointer.
	if _, ok := u.constants[v.rep]; !ok {
		u.constants[v.rep] = "*" + u.export("V", reflect.New(v.rep))
	}
	v.text = u.constants[v.rep]
	return v
}

// constant gives a constant, which go/types has folded, at a basic type.
func (u *unit) constant(c constant.Value, t types.Type) value {
	out := u.typed("", types.Default(t))
	v := reflect.New(out.rep).Elem()
	switch {
	case v.CanInt():
		n, _ := constant.Int64Val(constant.ToInt(c))
		v.SetInt(n)
	case v.CanUint():
		n, _ := constant.Uint64Val(constant.ToInt(c))
		v.SetUint(n)
	case v.Kind() == reflect.Float32:
		x, _ := constant.Float32Val(constant.ToFloat(c))
		v.SetFloat(float64(x))
	case v.CanFloat():
		x, _ := constant.Float64Val(constant.ToFloat(c))
		v.SetFloat(x)
	case v.CanComplex():
		re, _ := constant.Float64Val(constant.Real(c))
		im, _ := constant.Float64Val(constant.Imag(c))
		v.SetComplex(complex(re, im))
	case v.Kind() == reflect.Bool:
		v.SetBool(constant.BoolVal(c))
	default:
		v.SetString(constant.StringVal(c))
	}
	out.text, out.constant = u.symbol(v), true
	return out
}

func (u *unit) integer(n int64, t types.Type) value { return u.constant(constant.MakeInt64(n), t) }

func (u *unit) truth(b bool) value { return u.constant(constant.MakeBool(b), boolType) }
