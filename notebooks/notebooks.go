// Package notebooks holds the lessons, so that the program can hand them out.
package notebooks

import (
	"crypto/sha256"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gosos-lab/gosos/internal/atomicfile"
)

//go:generate go test -count=1 -run KnownAnswers -update

//go:embed *.ipynb solutions/*.ipynb
var lessons embed.FS

// ledgerFile records the digest of each file as Unpack wrote it. That tells a
// user's changes from an older edition, which may be replaced.
const ledgerFile = ".gosos-lessons.json"

// First returns the file name of the first lesson.
func First() string {
	names, _ := fs.Glob(lessons, "*.ipynb") // the embed directive ensures a match
	return names[0]
}

// Unpack writes the lessons into dir. It never replaces a file that was changed
// or that it did not write, and it returns the names of those.
func Unpack(dir string) (kept []string, err error) {
	return unpack(lessons, dir)
}

func unpack(files fs.FS, dir string) (kept []string, err error) {
	ledgerPath := filepath.Join(dir, ledgerFile)
	var before map[string]string
	if text, err := os.ReadFile(ledgerPath); err == nil {
		_ = json.Unmarshal(text, &before) // without a ledger, every file that differs is kept
	}
	after := map[string]string{}
	err = fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		path := filepath.Join(dir, filepath.FromSlash(name))
		if err != nil {
			return err
		}
		if entry.IsDir() {
			return os.MkdirAll(path, 0o777)
		}
		lesson, err := fs.ReadFile(files, name)
		if err != nil {
			return err
		}
		current, err := update(path, lesson, before[name])
		if after[name] = digest(lesson); !current {
			after[name], kept = before[name], append(kept, name)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	ledger, err := json.MarshalIndent(after, "", " ")
	if err != nil {
		return nil, err
	}
	return kept, atomicfile.WriteFile(ledgerPath, append(ledger, '\n'))
}

// update writes a lesson unless the file there differs from the one last written.
// It reports whether the file now holds the lesson.
func update(path string, lesson []byte, lastWritten string) (current bool, err error) {
	existing, err := os.ReadFile(path)
	switch found := digest(existing); {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return false, err
	case found == digest(lesson):
		return true, nil
	case found != lastWritten:
		return false, nil
	}
	return true, atomicfile.WriteFile(path, lesson)
}

func digest(data []byte) string {
	return fmt.Sprintf("%x", sha256.Sum256(data))
}
