package lower

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/gosos-lab/gosos/repl/internal/check"
	"github.com/gosos-lab/gosos/repl/internal/mirror"
)

// A substitution replaces the type parameters of one generic function.
type substitution struct {
	arguments []types.Type
	body      ast.Node
	done      map[types.Type]types.Type
}

func newSubstitution(f *check.Func, arguments []types.Type) *substitution {
	s := &substitution{arguments: arguments, body: f.Body, done: map[types.Type]types.Type{}}
	parameters := f.Signature.TypeParams()
	if parameters == nil {
		parameters = f.Signature.RecvTypeParams()
	}
	for i, t := range arguments {
		s.done[parameters.At(i)] = t
	}
	return s
}

// tooDeep reports whether the arguments have grown as only an endless chain of
// instances would make them.
func (s *substitution) tooDeep() bool {
	const deepest = 16
	return slices.ContainsFunc(s.arguments, func(t types.Type) bool { return exceeds(t, deepest) })
}

// exceeds reports whether a type, as written, is nested more deeply than this.
func exceeds(t types.Type, depth int) bool {
	parts := mirror.Parts(types.Unalias(t))
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		parts = slices.Collect(t.TypeArgs().Types())
	case *types.Interface:
		for m := range t.Methods() {
			parts = append(parts, m.Type())
		}
	}
	return depth == 0 || slices.ContainsFunc(parts, func(part types.Type) bool { return exceeds(part, depth-1) })
}

// apply gives t with the parameters replaced. A nil substitution changes nothing.
func (s *substitution) apply(t types.Type) types.Type {
	if t = types.Unalias(t); s == nil {
		return t
	}
	if _, ok := s.done[t]; !ok {
		s.done[t] = s.build(t)
	}
	return s.done[t]
}

func (s *substitution) build(t types.Type) types.Type {
	switch t := t.(type) {
	case *types.Pointer:
		return types.NewPointer(s.apply(t.Elem()))
	case *types.Slice:
		return types.NewSlice(s.apply(t.Elem()))
	case *types.Array:
		return types.NewArray(s.apply(t.Elem()), t.Len())
	case *types.Map:
		return types.NewMap(s.apply(t.Key()), s.apply(t.Elem()))
	case *types.Chan:
		return types.NewChan(t.Dir(), s.apply(t.Elem()))
	case *types.Signature:
		return types.NewSignatureType(nil, nil, nil, s.tuple(t.Params()), s.tuple(t.Results()), t.Variadic())
	case *types.Struct:
		fields, tags := make([]*types.Var, t.NumFields()), make([]string, t.NumFields())
		for i := range fields {
			old := t.Field(i)
			fields[i], tags[i] = types.NewField(old.Pos(), old.Pkg(), old.Name(), s.apply(old.Type()), old.Embedded()), t.Tag(i)
		}
		return types.NewStruct(fields, tags)
	case *types.Interface:
		var methods []*types.Func
		for m := range t.Methods() {
			methods = append(methods, types.NewFunc(m.Pos(), m.Pkg(), m.Name(), s.build(m.Type()).(*types.Signature)))
		}
		return types.NewInterfaceType(methods, nil).Complete()
	case *types.Named:
		return s.named(t)
	}
	return t
}

func (s *substitution) tuple(t *types.Tuple) *types.Tuple {
	var vars []*types.Var
	for v := range t.Variables() {
		vars = append(vars, types.NewParam(v.Pos(), v.Pkg(), v.Name(), s.apply(v.Type())))
	}
	return types.NewTuple(vars...)
}

func (s *substitution) named(t *types.Named) types.Type {
	if t.TypeArgs() != nil {
		instance, err := types.Instantiate(nil, t.Origin(), s.list(t.TypeArgs()), false)
		must(err)
		return instance
	}
	if obj := t.Obj(); contains(s.body, obj.Pos()) {
		// A type that the function declares is a different one in each instance.
		local := types.NewNamed(types.NewTypeName(obj.Pos(), obj.Pkg(), obj.Name(), nil), nil, nil)
		s.done[t] = local
		local.SetUnderlying(s.apply(t.Underlying()))
		return local
	}
	return t
}

func (s *substitution) list(arguments *types.TypeList) (list []types.Type) {
	for t := range arguments.Types() {
		list = append(list, s.apply(t))
	}
	return list
}
