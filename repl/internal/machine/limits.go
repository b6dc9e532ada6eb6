package machine

import (
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/metrics"
	"sync"
	"time"
)

// The limits that keep a mistake in a cell from ending the process.
const (
	MaxDepth      = 120_000   // calls in progress
	MaxGoroutines = 1_000_000 // running at once
	MaxAllocation = 2 << 30   // bytes in one slice, string or channel
)

var (
	errDepth      = fmt.Errorf("stack overflow: more than %d calls are in progress; does the recursion ever end?", MaxDepth)
	errGoroutines = fmt.Errorf("more than %d goroutines are running", MaxGoroutines)
	errMemory     = errors.New("the cell was stopped because it had filled most of the memory")
)

// Reserve refuses an absurd allocation of n items of some size.
func Reserve(n int, size uintptr) {
	if bytes := float64(n) * float64(size); bytes > MaxAllocation {
		panic(Failure{Err: fmt.Errorf("cannot allocate %.3g GiB at once: the limit is %d GiB", bytes/(1<<30), MaxAllocation>>30)})
	}
}

// memoryBudget is three quarters of the memory of the computer or container, where it is known.
var memoryBudget = sync.OnceValue(func() uint64 {
	read := func(path, format string, unit uint64) uint64 {
		text, _ := os.ReadFile(path)
		var n uint64
		if _, err := fmt.Sscanf(string(text), format, &n); err != nil {
			return math.MaxUint64
		}
		return n * unit
	}
	return min(read("/proc/meminfo", "MemTotal: %d", 1<<10), read("/sys/fs/cgroup/memory.max", "%d", 1)) / 4 * 3
})

// watchMemory stops the epoch before the system would kill the process. It
// watches until the returned function is called.
func (m *Machine) watchMemory(e *epoch) (cancel func()) {
	const interval = 100 * time.Millisecond
	done := make(chan struct{})
	overBudget := func() bool {
		sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
		metrics.Read(sample)
		return sample[0].Value.Uint64() > memoryBudget()
	}
	timer := time.AfterFunc(interval, func() {
		for {
			if overBudget() {
				if runtime.GC(); overBudget() {
					e.stop(errMemory)
				}
			}
			select {
			case <-done:
				return
			case <-time.After(interval):
			}
		}
	})
	return func() {
		timer.Stop()
		close(done)
	}
}
