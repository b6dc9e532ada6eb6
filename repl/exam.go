package repl

import (
	"context"
	"errors"
	"fmt"
	"go/types"
	"io"
	"maps"
	"reflect"
	"slices"
	"sync/atomic"

	"github.com/gosos-lab/gosos/internal/judge"
	"github.com/gosos-lab/gosos/internal/session"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/repl/internal/box"
	"github.com/gosos-lab/gosos/repl/internal/cell"
	"github.com/gosos-lab/gosos/repl/internal/check"
	"github.com/gosos-lab/gosos/repl/internal/machine"
	"github.com/gosos-lab/gosos/repl/internal/mirror"
	"github.com/gosos-lab/gosos/repl/internal/prelude"
	"github.com/gosos-lab/gosos/repl/internal/vocab"
	"github.com/gosos-lab/gosos/sos"
)

// An exam is a session with two scopes.
type exam struct {
	session          *Session
	teacher, student check.Scope
	asked            session.Names // with their types in the teacher's own answer
	byStudent        map[*cell.Cell]bool
	wrong            atomic.Pointer[error] // why the running cell fails, if it is a test
}

// NewExam gives the session in which the command "gosos grade" runs a submission. It is
// for that command alone, and its methods may change.
func NewExam() session.Exam {
	e := &exam{teacher: check.Scope{}, student: check.Scope{}, asked: session.Names{}, byStudent: map[*cell.Cell]bool{}}
	vocabulary := prelude.Vocabulary()
	for i, h := range vocabulary.Helpers {
		if h.Name == "check" {
			vocabulary.Helpers[i].Forms = e.recording(h.Forms)
		}
	}
	e.session = &Session{vocabulary: vocabulary}
	e.session.start()
	e.session.host.onResult = func(values []any) {
		for _, v := range values {
			e.record(affirms(v))
		}
	}
	return e
}

// affirms gives nil for a value that says yes. Any other must fail a test: p == q is a
// relation, and would otherwise pass whatever p and q are.
func affirms(value any) error {
	switch v := value.(type) {
	case bool:
		if !v {
			return errors.New("its value is false")
		}
	case judge.Mark:
		if !v.OK {
			return errors.New(v.String())
		}
	case *sos.Verdict:
		if v == nil {
			return errors.New("its value is nil")
		} else if !v.OK {
			return errors.New(v.Summary())
		}
	case *sos.Proof:
		if v == nil {
			return errors.New("its value is nil")
		}
	case poly.Relation:
		return errors.New("its value is a relation, which is neither true nor false; write p.Equal(q), or prove(p >= q)")
	default:
		return errors.New("its value is neither true nor false; use assert to test it, or display to show it")
	}
	return nil
}

// record keeps the first failure of a cell.
func (e *exam) record(failure error) {
	if failure != nil {
		e.wrong.CompareAndSwap(nil, &failure)
	}
}

// recording gives forms of check that also note a wrong answer, which does not end a cell.
func (e *exam) recording(forms []vocab.Form) (noting []vocab.Form) {
	for _, form := range forms {
		f := reflect.ValueOf(form)
		noting = append(noting, reflect.MakeFunc(f.Type(), func(args []reflect.Value) []reflect.Value {
			results := box.Call(f, args)
			e.record(affirms(results[0].Interface()))
			return results
		}).Interface())
	}
	return noting
}

func (e *exam) Ask(names session.Names) { maps.Copy(e.asked, names) }

func (e *exam) Answer(ctx context.Context, code string) (session.Names, error) {
	written, err := e.run(ctx, code, true)
	names := session.Names{}
	for _, name := range written {
		if _, isPackage := e.student[name].(*types.PkgName); !isPackage {
			names[name] = e.session.env.TypeString(e.student[name].Type())
		}
	}
	return names, err
}

func (e *exam) Given(ctx context.Context, code string) error {
	return e.runTeachers(ctx, code, func(string) bool { return true })
}

func (e *exam) Test(ctx context.Context, code string, shown func(name string) bool) error {
	e.wrong.Store(nil)
	err := e.runTeachers(ctx, code, shown)
	if wrong := e.wrong.Load(); wrong != nil && err == nil {
		return *wrong
	}
	return err
}

// runTeachers copies the answers into the teacher's scope, runs a cell there, and copies
// back what it sets and shows.
func (e *exam) runTeachers(ctx context.Context, code string, shown func(name string) bool) error {
	program := e.session.program
	for name := range e.asked {
		if obj := e.student[name]; e.admits(obj) {
			e.teacher[name] = program.Copy(obj, e.teacher[name])
		}
	}
	written, err := e.run(ctx, code, false)
	for _, name := range written {
		if delete(e.asked, name); shown(name) {
			e.student[name] = program.Copy(e.teacher[name], e.student[name])
		}
	}
	return err
}

// admits reports whether an object may stand as an answer. One whose type the student
// made up may not, since its fields and methods could pose as those that a test uses.
func (e *exam) admits(obj types.Object) bool {
	if _, isPackage := obj.(*types.PkgName); isPackage || obj == nil {
		return false
	}
	asExpected := e.session.env.TypeString(obj.Type()) == e.asked[obj.Name()]
	var madeUp func(types.Type) bool
	madeUp = func(t types.Type) bool {
		switch t := types.Unalias(t).(type) {
		case *types.Named:
			_, asked := e.asked[t.Obj().Name()]
			return e.isStudents(t.Obj()) && !(asked && asExpected) || slices.ContainsFunc(slices.Collect(t.TypeArgs().Types()), madeUp)
		case *types.Struct:
			if !asExpected {
				return true
			}
		case *types.Interface:
			return !asExpected && !t.Empty()
		}
		return slices.ContainsFunc(mirror.Parts(types.Unalias(t)), madeUp)
	}
	return !madeUp(obj.Type())
}

func (e *exam) isStudents(obj types.Object) bool {
	home, _ := e.session.book.Locate(obj.Pos())
	return e.byStudent[home]
}

// run runs a cell, and then stops its goroutines. It gives the names that the cell set.
func (e *exam) run(ctx context.Context, code string, byStudent bool) (written []string, err error) {
	s := e.session
	s.mu.Lock()
	defer s.mu.Unlock()
	defer s.host.attach(session.Output{Stdout: io.Discard, Stderr: io.Discard})()
	defer func() {
		s.host.machine.Stop(machine.ErrInterrupted)
		_ = s.host.machine.Resume() // the cause is that stop
	}()
	if s.env.Enter(e.teacher); byStudent {
		s.env.Enter(e.student)
	}
	c, unit, err := s.check(ctx, code)
	if err != nil {
		return nil, s.report(err, c)
	}
	e.byStudent[c] = byStudent
	for _, f := range unit.Funcs {
		if byStudent && f.Object.Signature().Recv() != nil && !e.isStudents(f.Object) {
			unit.Abandon()
			return nil, fmt.Errorf("the method %s is given, and an answer cannot change it", f.Object.Name())
		}
	}
	switch err = s.run(ctx, c, unit); {
	case errors.Is(err, machine.Exit(0)):
		err = errors.New("the cell exited before its end")
	case err != nil:
		err = s.report(err, c)
	}
	return s.env.Written(unit), err
}
