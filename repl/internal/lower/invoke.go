package lower

import (
	"go/types"
	"reflect"
	"strings"
)

// compiled gives a compiled function as an operand.
func (u *unit) compiled(function reflect.Value) value {
	return value{text: u.export("V", function), rep: function.Type(), constant: true}
}

// invoke makes a call.
func (f *function) invoke(p prepared) []value {
	function := p.function
	if !function.constant || function.text[0] == '*' {
		function = f.inSlot(function)
	}
	call := function.text + "(" + texts(p.args)
	if function.rep.IsVariadic() && !p.listed {
		call += "..."
	}
	call += ")"
	out := make([]value, len(p.results))
	for i, t := range p.results {
		out[i] = f.temp(t)
	}
	switch {
	case len(out) == 0:
		f.emit("%s", call)
	case len(out) == 1 && out[0].rep.Kind() == reflect.Func:
		f.emit("%s = (%s)", out[0].text, call) // or yaegi would make the slot read-only
	default:
		f.emit("%s = %s", texts(out), call)
	}
	return out
}

func texts(values []value) string {
	list := make([]string, len(values))
	for i, v := range values {
		list[i] = v.text
	}
	return strings.Join(list, ", ")
}

// An operation is a step of lowered code that is done by compiled code.
type operation = func(args []reflect.Value) []reflect.Value

// operation gives op as a function for such arguments and results.
func (u *unit) operation(results []types.Type, op operation, args []value) value {
	in, out := make([]reflect.Type, len(args)), make([]reflect.Type, len(results))
	for i, arg := range args {
		in[i] = arg.rep
	}
	for i, t := range results {
		out[i] = u.mirror.Erase(t)
	}
	return u.compiled(reflect.MakeFunc(reflect.FuncOf(in, out, false), op))
}

// native does an operation.
func (f *function) native(results []types.Type, op operation, args ...value) []value {
	return f.invoke(prepared{function: f.operation(results, op, args), args: args, results: results})
}

// compute does an operation with one result.
func (f *function) compute(t types.Type, op func(args []reflect.Value) reflect.Value, args ...value) value {
	return f.native([]types.Type{t}, single(op), args...)[0]
}

func single(op func(args []reflect.Value) reflect.Value) operation {
	return func(args []reflect.Value) []reflect.Value { return []reflect.Value{op(args)} }
}
