// Package install tells Jupyter about gosos by writing a kernelspec.
//
// The kernelspec's folder holds its own copy of the program, so it keeps working
// when the original is moved or deleted, as the one that "go run" builds is.
package install

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/gosos-lab/gosos/internal/atomicfile"
)

const (
	name     = "gosos"
	specFile = "kernel.json"
	// retiredSuffix marks a copy of the program that was replaced while it ran.
	retiredSuffix = ".retired"
)

type spec struct {
	Argv          []string `json:"argv"`
	DisplayName   string   `json:"display_name"`
	Language      string   `json:"language"`
	InterruptMode string   `json:"interrupt_mode"`
}

// Kernel writes a kernelspec into dir, which comes from [UserDir] or
// [PrefixDir], with a copy of the gosos program at the path executable. It
// replaces an earlier installation, whose running kernels carry on.
func Kernel(dir, executable string) error {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	program, err := os.ReadFile(executable)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	installed := filepath.Join(dir, name)
	if runtime.GOOS == "windows" {
		installed += ".exe"
	}
	if err := replaceProgram(installed, program); err != nil {
		return err
	}
	if err := writeLogos(dir); err != nil {
		return err
	}
	// Jupyter sees the kernel once this file exists, so it is written last.
	// Interrupts come as messages because Windows has no signal for them.
	text, err := json.MarshalIndent(spec{
		Argv:        []string{installed, "kernel", "{connection_file}"},
		DisplayName: name, Language: "go", InterruptMode: "message",
	}, "", " ")
	if err != nil {
		return err
	}
	return atomicfile.WriteFile(filepath.Join(dir, specFile), append(text, '\n'))
}

// replaceProgram never writes into the old file, which may be running. Windows
// refuses even to replace such a file, but lets it be renamed.
func replaceProgram(path string, program []byte) error {
	fresh := path + "." + rand.Text()
	defer os.Remove(fresh)
	if err := os.WriteFile(fresh, program, 0o755); err != nil {
		return err
	}
	defer removeRetired(filepath.Dir(path))
	err := os.Rename(fresh, path)
	if err != nil && runtime.GOOS == "windows" && os.Rename(path, fresh+retiredSuffix) == nil {
		err = os.Rename(fresh, path)
	}
	return err
}

// removeRetired deletes the replaced programs that are no longer running.
func removeRetired(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), retiredSuffix) {
			os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}

// Remove deletes the kernelspec in dir. If dir holds none, nothing is deleted
// and the error wraps [io/fs.ErrNotExist].
func Remove(dir string) error {
	if filepath.Base(dir) != name {
		return fmt.Errorf("%s is not the folder of the %s kernel", dir, name)
	}
	if err := os.Remove(filepath.Join(dir, specFile)); err != nil {
		return err
	}
	return os.RemoveAll(dir)
}
