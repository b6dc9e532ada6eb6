//go:build unix

package main

import (
	"os"
	"runtime"
	"syscall"
)

// peakBytes gives the peak resident memory of a finished process. Linux never
// reports less than the peak of the parent, so a benchmark that compares memory
// must itself stay small.
func peakBytes(state *os.ProcessState) int64 {
	usage, ok := state.SysUsage().(*syscall.Rusage)
	if !ok {
		return 0
	}
	if runtime.GOOS == "darwin" {
		return int64(usage.Maxrss)
	}
	return int64(usage.Maxrss) << 10
}
