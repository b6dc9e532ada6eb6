package lower

import (
	"go/ast"
	"go/constant"
	"go/types"
	"math"
	"reflect"
	"strings"
)

// show evaluates the final expression of a cell and hands its values to the host.
func (f *function) show(e ast.Expr) {
	defer f.scratch()()
	var values []value
	if tv := f.code.Types[e]; tv.Value != nil && hasInfo(tv.Type, types.IsUntyped) && !fitsDefault(tv.Value) {
		values = []value{f.constant(constant.MakeString(digits(tv.Value)), stringType)}
	} else {
		values = f.evaluate(e)
	}
	if call, ok := ast.Unparen(e).(*ast.CallExpr); ok && f.onlyWrites(call, values) {
		values = values[1:]
	}
	if len(values) == 0 {
		return
	}
	if _, isCall := ast.Unparen(e).(*ast.CallExpr); isCall && len(values) == 1 && values[0].rep == reflect.TypeFor[error]() {
		nothing := f.newLabel()
		defer f.place(nothing)
		f.branch(f.inSlot(values[0]).text+" == nil", true, nothing)
	}
	for i, v := range values {
		if is[*types.Signature](v.typ) && types.NewMethodSet(v.typ).Len() == 0 {
			values[i] = f.constant(constant.MakeString(f.runtimeName(v.typ)), stringType)
		}
	}
	list := f.pack(values, types.NewSlice(anyType), f.convert)
	f.at(e.Pos())
	f.invoke(prepared{function: f.compiled(reflect.ValueOf(f.host.Result)), args: []value{list}})
}

// onlyWrites reports whether a call is one like fmt.Println, whose count of bytes nobody wants.
func (f *function) onlyWrites(call *ast.CallExpr, results []value) bool {
	selector, ok := call.Fun.(*ast.SelectorExpr)
	if !ok || len(results) != 2 || results[0].rep.Kind() != reflect.Int || results[1].rep != reflect.TypeFor[error]() {
		return false
	}
	name := selector.Sel.Name
	return strings.HasPrefix(name, "Print") || strings.HasPrefix(name, "Fprint") || strings.HasPrefix(name, "Write")
}

// fitsDefault reports whether an untyped constant can be an int or a float64.
func fitsDefault(c constant.Value) bool {
	switch c.Kind() {
	case constant.Int:
		_, fits := constant.Int64Val(c)
		return fits
	case constant.Float:
		x, _ := constant.Float64Val(c)
		return !math.IsInf(x, 0) && (x != 0 || constant.Sign(c) == 0)
	}
	return true
}

func digits(c constant.Value) string {
	if c.Kind() == constant.Int {
		return c.ExactString()
	}
	return c.String()
}
