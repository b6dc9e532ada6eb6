//go:build !windows

package console

import "os"

// enableEscapes reports whether the terminal understands ANSI sequences.
func enableEscapes(*os.File) bool { return true }
