// Package kernelspec writes and removes the folder by which Jupyter knows gosos, with its
// own copy of the program.
package kernelspec

import (
	"cmp"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/gosos-lab/gosos/internal/atomicfile"
)

const (
	// Name is that of the kernel, and of its folder.
	Name     = "gosos"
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

// Write fills dir with a kernelspec and a copy of the program at the path executable.
func Write(dir, executable string) error {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	return write(dir, executable, filepath.Join(dir, programName()))
}

// WriteShared is [Write] for a prefix that others use, or that is staged and then
// moved. Every user can read what it creates, whatever the umask, and the kernelspec
// finds the program through Jupyter's {resource_dir}.
func WriteShared(dir, executable string) error {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	created := []string{dir}
	for above := filepath.Dir(dir); isMissing(above) && above != filepath.Dir(above); above = filepath.Dir(above) {
		created = append(created, above)
	}
	if err := write(dir, executable, filepath.Join("{resource_dir}", programName())); err != nil {
		return err
	}
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if entry.Type().IsRegular() {
			created = append(created, filepath.Join(dir, entry.Name()))
		}
	}
	for _, path := range created {
		err = errors.Join(err, share(path))
	}
	return err
}

func isMissing(path string) bool {
	_, err := os.Lstat(path)
	return errors.Is(err, fs.ErrNotExist)
}

// share lets everyone read and run what the owner can.
func share(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	owner := info.Mode() & 0o500
	if shared := info.Mode() | owner>>3 | owner>>6; shared != info.Mode() {
		return os.Chmod(path, shared)
	}
	return nil
}

func programName() string {
	if runtime.GOOS == "windows" {
		return Name + ".exe"
	}
	return Name
}

// write fills dir with a kernelspec that starts its copy of executable as command.
func write(dir, executable, command string) error {
	program, err := os.ReadFile(executable)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	if err := replaceProgram(filepath.Join(dir, programName()), program); err != nil {
		return err
	}
	if err := writeLogos(dir); err != nil {
		return err
	}
	// Jupyter sees the kernel once this file exists, so it is written last.
	// Interrupts come as messages because Windows has no signal for them.
	text, err := json.MarshalIndent(spec{
		Argv:        []string{command, "kernel", "{connection_file}"},
		DisplayName: Name, Language: "go", InterruptMode: "message",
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

// Remove deletes the kernelspec in dir, or what a removal that failed has left of
// it. If dir holds neither, nothing is deleted and the error wraps [fs.ErrNotExist].
func Remove(dir string) error {
	dir = filepath.Clean(dir)
	if filepath.Base(dir) != Name {
		return fmt.Errorf("%s is not the folder of the %s kernel", dir, Name)
	}
	// This file goes first, so that Jupyter never offers a kernel that is half gone.
	err := os.Remove(filepath.Join(dir, specFile))
	if leftover := errors.Is(err, fs.ErrNotExist) && filepath.Base(filepath.Dir(dir)) == "kernels"; err != nil && !leftover {
		return err
	}
	info, err := os.Lstat(dir)
	if err != nil {
		return err
	}
	if info.IsDir() {
		// One by one, as os.RemoveAll of a folder fails under Wine.
		entries, _ := os.ReadDir(dir) // if it cannot be read, it cannot be removed below
		for _, entry := range entries {
			err = errors.Join(err, os.RemoveAll(filepath.Join(dir, entry.Name())))
		}
	}
	return cmp.Or(err, os.Remove(dir))
}
