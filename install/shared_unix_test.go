//go:build unix

package install

import (
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/gosos-lab/gosos/internal/kernelspec"
)

func TestOnlyASharedKernelOverridesTheUmask(t *testing.T) {
	t.Chdir(t.TempDir())
	defer syscall.Umask(syscall.Umask(0o077))
	check(t, os.WriteFile("built", nil, 0o755))
	check(t, os.Mkdir("private", 0o777))
	check(t, Kernel(PrefixDir("mine"), "built"))
	check(t, kernelspec.WriteShared(PrefixDir("private/shared"), "built"))
	for top, shared := range map[string]bool{"mine": false, "private/shared": true} {
		check(t, filepath.Walk(top, func(path string, info fs.FileInfo, err error) error {
			check(t, err)
			want := info.Mode().Perm() & 0o700
			if shared {
				want |= want & 0o500 >> 3
				want |= want & 0o500 >> 6
			}
			if info.Mode().Perm() != want {
				t.Errorf("%s has the mode %v, want %v", path, info.Mode(), want)
			}
			return nil
		}))
	}
	if info, err := os.Stat("private"); err != nil || info.Mode().Perm() != 0o700 {
		t.Errorf("a folder that was there before is now %v (%v)", info.Mode(), err)
	}
}
