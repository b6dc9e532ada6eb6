package check

import (
	"context"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/repl/internal/mirror"
	"github.com/gosos-lab/gosos/repl/internal/vocab"
)

// ownModule starts the path of each of gosos's own packages.
const ownModule = "github.com/gosos-lab/gosos/"

// call rewrites a call in a place that takes this many values.
func (r *rewriter) call(slot *ast.Expr, takes int) {
	call := (*slot).(*ast.CallExpr)
	if s := r.syntheticOf(call); s != nil && s.takesAll {
		r.arguments(call.Args[0].(*ast.CallExpr))
		return
	}
	settled := r.arguments(call)
	if signature := r.librarySignature(call); settled && signature != nil && takes != signature.Results().Len() {
		r.requireSuccess(slot, signature)
	}
}

// librarySignature gives the signature of a called function or method of gosos.
func (r *rewriter) librarySignature(call *ast.CallExpr) *types.Signature {
	if s := r.syntheticOf(call); s != nil && s.isMethod {
		return s.object.Signature()
	}
	selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr)
	if !ok {
		return nil
	}
	f, ok := r.member(selector).(*types.Func)
	if !ok || !isOwn(f.Pkg()) && !(f.Signature().Recv() != nil && isOwnType(f.Signature().Recv().Type(), r.typeOf(selector.X))) {
		return nil
	}
	signature, _ := r.typeOf(selector).(*types.Signature)
	return signature
}

func isOwn(pkg *types.Package) bool { return pkg != nil && strings.HasPrefix(pkg.Path(), ownModule) }

// isOwnType reports whether a method is called through an interface of gosos.
func isOwnType(receiver, operand types.Type) bool {
	named, ok := types.Unalias(operand).(*types.Named)
	return ok && types.IsInterface(receiver) && isOwn(named.Obj().Pkg())
}

// requireSuccess makes the trailing error of a call, if it has one, end the cell.
func (r *rewriter) requireSuccess(slot *ast.Expr, signature *types.Signature) {
	results := slices.Collect(r.library.Mirror.Erase(signature).Outs())
	if len(results) == 0 || results[len(results)-1] != errorType {
		return
	}
	s := r.introduce("", reflect.MakeFunc(reflect.FuncOf(results, results[:len(results)-1], false), succeeded))
	s.takesAll = true
	*slot = r.callOf(s, *slot, *slot)
}

// arguments rewrites the function and the arguments of a call, and reports whether
// it is settled which function is called, and with what.
func (r *rewriter) arguments(call *ast.CallExpr) bool {
	if h := r.helper(call.Fun); h != nil {
		if !r.chooseForm(call, h) {
			return false
		}
	} else {
		r.expr(&call.Fun, anyFunction)
		r.keptMethod(call)
	}
	if signature := r.librarySignature(call); signature != nil && !(r.supplyContext(call, signature) && r.overload(call, signature)) {
		return false
	}
	wants := r.parameters(call)
	if len(call.Args) == 1 && len(wants) > 1 {
		r.values(&call.Args[0], wants)
		return true
	}
	for i := range call.Args {
		var want types.Type
		if i < len(wants) {
			want = wants[i]
		}
		r.expr(&call.Args[i], want)
		if s := r.syntheticOf(call); s != nil && s.isHelper || r.librarySignature(call) != nil && isFloat(want) {
			r.numberArgument(&call.Args[i], want)
		} else if r.info.Types[call.Fun].IsType() {
			r.convertPolynomial(&call.Args[i], want)
		}
	}
	return true
}

// overload turns to the vocabulary's forms of a method that does not accept its
// arguments. It reports whether that could be decided.
func (r *rewriter) overload(call *ast.CallExpr, signature *types.Signature) bool {
	selector, ok := call.Fun.(*ast.SelectorExpr)
	i := slices.IndexFunc(r.vocabulary.Methods, func(m vocab.Method) bool { return ok && m.Name == selector.Sel.Name })
	if i < 0 || r.typeOf(selector.X) == nil {
		return true
	}
	given, known := r.argumentTypes(call)
	if !known || r.accepts(signature, given, call.Ellipsis.IsValid(), lifted) {
		return known
	}
	method := r.vocabulary.Methods[i]
	if form := r.match(method.Forms, slices.Insert(given, 0, r.typeOf(selector.X)), call.Ellipsis.IsValid()); form != nil {
		s := r.introduce(method.Name, reflect.ValueOf(form))
		s.isMethod = true
		call.Fun, call.Args = r.nameOf(s, call.Pos()), slices.Insert(call.Args, 0, selector.X)
	}
	return true
}

// parameters gives the types that a call wants for its arguments, as far as they are known.
func (r *rewriter) parameters(call *ast.CallExpr) []types.Type {
	if r.info.Types[call.Fun].IsType() {
		return []types.Type{r.typeOf(call.Fun)}
	}
	if id, ok := call.Fun.(*ast.Ident); ok && len(call.Args) > 0 {
		if builtin, ok := r.info.Uses[id].(*types.Builtin); ok {
			if builtin.Name() != "append" {
				return nil
			}
			slice := r.typeOf(call.Args[0])
			if call.Ellipsis.IsValid() {
				return []types.Type{nil, slice}
			}
			return append([]types.Type{nil}, slices.Repeat([]types.Type{elementOf(slice)}, len(call.Args)-1)...)
		}
	}
	signature, ok := underlying(r.typeOf(call.Fun)).(*types.Signature)
	if !ok {
		return nil
	}
	return parameterTypes(signature, len(call.Args), call.Ellipsis.IsValid())
}

// parameterTypes gives the parameters of a signature for a call with n arguments.
func parameterTypes(signature *types.Signature, n int, ellipsis bool) []types.Type {
	list := mirror.TypesOf(signature.Params())
	if !signature.Variadic() || ellipsis {
		return list
	}
	last := len(list) - 1
	return append(list[:last:last], slices.Repeat([]types.Type{elementOf(list[last])}, max(0, n-last))...)
}

// supplyContext passes the cell's context to a function that takes one, unless the
// call has its own. It reports whether that could be decided.
func (r *rewriter) supplyContext(call *ast.CallExpr, signature *types.Signature) bool {
	params := signature.Params()
	if params.Len() == 0 || r.compiledType(params.At(0).Type()) != contextType {
		return true
	}
	if len(call.Args) > 0 && (signature.Variadic() || len(call.Args) >= params.Len()) {
		first := r.argumentType(&call.Args[0])
		if first == nil {
			for i := range call.Args {
				r.expr(&call.Args[i], nil)
			}
			return false
		}
		if types.AssignableTo(first, params.At(0).Type()) {
			r.makeInterruptible(&call.Args[0])
			return true
		}
	}
	nothing := &ast.BasicLit{ValuePos: call.Lparen, Kind: token.STRING}
	call.Args = slices.Insert(call.Args, 0, ast.Expr(r.callOf(r.introduce("", reflect.ValueOf(r.context)), nothing)))
	return true
}

// makeInterruptible puts the cell's context in place of one that can never end.
func (r *rewriter) makeInterruptible(slot *ast.Expr) {
	if call, ok := (*slot).(*ast.CallExpr); ok && r.syntheticOf(call) != nil {
		return
	}
	running := r.context
	*slot = r.callOf(r.introduce("", reflect.ValueOf(func(ctx context.Context) context.Context {
		if ctx == context.Background() || ctx == context.TODO() {
			return running()
		}
		return ctx
	})), *slot, *slot)
}
