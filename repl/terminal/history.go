package terminal

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"

	"github.com/gosos-lab/gosos/internal/atomicfile"
)

// historyLength is how many cells can be recalled.
const historyLength = 1000

// A historyFile has one line for each cell, oldest first, and each line is a
// JSON string. A cell is appended before it runs, so that a crash loses nothing
// and terminals that are open together do not overwrite each other.
type historyFile struct {
	path string // empty if there is none
	last string
}

// load returns the latest cells, skipping damaged lines. It shortens a file that
// has grown to twice what is recalled.
func (h *historyFile) load() (cells []string) {
	text, err := os.ReadFile(h.path)
	if err != nil {
		return nil // add reports what is wrong
	}
	lines := slices.Collect(bytes.Lines(text))
	latest := lines[max(0, len(lines)-historyLength):]
	for _, line := range latest {
		var cell string
		if json.Unmarshal(line, &cell) == nil && cell != "" {
			cells, h.last = append(cells, cell), cell
		}
	}
	// A file with no cell in it is not ours to shorten.
	if len(lines) >= 2*historyLength && len(cells) > 0 {
		_ = atomicfile.WriteFile(h.path, slices.Concat(latest...)) // the longer file serves as well
	}
	return cells
}

// add appends a cell unless it repeats the last. After one error it does nothing.
func (h *historyFile) add(cell string) error {
	if h.path == "" || cell == h.last {
		return nil
	}
	h.last = cell
	err := appendCell(h.path, cell)
	if err != nil {
		h.path = ""
	}
	return err
}

func appendCell(path, cell string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	defer f.Close()
	enc := json.NewEncoder(f)
	enc.SetEscapeHTML(false)
	return enc.Encode(cell)
}
