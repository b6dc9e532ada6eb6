package check

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/repl/internal/formula"
)

// mathematics replaces an expression by a call of its compiled formula, if it has
// a polynomial among its operands or is made of numbers where one is wanted.
func (r *rewriter) mathematics(slot *ast.Expr, operands []*ast.Expr, want types.Type) {
	target := r.compiledType(want)
	var unknown []ast.Expr
	mathematical, numbers := false, true
	for _, operand := range operands {
		t := r.operandType(*operand)
		if t == nil {
			unknown = append(unknown, *operand)
			continue
		}
		if t == types.Typ[types.UntypedNil] {
			return
		}
		mathematical = mathematical || r.isMathematical(t) || r.isArrayArithmetic(*slot, t)
		numbers = numbers && (r.isNumber(t) || target == polyType && r.lifts(t, polyType))
	}
	lifts := target != nil && numbers && formula.Lifts(reflect.TypeFor[int](), target)
	if numbers && unknown == nil && formula.IsRelation(target) && r.typeOf(*slot) != nil {
		lifts = isBoolean(r.typeOf(*slot))
	}
	if len(operands) == 1 && unknown == nil && target != nil && !formula.IsRelation(target) {
		lifts = lifts || r.lifts(r.operandType(*operands[0]), target)
	}
	switch {
	case !lifts && !(mathematical && formula.IsOperation(ast.Unparen(*slot))):
	case unknown != nil:
		r.waiting = append(r.waiting, pendingExpr{*slot, unknown})
	default:
		r.compile(slot, target)
	}
}

func isBoolean(t types.Type) bool { return types.AssignableTo(t, types.Typ[types.Bool]) }

func (r *rewriter) compile(slot *ast.Expr, want reflect.Type) {
	f, err := formula.Compile(*slot, want, r.vocabulary.Operators, r)
	if err != nil {
		if r.err == nil {
			r.err = err
		}
		return
	}
	running := r.context
	signature := reflect.FuncOf([]reflect.Type{reflect.TypeFor[[]any]()}, []reflect.Type{f.Type()}, true)
	s := r.introduce("", reflect.MakeFunc(signature, func(args []reflect.Value) []reflect.Value {
		return []reflect.Value{f.Eval(running(), args[0].Interface().([]any))}
	}))
	s.isFormula = true
	*slot = r.callOf(s, *slot, f.Inputs...)
}

func (r *rewriter) isFormula(e ast.Expr) bool {
	call, ok := e.(*ast.CallExpr)
	return ok && r.syntheticOf(call) != nil && r.syntheticOf(call).isFormula
}

// compiledType gives t as a compiled type if it is a number, a type of a library,
// or a vector or matrix of those. Otherwise it gives nil.
func (r *rewriter) compiledType(t types.Type) reflect.Type { return r.compiledArray(t, 2) }

func (r *rewriter) compiledArray(t types.Type, dimensions int) reflect.Type {
	if rep, native := r.library.Mirror.Native(t); native {
		return rep
	}
	if basic, ok := underlying(t).(*types.Basic); ok && basic.Info()&types.IsNumeric != 0 {
		return r.library.Mirror.Erase(basic)
	}
	if slice, ok := underlying(t).(*types.Slice); ok && dimensions > 0 {
		if element := r.compiledArray(slice.Elem(), dimensions-1); element != nil {
			return reflect.SliceOf(element)
		}
	}
	return nil
}

func (r *rewriter) isMathematical(t types.Type) bool {
	return slices.Contains(r.vocabulary.Mathematical, r.compiledType(t))
}

// isArrayArithmetic reports whether t is a vector or a matrix of any numbers, and e is
// not a comparison. Go has no meaning for that.
func (r *rewriter) isArrayArithmetic(e ast.Expr, t types.Type) bool {
	if b, ok := ast.Unparen(e).(*ast.BinaryExpr); ok && b.Op.Precedence() <= token.EQL.Precedence() {
		return false
	}
	rep := r.compiledType(t)
	return rep != nil && (formula.Lifts(rep, reflect.TypeFor[[]poly.Poly]()) || formula.Lifts(rep, reflect.TypeFor[poly.Matrix]()) ||
		rep == reflect.TypeFor[[][]poly.Poly]())
}

func (r *rewriter) isNumber(t types.Type) bool {
	if pointer, ok := t.(*types.Pointer); ok {
		rep, native := r.library.Mirror.Native(pointer.Elem())
		return native && formula.IsNumber(reflect.PointerTo(rep))
	}
	if parameter, ok := types.Unalias(t).(*types.TypeParam); ok {
		return types.ConvertibleTo(parameter, types.Typ[types.Float64])
	}
	rep := r.compiledType(t)
	return rep != nil && formula.IsNumber(rep)
}

func (r *rewriter) lifts(t types.Type, to reflect.Type) bool {
	if r.isNumber(t) {
		return formula.Lifts(reflect.TypeFor[int](), to)
	}
	if t == types.Typ[types.UntypedBool] {
		return formula.IsRelation(to)
	}
	from := r.compiledType(t)
	return from != nil && formula.Lifts(from, to)
}

var literalKinds = map[token.Token]types.BasicKind{
	token.INT: types.UntypedInt, token.FLOAT: types.UntypedFloat, token.IMAG: types.UntypedComplex,
	token.CHAR: types.UntypedRune, token.STRING: types.UntypedString,
}

// constantOf gives the value and the type of a constant operand. go/types may have
// converted it to suit a neighbour that it no longer has, so it is read afresh.
func (r *rewriter) constantOf(e ast.Expr) (constant.Value, types.Type) {
	switch e := e.(type) {
	case *ast.BasicLit:
		return constant.MakeFromLiteral(e.Value, e.Kind, 0), types.Typ[literalKinds[e.Kind]]
	case *ast.SelectorExpr:
		return r.constantOf(e.Sel)
	case *ast.Ident:
		if c, ok := r.info.Uses[e].(*types.Const); ok {
			return c.Val(), c.Type()
		}
	}
	return r.info.Types[e].Value, r.typeOf(e)
}

// operandType gives the type of an operand that is one value, or else nil.
func (r *rewriter) operandType(e ast.Expr) types.Type {
	value, t := r.constantOf(e)
	if value == nil {
		t = r.typeOf(e)
	}
	if _, several := t.(*types.Tuple); several || r.info.Types[e].IsType() || value != nil && value.Kind() == constant.Unknown {
		return nil
	}
	return t
}

// Operand describes an operand to the compiler of formulas.
func (r *rewriter) Operand(e ast.Expr) formula.Operand {
	t := r.operandType(e)
	o := formula.Operand{Type: r.compiledType(t)}
	if o.Type == nil {
		o.Type = reflect.TypeFor[any]()
		if r.isNumber(t) {
			o.Type = reflect.TypeFor[float64]() // the conversion goes by the value's own type
		}
		return o
	}
	if o.Constant, _ = r.constantOf(e); o.Constant != nil {
		o.Exact = isLiteral(e) || isMeantExactly(o.Constant, t)
	}
	return o
}

func isLiteral(e ast.Expr) bool {
	_, ok := e.(*ast.BasicLit)
	return ok
}

// isMeantExactly tells a named integer or a short fraction from a rounded float64
// and from the sixty digits of math.Pi.
func isMeantExactly(c constant.Value, t types.Type) bool {
	const shortBits = 128
	if c.Kind() == constant.Complex {
		return isMeantExactly(constant.Real(c), t) && isMeantExactly(constant.Imag(c), t)
	}
	if c.Kind() == constant.Int && t.Underlying().(*types.Basic).Info()&types.IsInteger != 0 {
		return true
	}
	denominator := constant.Denom(c)
	return t.Underlying().(*types.Basic).Info()&types.IsUntyped != 0 && denominator.Kind() == constant.Int && constant.BitLen(denominator) <= shortBits
}

// Describe gives an operand for a message.
func (r *rewriter) Describe(e ast.Expr) string {
	if isLiteral(e) {
		return r.book.Quote(e)
	}
	return fmt.Sprintf("%s (%s)", r.book.Quote(e), r.TypeString(types.Default(r.operandType(e))))
}

// Power gives an expression for base^exponent in integers.
func (r *rewriter) Power(pos token.Pos, base, exponent ast.Expr) ast.Expr {
	s := r.introduce("", r.adapt(formula.IntegerPower))
	return r.callOf(s, &ast.BinaryExpr{X: base, OpPos: pos, Op: token.XOR, Y: exponent}, base, exponent)
}
