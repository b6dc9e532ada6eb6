package lower

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/gosos-lab/gosos/repl/internal/machine"
)

// A target is a statement that break, or continue, can leave.
type target struct {
	label      types.Object // may be nil
	done, next string       // next is empty unless it is a loop
}

func (f *function) block(list []ast.Stmt) {
	for _, s := range list {
		f.stmt(s)
	}
}

func (f *function) stmt(s ast.Stmt) { f.labelled(s, nil) }

func (f *function) labelled(s ast.Stmt, label types.Object) {
	if s == nil {
		return
	}
	if !f.silent {
		f.pos = s.Pos()
	}
	defer f.scratch()()
	switch s := s.(type) {
	case *ast.EmptyStmt:
	case *ast.ExprStmt:
		f.evaluate(s.X)
	case *ast.AssignStmt:
		if s.Tok == token.ASSIGN || s.Tok == token.DEFINE {
			f.assignment(s.Lhs, s.Rhs)
		} else {
			f.modify(s.Lhs[0], s.Tok-token.ADD_ASSIGN+token.ADD, s.Rhs[0], s.TokPos)
		}
	case *ast.IncDecStmt:
		f.modify(s.X, map[token.Token]token.Token{token.INC: token.ADD, token.DEC: token.SUB}[s.Tok], nil, s.TokPos)
	case *ast.DeclStmt:
		f.declaration(s.Decl.(*ast.GenDecl))
	case *ast.BlockStmt:
		f.block(s.List)
	case *ast.LabeledStmt:
		if !isBlank(s.Label) {
			f.place(f.labelOf(f.code.Defs[s.Label]))
			f.checkStop()
		}
		f.labelled(s.Stmt, f.code.Defs[s.Label])
	case *ast.BranchStmt:
		f.jump(s)
	case *ast.ReturnStmt:
		f.returnStmt(s)
	case *ast.IfStmt:
		f.ifStmt(s)
	case *ast.SendStmt:
		f.send(s)
	case *ast.GoStmt:
		f.postpone(s.Call, (*machine.Frame).Go, ownFrame)
	case *ast.DeferStmt:
		frame := ownFrame
		if f.loop != nil {
			frame = f.variable(f.frame)
		}
		f.postpone(s.Call, (*machine.Frame).Defer, frame)
	default:
		f.breakable(s, target{label: label, done: f.newLabel()})
	}
}

func (f *function) breakable(s ast.Stmt, t target) {
	switch s.(type) {
	case *ast.ForStmt, *ast.RangeStmt:
		t.next = f.newLabel()
	}
	f.targets = append(f.targets, t)
	switch s := s.(type) {
	case *ast.ForStmt:
		f.forStmt(s, t)
	case *ast.RangeStmt:
		f.rangeStmt(s, t)
	case *ast.SwitchStmt:
		f.switchStmt(s, t.done)
	case *ast.TypeSwitchStmt:
		f.typeSwitch(s, t.done)
	case *ast.SelectStmt:
		f.selectStmt(s, t.done)
	default:
		panic(fmt.Sprintf("unexpected %T", s))
	}
	f.targets = f.targets[:len(f.targets)-1]
	f.place(t.done)
}

func (f *function) labelOf(label types.Object) string {
	if f.labels[label] == "" {
		f.labels[label] = f.newLabel()
	}
	return f.labels[label]
}

// jump is break, continue or goto. A fallthrough is the absence of a jump.
func (f *function) jump(s *ast.BranchStmt) {
	label := f.code.Uses[s.Label]
	switch s.Tok {
	case token.FALLTHROUGH:
		return
	case token.GOTO:
		if f.loop == nil || contains(f.loop.stmt.Body, label.Pos()) {
			f.emit("goto %s", f.labelOf(label))
			return
		}
	default:
		for _, t := range slices.Backward(f.targets) {
			to := map[token.Token]string{token.BREAK: t.done, token.CONTINUE: t.next}[s.Tok]
			if to != "" && (label == nil || label == t.label) {
				f.emit("goto %s", to)
				return
			}
		}
	}
	f.exitLoop(func(outer *function) { outer.jump(s) })
}

func (f *function) ifStmt(s *ast.IfStmt) {
	f.stmt(s.Init)
	otherwise := f.newLabel()
	f.jumpIf(s.Cond, false, otherwise)
	f.block(s.Body.List)
	if s.Else == nil {
		f.place(otherwise)
		return
	}
	done := f.newLabel()
	f.emit("goto %s", done)
	f.place(otherwise)
	f.stmt(s.Else)
	f.place(done)
}

func (f *function) forStmt(s *ast.ForStmt, t target) {
	f.stmt(s.Init)
	top := f.loopHead()
	if s.Cond != nil {
		f.jumpIf(s.Cond, false, t.done)
	}
	f.block(s.Body.List)
	f.place(t.next)
	if init, ok := s.Init.(*ast.AssignStmt); ok && init.Tok == token.DEFINE {
		for _, id := range init.Lhs {
			if v, ok := f.code.Defs[id.(*ast.Ident)].(*types.Var); ok {
				f.renew(v)
			}
		}
	}
	f.stmt(s.Post)
	f.emit("goto %s", top)
}

// loopHead starts a loop that can be interrupted, and gives its label.
func (f *function) loopHead() string {
	top := f.newLabel()
	f.place(top)
	f.checkStop()
	return top
}

// dispatch lowers the clauses of a switch: first every test, which jumps to the
// label of its clause, and then the bodies in order.
func (f *function) dispatch(body *ast.BlockStmt, done string, test func(e ast.Expr, label string), enter func(*ast.CaseClause)) {
	labels, fallback := make([]string, len(body.List)), done
	for i, s := range body.List {
		labels[i] = f.newLabel()
		clause := s.(*ast.CaseClause)
		if clause.List == nil {
			fallback = labels[i]
		}
		for _, e := range clause.List {
			end := f.scratch()
			test(e, labels[i])
			end()
		}
	}
	f.emit("goto %s", fallback)
	for i, s := range body.List {
		clause := s.(*ast.CaseClause)
		f.place(labels[i])
		enter(clause)
		f.block(clause.Body)
		if !fallsThrough(clause.Body) {
			f.emit("goto %s", done)
		}
	}
}

func fallsThrough(body []ast.Stmt) bool {
	for _, s := range slices.Backward(body) {
		switch s := s.(type) {
		case *ast.EmptyStmt:
			continue
		case *ast.LabeledStmt:
			return fallsThrough([]ast.Stmt{s.Stmt})
		case *ast.BranchStmt:
			return s.Tok == token.FALLTHROUGH
		}
		break
	}
	return false
}

func (f *function) switchStmt(s *ast.SwitchStmt, done string) {
	f.stmt(s.Init)
	tag := f.truth(true)
	if s.Tag != nil {
		tag = f.copy(f.evaluate(s.Tag)[0])
	}
	f.dispatch(s.Body, done, func(e ast.Expr, label string) {
		if s.Tag == nil && hasInfo(f.typeOf(e), types.IsBoolean) {
			f.jumpIf(e, true, label)
		} else {
			f.branch(f.comparison(token.EQL, tag, f.evaluate(e)[0], e.Pos()), true, label)
		}
	}, func(*ast.CaseClause) {})
}

func (f *function) typeSwitch(s *ast.TypeSwitchStmt, done string) {
	f.stmt(s.Init)
	var guard ast.Expr
	switch assign := s.Assign.(type) {
	case *ast.ExprStmt:
		guard = assign.X
	case *ast.AssignStmt:
		guard = assign.Rhs[0]
	}
	x := f.copy(f.evaluate(ast.Unparen(guard).(*ast.TypeAssertExpr).X)[0])
	f.dispatch(s.Body, done, func(e ast.Expr, label string) {
		if f.code.Types[e].IsNil() {
			f.branch(x.text+" == nil", true, label)
		} else {
			f.branch(f.tryAssertion(x, f.typeOf(e))[1].text, true, label)
		}
	}, func(clause *ast.CaseClause) {
		v, named := f.code.Implicits[clause].(*types.Var)
		if !named {
			return
		}
		bound := x
		if len(clause.List) == 1 && !f.code.Types[clause.List[0]].IsNil() {
			bound = f.tryAssertion(x, f.concrete(v.Type()))[0]
		}
		f.store(f.define(v), bound)
	})
}
