package machine

import (
	"fmt"
	"go/token"
	"reflect"
	"slices"
	"strings"
)

// A Panic is a panic on its way out through the functions of cells.
type Panic struct {
	Value any
	// Trace holds the places that it has passed, innermost first, each once.
	Trace       []token.Pos
	InGoroutine bool
}

func (p *Panic) Error() string { return fmt.Sprint(p.Value) }

func (p *Panic) pass(pos token.Pos) {
	if pos.IsValid() && !slices.Contains(p.Trace, pos) {
		p.Trace = append(p.Trace, pos)
	}
}

// A Failure is the panic by which the error of a helper ends a cell. Pos is set
// if it is more precise than that of the call.
type Failure struct {
	Err error
	Pos token.Pos
}

func (f Failure) Error() string { return f.Err.Error() }
func (f Failure) Unwrap() error { return f.Err }

// A runtimeError is a fault that the Go runtime would have found.
type runtimeError string

func (e runtimeError) Error() string { return string(e) }
func (runtimeError) RuntimeError()   {}

func fault(format string, args ...any) {
	panic(runtimeError("runtime error: " + fmt.Sprintf(format, args...)))
}

const nilDereference runtimeError = "runtime error: invalid memory address or nil pointer dereference"

// catch calls f and gives its panic, if any. Ending a panic and starting it
// again at each level keeps the cost of unwinding linear in the depth.
func catch(f func()) (p *Panic) {
	defer func() {
		if value := recover(); value != nil {
			p = asPanic(value)
		}
	}()
	f()
	return nil
}

// Try calls f on this goroutine, and gives its panic as a *Panic.
func Try(f func()) error {
	if p := catch(f); p != nil {
		return p
	}
	return nil
}

func asPanic(value any) *Panic {
	switch v := value.(type) {
	case *Panic:
		return v
	case Failure:
		p := &Panic{Value: v}
		p.pass(v.Pos)
		return p
	case *reflect.ValueError:
		// The interpreter has followed a nil pointer.
		if v.Kind == reflect.Invalid {
			value = nilDereference
		}
	case string:
		if strings.HasPrefix(v, "reflect") && (strings.HasSuffix(v, "call of nil function") || strings.HasSuffix(v, "using zero Value argument")) {
			value = nilDereference
		}
	}
	return &Panic{Value: value}
}
