// Package hugepage asks Linux to back memory with huge pages.
//
// The first touch of a 4 KB page is a fault that can cost 10 µs in a virtual
// machine. For a solve that lasts a few tenths of a second, that is a third of the
// time. Many distributions give huge pages only to those who ask, and the Go
// runtime does not. On other systems this package does nothing.
package hugepage

import (
	"runtime"
	"runtime/debug"
	"unsafe"
)

const (
	pageBytes = 2 << 20
	heapBytes = 192 << 20
)

// Floats is make([]float64, n), on huge pages if it is large.
func Floats(n int) []float64 {
	x := make([]float64, n)
	if 8*n >= 2*pageBytes {
		advise(unsafe.Slice((*byte)(unsafe.Pointer(&x[0])), 8*n))
	}
	return x
}

// Heap puts the next 192 MB of the Go heap on huge pages. It acts on the whole
// process, so it is for a command to call, once and early.
//
// It allocates a block, advises it and frees it untouched, which costs no memory.
// The advice stays with the addresses, and the runtime uses them before any others.
func Heap() {
	if !worthAsking() {
		return
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	block := make([]byte, heapBytes)
	fence = make([]byte, 4*pageBytes)
	advise(block)
	runtime.GC()
	runtime.KeepAlive(fence)
}

// fence stays behind the block, untouched. The runtime clears the whole of an object
// that lies even partly in freed memory, which for gigabytes takes seconds and cannot
// be interrupted. The fence sends such objects to fresh memory.
var fence []byte
