//go:build !linux

package hugepage

func advise([]byte) {}

func worthAsking() bool { return false }
