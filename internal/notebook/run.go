package notebook

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/internal/mimebundle"
	"github.com/gosos-lab/gosos/internal/session"
)

// Run runs the code cells in order until one fails, and returns that failure with
// its place in the file. As under nbclient, a cell tagged "skip-execution" is not
// run and one tagged "raises-exception" may fail.
//
// Everything is shown on out. If its medium is session.Notebook, the notebook
// keeps the outputs too.
func (nb *Notebook) Run(ctx context.Context, s session.Session, out session.Output) error {
	count := 0
	for i, c := range nb.cells {
		if c.kind != "code" || strings.TrimSpace(c.source) == "" || slices.Contains(c.tags, "skip-execution") {
			continue
		}
		if ctx.Err() != nil {
			return &session.Error{Kind: "interrupted", Message: "the remaining cells were not run"}
		}
		count++
		c.count, c.outputs = new(count), nil
		cellOut := out
		if out.Medium == session.Notebook {
			cellOut = c.record(out)
		}
		err := s.Execute(ctx, c.source, cellOut)
		if err == nil {
			continue
		}
		c.outputs = append(c.outputs, &output{kind: "error", failure: mimebundle.FailureOf(err)})
		if !slices.Contains(c.tags, "raises-exception") || ctx.Err() != nil {
			return nb.locate(i, err)
		}
		fmt.Fprintln(out.Stderr, err)
	}
	return nil
}

// locate puts the place of the cell with the given index before its failure.
func (nb *Notebook) locate(index int, err error) error {
	c := nb.cells[index]
	switch {
	case nb.name == "":
		return err
	case c.line == 0:
		return fmt.Errorf("%s, cell %d: %w", nb.name, index+1, err)
	}
	line := c.line
	if failure, ok := errors.AsType[*session.Error](err); ok && failure.Line > 0 {
		line += failure.Line - 1
	}
	return fmt.Errorf("%s:%d: %w", nb.name, line, err)
}
