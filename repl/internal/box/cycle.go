package box

import (
	"errors"
	"reflect"
)

// maxPrintDepth is the limit on the nesting of a value that is printed.
const maxPrintDepth = 10_000

var errCycle = errors.New("cannot print a slice or map that contains itself")

// requireFinite panics if printing would never end, which in fmt is fatal to the process.
func requireFinite(args []any) {
	for _, arg := range args {
		if !isFinite(reflect.ValueOf(&arg).Elem(), 0) {
			panic(errCycle)
		}
	}
}

func isFinite(v reflect.Value, depth int) bool {
	if depth > maxPrintDepth {
		return false
	}
	if v.Kind() == reflect.Interface {
		return v.IsNil() || printsItself(v.Interface()) || isFinite(reflect.ValueOf(Raw(v.Interface())), depth+1)
	}
	if v.Kind() == reflect.Pointer && depth == 1 && !v.IsNil() {
		v = v.Elem() // fmt follows a pointer only at the top
	}
	if !mayNest(v.Type()) {
		return true
	}
	if v.Kind() == reflect.Struct {
		for _, field := range v.Fields() {
			if field.CanInterface() && !isFinite(field, depth+1) {
				return false
			}
		}
	} else if v.Kind() != reflect.Interface && mayNest(v.Type().Elem()) {
		for _, element := range v.Seq2() {
			if !isFinite(element, depth+1) {
				return false
			}
		}
	}
	return true
}

// mayNest reports whether a cell can put a value of type t inside itself.
func mayNest(t reflect.Type) bool {
	return t.Kind() == reflect.Interface || t.Name() == "" && isComposite(t.Kind())
}

func printsItself(x any) bool {
	t := TypeOf(x)
	return t != nil && (t.Methods["String"].Func.IsValid() || t.Methods["Error"].Func.IsValid() || t.Methods["Format"].Func.IsValid())
}
