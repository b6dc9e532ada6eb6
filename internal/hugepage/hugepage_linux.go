package hugepage

import (
	"bytes"
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// advise asks for huge pages under the whole pages of b. A refusal only costs time.
func advise(b []byte) {
	page := uintptr(os.Getpagesize())
	b = b[-uintptr(unsafe.Pointer(&b[0]))%page:]
	_ = unix.Madvise(b[:uintptr(len(b))/page*page], unix.MADV_HUGEPAGE)
}

// worthAsking reports whether huge pages are given on request only, and address
// space is free.
func worthAsking() bool {
	for _, resource := range []int{unix.RLIMIT_AS, unix.RLIMIT_DATA} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) != nil || limit.Cur != unix.RLIM_INFINITY {
			return false
		}
	}
	mode, err := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	return err == nil && bytes.Contains(mode, []byte("[madvise]"))
}
