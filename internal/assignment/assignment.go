// Package assignment reads a teacher's notebook by nbgrader's cell metadata and markers.
// It makes the students' copy, and puts a student's answers back among the teacher's cells.
package assignment

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gosos-lab/gosos/internal/notebook"
)

// metadata is a cell's entry "nbgrader", in versions 1 to 3 of its schema.
type metadata struct {
	ID       string   `json:"grade_id"`
	Grade    bool     `json:"grade"`
	Solution bool     `json:"solution"`
	Locked   bool     `json:"locked"`
	Task     bool     `json:"task"`
	Points   *float64 `json:"points"`
}

func (m metadata) isMarked() bool { return m.Grade || m.Solution || m.Locked || m.Task }
func (m metadata) isTest() bool   { return m.Grade && !m.Solution && !m.Task }

// An Assignment is a teacher's notebook, with its solutions and hidden tests.
type Assignment struct {
	notebook *notebook.Notebook
	cells    []cell
}

type cell struct {
	notebook.Cell
	metadata
	source, released string // as the teacher and the students see it
}

// A Question is a cell that is worth points.
type Question struct {
	ID     string
	Points float64
	Manual bool // the teacher marks it, and no test does
}

// Read reads a teacher's notebook, and refuses one whose metadata or markers are at fault.
func Read(path string) (*Assignment, error) {
	nb, err := notebook.Read(path)
	if err != nil {
		return nil, err
	}
	if kernel := nb.OtherKernel(); kernel != "" {
		return nil, fmt.Errorf("%s is a notebook for the kernel %s, not gosos", path, kernel)
	}
	a := &Assignment{notebook: nb}
	for i, c := range nb.Cells() {
		if err := a.add(c); err != nil {
			return nil, fmt.Errorf("%s, cell %d: %w", path, i+1, err)
		}
	}
	if !slices.ContainsFunc(a.cells, func(c cell) bool { return c.Solution || c.Task }) {
		return nil, fmt.Errorf(`%s has no answer cell; give one the metadata "nbgrader": {"solution": true, "grade_id": "NAME"}`, path)
	}
	return a, nil
}

func (a *Assignment) add(from notebook.Cell) (err error) {
	c := cell{Cell: from, source: from.Source()}
	if from.Metadata("nbgrader", &c.metadata) != nil {
		return errors.New(`in its metadata "nbgrader", "grade_id" must be text, "points" a number, and "grade", "solution", "locked" and "task" true or false`)
	}
	if !c.isMarked() {
		c.ID = "" // nbgrader's editor leaves it behind
	}
	switch {
	case c.isMarked() && c.ID == "":
		return errors.New(`its metadata "nbgrader" has no "grade_id"`)
	case c.ID != "" && slices.ContainsFunc(a.cells, func(other cell) bool { return other.ID == c.ID }):
		return fmt.Errorf(`an earlier cell has the "grade_id" %q too`, c.ID)
	case (c.Grade || c.Task) && (c.Points == nil || *c.Points < 0):
		return errors.New(`a graded cell needs "points", zero or more`)
	case c.Solution && c.isUnanswered():
		return errors.New("it has the place for an answer and no solution, so this is the students' copy; name your own notebook first")
	case c.isTest() && !c.IsCode():
		return errors.New(`a test must be code; a written answer has both "grade" and "solution"`)
	case c.isTest() && c.HasTag("skip-execution"):
		return errors.New("a test cannot have the tag skip-execution")
	}
	if c.released, err = c.release(); err != nil {
		return err
	}
	a.cells = append(a.cells, c)
	return nil
}

// Questions lists the cells that are worth points, in order.
func (a *Assignment) Questions() (list []Question) {
	for _, c := range a.cells {
		if c.Grade || c.Task {
			list = append(list, Question{c.ID, *c.Points, !c.isTest()})
		}
	}
	return list
}
