package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
)

// A communication is a send, or a receive if sent is nil.
type communication struct {
	channel value
	sent    *value
}

// communicate does one of the communications. It gives the index of that one (-1
// if none is ready and it may not block), whether the channel was open, and a
// value for each receive.
func (f *function) communicate(list []communication, block bool, pos token.Pos) []value {
	args, results := []value{ownFrame}, []types.Type{intType, boolType}
	directions := make([]reflect.SelectDir, len(list))
	for i, c := range list {
		args = append(args, c.channel)
		if c.sent != nil {
			args, directions[i] = append(args, *c.sent), reflect.SelectSend
		} else {
			results, directions[i] = append(results, elementOf(c.channel.typ)), reflect.SelectRecv
		}
	}
	f.at(pos)
	return f.native(results, func(args []reflect.Value) []reflect.Value {
		frame, args := frameOf(args[0]), args[1:]
		cases := make([]reflect.SelectCase, len(directions), len(directions)+1)
		for i, direction := range directions {
			cases[i], args = reflect.SelectCase{Dir: direction, Chan: args[0]}, args[1:]
			if direction == reflect.SelectSend {
				cases[i].Send, args = args[0], args[1:]
			}
		}
		chosen, received, open := frame.Select(cases, block)
		out := []reflect.Value{reflect.ValueOf(chosen), reflect.ValueOf(open)}
		for i, c := range cases {
			switch {
			case c.Dir == reflect.SelectSend:
			case i == chosen:
				out = append(out, received)
			default:
				out = append(out, reflect.Zero(c.Chan.Type().Elem()))
			}
		}
		return out
	}, args...)
}

func (f *function) sending(s *ast.SendStmt) communication {
	operands := f.evaluate(s.Chan, s.Value)
	sent := f.snapshot(f.convert(operands[1], elementOf(operands[0].typ)))
	return communication{f.snapshot(operands[0]), &sent}
}

func (f *function) send(s *ast.SendStmt) {
	f.communicate([]communication{f.sending(s)}, true, s.Arrow)
}

// receive gives the value from a channel, and whether it was sent.
func (f *function) receive(e *ast.UnaryExpr) []value {
	return f.receiveFrom(f.evaluate(e.X)[0], e.Pos())
}

func (f *function) receiveFrom(channel value, pos token.Pos) []value {
	out := f.communicate([]communication{{channel: channel}}, true, pos)
	return []value{out[2], out[1]}
}

func (f *function) selectStmt(s *ast.SelectStmt, done string) {
	var list []communication
	channelOf := func(e ast.Expr) communication {
		return communication{channel: f.snapshot(f.evaluate(ast.Unparen(e).(*ast.UnaryExpr).X)[0])}
	}
	for _, clause := range s.Body.List {
		switch comm := clause.(*ast.CommClause).Comm.(type) {
		case *ast.SendStmt:
			list = append(list, f.sending(comm))
		case *ast.ExprStmt:
			list = append(list, channelOf(comm.X))
		case *ast.AssignStmt:
			list = append(list, channelOf(comm.Rhs[0]))
		}
	}
	out := f.communicate(list, len(list) == len(s.Body.List), s.Pos())
	chosen, open, received := out[0], out[1], out[2:]
	next := 0
	for _, clause := range s.Body.List {
		clause, index, other := clause.(*ast.CommClause), -1, f.newLabel()
		if clause.Comm != nil {
			index, next = next, next+1
		}
		f.branch(f.comparison(token.NEQ, chosen, f.integer(int64(index), intType), token.NoPos), true, other)
		if index >= 0 && list[index].sent == nil {
			if assign, ok := clause.Comm.(*ast.AssignStmt); ok {
				f.putAll(assign.Lhs, []value{received[0], open})
			}
			received = received[1:]
		}
		f.block(clause.Body)
		f.emit("goto %s", done)
		f.place(other)
	}
}
