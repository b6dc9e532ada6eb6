package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/gosos-lab/gosos/repl/internal/formula"
	"github.com/gosos-lab/gosos/repl/internal/mirror"
	"github.com/gosos-lab/gosos/repl/internal/vocab"
)

// maxUnpacked is the most results that one call can have.
const maxUnpacked = 100

// helper gives the helper that e names, if any. The name of a package counts,
// because e is not the left side of a selector.
func (r *rewriter) helper(e ast.Expr) *vocab.Helper {
	id, ok := e.(*ast.Ident)
	if !ok {
		return nil
	}
	if obj := r.info.Uses[id]; !isPackage(obj) {
		return r.helpers[obj]
	}
	return r.helpers[r.predeclared(id.Name)]
}

func (r *rewriter) signatureOf(form vocab.Form) *types.Signature {
	return r.library.Mirror.Import(visible(reflect.TypeOf(form))).(*types.Signature)
}

// helperValue settles a helper that is not called: it is the form of the wanted
// type, or else the first.
func (r *rewriter) helperValue(slot *ast.Expr, want types.Type) {
	h := r.helper(*slot)
	if h == nil {
		return
	}
	if _, asFunction := underlying(want).(*types.Signature); h.Bare && !asFunction {
		*slot = r.callOf(r.introduce("", r.adapt(h.Forms[0])), *slot)
		return
	}
	i := slices.IndexFunc(h.Forms, func(form vocab.Form) bool { return want != nil && types.AssignableTo(r.signatureOf(form), want) })
	*slot = r.nameOf(r.introduce(h.Name, r.adapt(h.Forms[max(0, i)])), (*slot).Pos())
}

// chooseForm settles a call of a helper, and reports whether it could.
func (r *rewriter) chooseForm(call *ast.CallExpr, h *vocab.Helper) bool {
	if h.Name == "help" && len(call.Args) == 1 {
		r.quoteName(&call.Args[0])
	}
	for i, arg := range call.Args {
		if inner, ok := arg.(*ast.CallExpr); ok && len(inner.Args) == 1 && r.helper(inner.Fun) != nil && r.helper(inner.Fun).Name == h.Unwraps {
			call.Args[i], r.changed = inner.Args[0], true
		}
	}
	form := h.Forms[0]
	if len(h.Forms) > 1 {
		given, known := r.argumentTypes(call)
		if !known {
			return false
		}
		if form = r.match(h.Forms, given, call.Ellipsis.IsValid()); form == nil {
			r.mismatch(call, h, given)
			return false
		}
	}
	f := r.adapt(form)
	if h.Unpack && !call.Ellipsis.IsValid() {
		if len(call.Args) > maxUnpacked {
			r.fail(call.Pos(), "%s gives at most %d results; %[1]s(names...) gives a slice of any length", h.Name, maxUnpacked)
			return false
		}
		f = unpack(f, max(1, len(call.Args)))
	}
	s := r.introduce(h.Name, f)
	s.isHelper, call.Fun = true, r.nameOf(s, call.Pos())
	return true
}

// quoteName lets help(polyvar) mean help("polyvar").
func (r *rewriter) quoteName(slot *ast.Expr) {
	switch (*slot).(type) {
	case *ast.Ident, *ast.SelectorExpr:
		if t := r.operandType(*slot); t == nil || !types.AssignableTo(t, types.Typ[types.String]) {
			*slot, r.changed = &ast.BasicLit{ValuePos: (*slot).Pos(), Kind: token.STRING, Value: strconv.Quote(types.ExprString(*slot))}, true
		}
	}
}

// argumentTypes gives the types of the arguments, and whether all are known.
func (r *rewriter) argumentTypes(call *ast.CallExpr) (given []types.Type, known bool) {
	for i := range call.Args {
		t := r.argumentType(&call.Args[i])
		if tuple, ok := r.typeOf(call.Args[i]).(*types.Tuple); ok {
			given = append(given, mirror.TypesOf(tuple)...)
		} else {
			given = append(given, t)
		}
	}
	return given, !slices.Contains(given, nil)
}

// argumentType rewrites an argument and gives its type. Arithmetic on numbers that
// is not Go, like n/2.5, is still a number where a polynomial is wanted.
func (r *rewriter) argumentType(slot *ast.Expr) types.Type {
	r.expr(slot, nil)
	if t := r.operandType(*slot); t != nil {
		return t
	}
	for _, operand := range formula.Operands(slot) {
		if t := r.operandType(*operand); t == nil || !r.isNumber(t) {
			return nil
		}
	}
	return types.Typ[types.UntypedFloat]
}

// A coercion is how far an argument may be converted to suit a form.
type coercion int

const (
	asGiven   coercion = iota
	lifted             // numbers to polynomials
	asNumbers          // also as numberArgument does
)

func (r *rewriter) match(forms []vocab.Form, given []types.Type, ellipsis bool) vocab.Form {
	// A form that takes anything would take numbers as Go reads them, so it comes last.
	for _, catchAll := range []bool{false, true} {
		for _, coercion := range []coercion{asGiven, lifted, asNumbers} {
			for _, form := range forms {
				t := reflect.TypeOf(form)
				takesAnything := t.IsVariadic() && t.In(t.NumIn()-1) == reflect.TypeFor[[]any]()
				if takesAnything == catchAll && r.accepts(r.signatureOf(form), given, ellipsis, coercion) {
					return form
				}
			}
		}
	}
	return nil
}

func (r *rewriter) accepts(signature *types.Signature, given []types.Type, ellipsis bool, coercion coercion) bool {
	return (signature.Variadic() || !ellipsis) && slices.EqualFunc(given, parameterTypes(signature, len(given), ellipsis), func(t, want types.Type) bool {
		target := r.compiledType(want)
		switch {
		case types.AssignableTo(t, want):
			return true
		case coercion == asGiven || target == nil:
			return false
		case coercion == asNumbers && target.Kind() == reflect.Float64:
			return r.isNumber(t) || r.compiledType(t) == polyType
		}
		return r.lifts(t, target)
	})
}

func (r *rewriter) mismatch(call *ast.CallExpr, h *vocab.Helper, given []types.Type) {
	names := make([]string, len(given))
	for i, t := range given {
		names[i] = r.TypeString(types.Default(t))
	}
	r.fail(call.Pos(), "%s cannot be called with (%s)\nits forms are:\n\t%s", h.Name, strings.Join(names, ", "), strings.ReplaceAll(h.Doc.Signature, "\n", "\n\t"))
}
