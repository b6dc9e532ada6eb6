package machine

import (
	"reflect"
	"runtime"
)

// Select is the select statement, ended by a stop. It gives -1 if no case is
// ready and it may not block. A lone send or receive is a select with one case.
func (fr *Frame) Select(cases []reflect.SelectCase, block bool) (chosen int, received reflect.Value, ok bool) {
	last := reflect.SelectCase{Dir: reflect.SelectDefault}
	if block {
		last = reflect.SelectCase{Dir: reflect.SelectRecv, Chan: reflect.ValueOf(fr.epoch.ctx.Done())}
	}
	chosen, received, ok = reflect.Select(append(cases, last))
	switch {
	case chosen < len(cases):
		return chosen, received, ok
	case block:
		runtime.Goexit()
	}
	return -1, received, false
}

// MakeChan is make(t, size).
func MakeChan(t reflect.Type, size int) reflect.Value {
	if size < 0 {
		panic(runtimeError("makechan: size out of range"))
	}
	Reserve(size, t.Elem().Size())
	return reflect.MakeChan(reflect.ChanOf(reflect.BothDir, t.Elem()), size).Convert(t)
}
