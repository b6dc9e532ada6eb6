package assignment

import (
	"fmt"
	"strings"
)

// What stands in the place of a solution.
const (
	codeStub = "// YOUR CODE HERE\npanic(\"not implemented\")"
	textStub = "YOUR ANSWER HERE"
)

// WriteStudents writes the students' copy: no outputs, solutions, hidden tests or mark
// schemes, and with Jupyter's locks on the cells that are not theirs to change.
func (a *Assignment) WriteStudents(path string) error {
	for _, c := range a.cells {
		c.SetSource(c.released)
		if c.isMarked() {
			c.SetFlag("deletable", false)
			c.SetFlag("editable", c.Solution)
		}
	}
	a.notebook.DropWidgets()
	return a.notebook.Write(path)
}

// isUnanswered reports whether the cell has a stub where a teacher's has its solution.
func (c cell) isUnanswered() bool {
	if !c.IsCode() {
		return sameText(c.source, textStub)
	}
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	return strings.Contains(squeeze(c.source), squeeze(codeStub))
}

// release gives the cell as students see it.
func (c cell) release() (string, error) {
	stub, text := textStub, c.source
	if c.IsCode() {
		stub = codeStub
	}
	for _, r := range []struct {
		name, stub, home string
		allowed          bool
	}{
		{"SOLUTION", stub, `"solution": true`, c.Solution},
		{"HIDDEN TESTS", "", `"grade": true and is no answer`, c.isTest()},
		{"MARK SCHEME", "", `"task": true`, c.Task || c.Grade},
	} {
		rest, found, err := cut(text, r.name, r.stub)
		switch {
		case err != nil:
			return "", err
		case found && !r.allowed:
			return "", fmt.Errorf(`BEGIN %s belongs in a cell whose metadata "nbgrader" has %s`, r.name, r.home)
		case !found && r.allowed && r.stub != "":
			return stub, nil
		}
		text = rest
	}
	return text, nil
}

// cut replaces each region from BEGIN name to END name by the stub, indented like its marker.
func cut(text, name, stub string) (rest string, found bool, err error) {
	var kept []string
	begun := 0 // the line of the open marker
	for i, line := range strings.Split(text, "\n") {
		switch begins, ends := marks(line, "BEGIN "+name), marks(line, "END "+name); {
		case begins && begun > 0:
			return "", false, fmt.Errorf("line %d: BEGIN %s is inside the region of line %d", i+1, name, begun)
		case begins:
			begun, found = i+1, true
			indent := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
			for stubLine := range strings.Lines(stub) {
				kept = append(kept, indent+strings.TrimSuffix(stubLine, "\n"))
			}
		case ends && begun == 0:
			return "", false, fmt.Errorf("line %d: END %s has no BEGIN %[2]s", i+1, name)
		case ends:
			begun = 0
		case begun == 0:
			kept = append(kept, line)
		}
	}
	if begun > 0 {
		return "", false, fmt.Errorf("line %d: BEGIN %s has no END %[2]s", begun, name)
	}
	return strings.Join(kept, "\n"), found, nil
}

// marks reports whether a line has a marker. Alone on its line, that may be in any case, have
// hyphens or underscores for spaces, and lack its last S, since a marker that is missed
// would give the answer away.
func marks(line, marker string) bool {
	words := strings.Join(strings.Fields(line), " ")
	bare := strings.ToUpper(strings.Trim(strings.NewReplacer("-", " ", "_", " ").Replace(words), "/#*=<!>: "))
	return strings.Contains(words, marker) || bare == strings.TrimSuffix(marker, "S") || bare == marker
}
