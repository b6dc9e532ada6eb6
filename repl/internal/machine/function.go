package machine

import (
	"context"
	"go/token"
	"reflect"
	"runtime"

	"github.com/gosos-lab/gosos/repl/internal/box"
)

// A Function is a function of a cell, without its captured variables.
type Function struct {
	Machine *Machine
	Type    reflect.Type
	Pos     token.Pos
	// Code is interpreted. It takes the *Frame, the flag of the epoch, the captured
	// variables and then the parameters.
	Code reflect.Value
	// Wrapper marks a function that only adapts a receiver, and so does not count
	// as the function that a defer statement called.
	Wrapper bool
}

// Closure gives f as a func value with these captured variables.
func (f *Function) Closure(captured []reflect.Value) reflect.Value {
	return reflect.MakeFunc(f.Type, func(args []reflect.Value) []reflect.Value { return f.call(captured, args) })
}

// A Frame is one call of a Function.
type Frame struct {
	At int // the token.Pos of what it is doing, kept up by its code

	m        *Machine
	epoch    *epoch
	deferred []func()
	panic    *Panic
	deferrer *Frame                // the panicking frame whose panic this one may recover
	results  map[int]reflect.Value // pointers to the named results
}

func (f *Function) call(captured, args []reflect.Value) (results []reflect.Value) {
	m := f.Machine
	fr := &Frame{m: m, epoch: m.epoch.Load()}
	fr.epoch.check()
	if !f.Wrapper {
		fr.deferrer = m.deferrers.take()
	}
	defer fr.leave()
	// Each goroutine is allowed a few calls, so that many of them are not a recursion.
	depth := m.depth.Add(1)
	if depth > MaxDepth+4*m.goroutines.Load() {
		fr.epoch.stop(&Panic{Value: Failure{Err: errDepth}, Trace: []token.Pos{f.Pos}})
		runtime.Goexit()
	}
	in := make([]reflect.Value, 0, 2+len(captured)+len(args))
	in = append(append(append(in, reflect.ValueOf(fr), reflect.ValueOf(fr.epoch.flag)), captured...), args...)
	if depth%callsPerStack != 0 {
		fr.panic = catch(func() { results = f.Code.Call(in) })
	} else {
		results, fr.panic = onNewStack(f.Code, in)
	}
	if fr.panic != nil {
		fr.panic.pass(token.Pos(fr.At))
	} else if len(fr.deferred) == 0 {
		return results
	}
	fr.runDeferred()
	return fr.namedResults(f.Type)
}

func onNewStack(code reflect.Value, in []reflect.Value) (results []reflect.Value, p *Panic) {
	done, returned := make(chan struct{}), false
	go func() {
		defer close(done)
		p = catch(func() { results = code.Call(in) })
		returned = true
	}()
	if <-done; !returned {
		runtime.Goexit()
	}
	return results, p
}

// leave ends a call. Deferred calls remain only if the code was stopped. They
// are made so that locks are released; those of cells end at once.
func (fr *Frame) leave() {
	fr.m.depth.Add(-1)
	if len(fr.deferred) == 0 {
		return
	}
	if _, exited := context.Cause(fr.epoch.ctx).(Exit); !exited {
		for _, call := range fr.deferred {
			defer catch(call)
		}
	}
}

func (fr *Frame) namedResults(typ reflect.Type) []reflect.Value {
	results := make([]reflect.Value, typ.NumOut())
	for i := range results {
		results[i] = reflect.Zero(typ.Out(i))
		if pointer, named := fr.results[i]; named {
			results[i] = pointer.Elem()
		}
	}
	return results
}

// KeepResult records where result i is. A function that defers a call must, since
// the call may change it.
func (fr *Frame) KeepResult(i int, pointer reflect.Value) {
	if fr.results == nil {
		fr.results = map[int]reflect.Value{}
	}
	fr.results[i] = pointer
}

// Go is the go statement.
func (fr *Frame) Go(f reflect.Value, args []reflect.Value) {
	e := fr.epoch
	if !mayTake(stackBytes) {
		e.stop(errMemory)
		runtime.Goexit()
	}
	go fr.m.Guard(func() {
		e.check()
		box.Call(f, args)
	})
}
