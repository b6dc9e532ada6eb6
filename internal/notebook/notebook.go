// Package notebook reads, runs and writes cells, as Jupyter notebooks (nbformat
// 4) and as scripts in which "// %%" separates them.
package notebook

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/gosos-lab/gosos/internal/atomicfile"
	"github.com/gosos-lab/gosos/internal/mimebundle"
	"github.com/gosos-lab/gosos/internal/textfile"
)

const (
	kernelName = "gosos"
	// idsFromMinor is the minor version of the format from which cells have ids.
	idsFromMinor = 5
)

// An object is a JSON object whose values are not interpreted, so that what this
// package does not know is written back as it was.
type object map[string]json.RawMessage

// A Notebook is a list of cells.
type Notebook struct {
	name     string // for messages; may be empty
	fields   object
	metadata object
	minor    int
	cells    []*cell
}

type cell struct {
	fields  object
	kind    string // "code", "markdown" or "raw"
	source  string
	tags    []string
	line    int // where the source starts in a script; 0 in a notebook
	count   *int
	outputs []*output
}

// IsNotebookPath reports whether path names a Jupyter notebook and not a script.
func IsNotebookPath(path string) bool {
	return strings.EqualFold(filepath.Ext(path), ".ipynb")
}

// Read reads a notebook or a script from a file.
func Read(path string) (*Notebook, error) {
	text, err := textfile.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return Parse(path, text)
}

// Parse reads text as a notebook if it is one or its name says so, and otherwise as
// a script. Outputs that a notebook already has are dropped.
func Parse(name, text string) (*Notebook, error) {
	for i, line := range splitLines(text) {
		if !utf8.ValidString(line) || strings.Contains(line, "\x00") {
			return nil, fmt.Errorf("%s:%d: this is not Unicode text; save the file as UTF-8", name, i+1)
		}
	}
	if !IsNotebookPath(name) && !isNotebook(text) {
		return fromScript(name, text), nil
	}
	nb, err := fromJSON([]byte(text))
	if err != nil {
		return nil, fmt.Errorf("%s is not a notebook that gosos can read: %w", name, err)
	}
	nb.name = name
	return nb, nil
}

func isNotebook(text string) bool {
	var fields object
	return json.Unmarshal([]byte(text), &fields) == nil && fields["nbformat"] != nil
}

// OtherKernel gives the name of the kernel that the notebook was written for, or
// nothing if that is gosos or is not said.
func (nb *Notebook) OtherKernel() string {
	var kernel struct{ Name string }
	if nb.metadata.get("kernelspec", &kernel) != nil || kernel.Name == kernelName {
		return ""
	}
	return kernel.Name
}

// FromCode returns a notebook with one code cell for each source.
func FromCode(sources ...string) *Notebook {
	nb := &Notebook{fields: object{}, metadata: object{}, minor: idsFromMinor}
	for _, source := range sources {
		nb.add("code", source, 0)
	}
	return nb
}

func (nb *Notebook) add(kind, source string, line int) {
	fields := object{"cell_type": encode(kind), "source": encode(splitLines(source))}
	nb.cells = append(nb.cells, &cell{fields: fields, kind: kind, source: source, line: line})
}

func fromJSON(text []byte) (*Notebook, error) {
	nb := FromCode()
	if err := json.Unmarshal(text, &nb.fields); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return nil, fmt.Errorf("line %d: %w", 1+bytes.Count(text[:syntax.Offset], []byte("\n")), err)
		}
		return nil, errors.New("it is not a JSON object")
	}
	var major int
	var cells []object
	nb.minor = 0
	if err := errors.Join(nb.fields.get("nbformat", &major), nb.fields.get("nbformat_minor", &nb.minor),
		nb.fields.get("metadata", &nb.metadata), nb.fields.get("cells", &cells)); err != nil {
		return nil, err
	}
	switch {
	case major == 0:
		return nil, errors.New(`it has no "nbformat"`)
	case major != 4:
		return nil, fmt.Errorf("its format is version %d, not 4; convert it with `jupyter nbconvert --to notebook`", major)
	case cells == nil:
		return nil, errors.New(`it has no "cells"`)
	}
	for i, fields := range cells {
		c, err := parseCell(fields)
		if err != nil {
			return nil, fmt.Errorf("cell %d: %w", i+1, err)
		}
		nb.cells = append(nb.cells, c)
	}
	return nb, nil
}

func parseCell(fields object) (*cell, error) {
	c := &cell{fields: fields}
	var metadata object
	var lines []string
	if fields.get("source", &c.source) != nil { // one string, or a list of lines
		if err := fields.get("source", &lines); err != nil {
			return nil, err
		}
		c.source = strings.Join(lines, "")
	}
	if err := errors.Join(fields.get("cell_type", &c.kind), fields.get("metadata", &metadata)); err != nil {
		return nil, err
	}
	if c.kind == "" || fields["source"] == nil {
		return nil, errors.New(`it lacks "cell_type" or "source"`)
	}
	return c, metadata.get("tags", &c.tags)
}

// get decodes a field into v, unless it is absent or null.
func (o object) get(name string, v any) error {
	if raw := o[name]; raw != nil && string(raw) != "null" && json.Unmarshal(raw, v) != nil {
		return fmt.Errorf("%q has the wrong type", name)
	}
	return nil
}

// Write replaces the file at path, all at once, with the notebook or with its
// code as a script, according to the file's name.
func (nb *Notebook) Write(path string) error {
	if !IsNotebookPath(path) {
		return atomicfile.WriteFile(path, []byte(nb.script()))
	}
	var text bytes.Buffer
	// Sorted keys and this indent are Jupyter's own, so that saving there changes little.
	if err := json.Indent(&text, encode(nb.document()), "", " "); err != nil {
		return err
	}
	return atomicfile.WriteFile(path, text.Bytes())
}

func (nb *Notebook) document() object {
	var kernel struct{ Name string }
	if nb.metadata.get("kernelspec", &kernel) != nil || kernel.Name != kernelName {
		nb.metadata["kernelspec"] = encode(map[string]string{"name": kernelName, "display_name": kernelName, "language": "go"})
		delete(nb.metadata, "language_info")
	}
	if nb.metadata["language_info"] == nil {
		nb.metadata["language_info"] = encode(mimebundle.Language())
	}
	if nb.minor >= idsFromMinor {
		nb.identifyCells()
	}
	cells := make([]object, len(nb.cells))
	for i, c := range nb.cells {
		if cells[i] = c.fields; c.fields["metadata"] == nil {
			c.fields["metadata"] = encode(object{})
		}
		if c.kind == "code" {
			c.fields["execution_count"], c.fields["outputs"] = encode(c.count), encodeOutputs(c.outputs)
		}
	}
	nb.fields["nbformat"], nb.fields["nbformat_minor"] = encode(4), encode(nb.minor)
	nb.fields["metadata"], nb.fields["cells"] = encode(nb.metadata), encode(cells)
	return nb.fields
}

// identifyCells gives an unused id to each cell that has none.
func (nb *Notebook) identifyCells() {
	used := map[string]bool{}
	for _, c := range nb.cells {
		used[strings.Trim(string(c.fields["id"]), `"`)] = true
	}
	n := 0
	for _, c := range nb.cells {
		for c.fields["id"] == nil {
			n++
			if id := fmt.Sprint("cell-", n); !used[id] {
				c.fields["id"] = encode(id)
			}
		}
	}
}

// encode returns the JSON of a value that is made of strings, integers and
// decoded JSON, and so cannot fail. Unlike json.Marshal it leaves < and & alone.
func encode(v any) json.RawMessage {
	var buf bytes.Buffer
	enc := json.NewEncoder(&buf)
	enc.SetEscapeHTML(false)
	_ = enc.Encode(v)
	return buf.Bytes()
}

// splitLines gives text as notebooks store it, a list of lines with their ends.
func splitLines(text string) []string {
	lines := []string{}
	for line := range strings.Lines(text) {
		lines = append(lines, line)
	}
	return lines
}
