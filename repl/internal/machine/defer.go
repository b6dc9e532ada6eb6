package machine

import (
	"bytes"
	"reflect"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/gosos-lab/gosos/repl/internal/box"
)

// Defer is the defer statement.
func (fr *Frame) Defer(f reflect.Value, args []reflect.Value) {
	fr.deferred = append(fr.deferred, func() { box.Call(f, args) })
}

// runDeferred makes the deferred calls, and then goes on with any panic that
// they have not recovered.
func (fr *Frame) runDeferred() {
	for len(fr.deferred) > 0 {
		last := len(fr.deferred) - 1
		call := fr.deferred[last]
		fr.deferred = fr.deferred[:last]
		if fr.panic != nil {
			call = fr.m.deferrers.during(fr, call)
		}
		if p := catch(call); p != nil {
			fr.panic = p
		}
	}
	if p := fr.panic; p != nil {
		fr.panic = nil
		panic(p)
	}
}

// Recover is the built-in recover.
func (fr *Frame) Recover() any {
	if fr.deferrer == nil || fr.deferrer.panic == nil {
		return nil
	}
	value := fr.deferrer.panic.Value
	fr.deferrer.panic = nil
	return value
}

// deferrers passes a panicking frame to the function that it calls by defer. A func
// value has no room for it, so it goes by the number of the goroutine.
type deferrers struct {
	count  atomic.Int64
	frames sync.Map
}

func (o *deferrers) during(fr *Frame, call func()) func() {
	return func() {
		o.frames.Store(goroutineID(), fr)
		o.count.Add(1)
		defer o.take()
		call()
	}
}

func (o *deferrers) take() *Frame {
	if o.count.Load() == 0 {
		return nil
	}
	fr, ok := o.frames.LoadAndDelete(goroutineID())
	if !ok {
		return nil
	}
	o.count.Add(-1)
	return fr.(*Frame)
}

func goroutineID() string {
	header := make([]byte, 32) // "goroutine 18 [running]:"
	id, _, _ := bytes.Cut(header[:runtime.Stack(header, false)], []byte("["))
	return string(id)
}
