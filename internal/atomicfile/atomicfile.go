// Package atomicfile replaces files in one step, so that a failure or an
// interrupt leaves either the old content or the new, never a part.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// WriteFile makes data the content of the named file, as [Write] does.
func WriteFile(path string, data []byte) error {
	return Write(path, 0o666, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Write makes what fill writes the content of the named file. If fill fails,
// the file is untouched. A new file gets perm, less the umask; an old one keeps
// its permissions. A symbolic link is followed, and a device or a pipe is
// written in place.
func Write(path string, perm fs.FileMode, fill func(io.Writer) error) error {
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	old, err := os.Stat(target)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		return writeInPlace(path, fill)
	}
	name := filepath.Join(filepath.Dir(target), ".gosos-"+rand.Text()+".tmp")
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return about(path, name, err)
	}
	defer os.Remove(name)
	defer f.Close()
	if exists {
		// Some file systems have no permissions; the content matters more.
		_ = f.Chmod(old.Mode().Perm())
	}
	err = buffered(f, fill)
	if err == nil {
		err = f.Sync()
	}
	if err == nil {
		err = f.Close()
	}
	if err == nil {
		err = os.Rename(name, target)
	}
	return about(path, name, err)
}

func writeInPlace(path string, fill func(io.Writer) error) error {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(buffered(f, fill), f.Close())
}

func buffered(f *os.File, fill func(io.Writer) error) error {
	w := bufio.NewWriterSize(f, 1<<16)
	if err := fill(w); err != nil {
		return err
	}
	return w.Flush()
}

// about makes an error on the temporary file name the file that the user asked for.
func about(path, temporary string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok && e.Path == temporary {
		return &fs.PathError{Op: "write", Path: path, Err: e.Err}
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok && e.Old == temporary {
		return &fs.PathError{Op: "write", Path: path, Err: e.Err}
	}
	return err
}
