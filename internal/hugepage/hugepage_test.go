package hugepage

import (
	"runtime"
	"runtime/debug"
	"slices"
	"testing"
)

func TestFloatsAreZero(t *testing.T) {
	for _, n := range []int{0, 1, pageBytes/4 + 3} {
		if x := Floats(n); len(x) != n || slices.ContainsFunc(x, func(v float64) bool { return v != 0 }) {
			t.Errorf("Floats(%d) has length %d, or is not zero", n, len(x))
		}
	}
}

func TestHeapLeavesTheCollectorAsItWas(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(123))
	Heap()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	if percent := debug.SetGCPercent(123); percent != 123 || stats.HeapAlloc > heapBytes/2 {
		t.Errorf("GOGC is %d, and %d bytes are allocated", percent, stats.HeapAlloc)
	}
}
