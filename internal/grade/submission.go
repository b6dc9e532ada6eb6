package grade

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/internal/notebook"
	"github.com/gosos-lab/gosos/internal/textfile"
)

// maxSubmission bounds the text of a submission, with its figures.
const maxSubmission = 100 << 20

// A Submission is something that a student handed in.
type Submission struct {
	Student string
	File    string // within the folder of submissions, with forward slashes
	Path    string
	Beside  []string // the names of the notebooks in its folder that are no submissions
}

// Find gives at least one submission for each entry of a folder, whether it can be read or
// not. A folder within is a student's. Its notebooks called name are submissions, or all its
// notebooks if none is.
func Find(dir, name string) (list []Submission, err error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, fmt.Errorf("%s is not a folder; to grade one submission, put it in a folder of its own", dir)
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		student, files := entry.Name(), []string{"."}
		var others []string
		if isSystemFile(student) {
			continue
		}
		if info, err := os.Stat(filepath.Join(dir, student)); err == nil && info.IsDir() {
			files, others = notebooksIn(os.DirFS(filepath.Join(dir, student)), name)
		} else if notebook.IsNotebookPath(student) {
			student = strings.TrimSuffix(student, filepath.Ext(student))
		}
		for _, file := range files {
			s := Submission{Student: student, File: path.Join(entry.Name(), file)}
			s.Path = filepath.Join(dir, filepath.FromSlash(s.File))
			for _, other := range others {
				if path.Dir(other) == path.Dir(file) {
					s.Beside = append(s.Beside, path.Base(other))
				}
			}
			list = append(list, s)
		}
	}
	return list, nil
}

// notebooksIn gives the notebooks to grade, or the folder itself if it has none, and those
// that are passed over.
func notebooksIn(folder fs.FS, name string) (chosen, others []string) {
	_ = fs.WalkDir(folder, ".", func(file string, entry fs.DirEntry, err error) error { // errors become rows
		switch {
		case err != nil:
			others = append(others, file)
		case isSystemFile(entry.Name()) && entry.IsDir():
			return fs.SkipDir
		case isSystemFile(entry.Name()) || entry.IsDir() || !notebook.IsNotebookPath(file):
		case entry.Name() == name:
			chosen = append(chosen, file)
		default:
			others = append(others, file)
		}
		return nil
	})
	switch {
	case chosen != nil:
		return chosen, others
	case others != nil:
		return others, nil
	}
	return []string{"."}, nil
}

// isSystemFile reports whether a name is one that programs leave behind.
func isSystemFile(name string) bool {
	return strings.HasPrefix(name, "._") || slices.Contains([]string{".ipynb_checkpoints", ".git", ".DS_Store", "__MACOSX", "Thumbs.db", "desktop.ini"}, name)
}

func (s Submission) read() (*notebook.Notebook, error) {
	switch info, err := os.Stat(s.Path); {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("this folder has no notebook that can be read")
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not an ordinary file")
	}
	file, err := textfile.Open(s.Path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, maxSubmission+1))
	if err != nil {
		return nil, err
	}
	if len(text) > maxSubmission {
		return nil, fmt.Errorf("it is larger than %d MiB", maxSubmission>>20)
	}
	return notebook.Parse(s.File, string(text))
}
