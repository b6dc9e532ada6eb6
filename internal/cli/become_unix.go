//go:build unix

package cli

import (
	"fmt"
	"os"
	"syscall"
)

// become replaces this process by another program, which then gets its signals.
func become(argv []string) error {
	return fmt.Errorf("cannot start %s: %w", argv[0], syscall.Exec(argv[0], argv, os.Environ()))
}
