package cli

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gosos-lab/gosos/internal/assignment"
	"github.com/gosos-lab/gosos/internal/notebook"
)

func assignCommand() command {
	return command{
		name: "assign", synopsis: "NOTEBOOK COPY [--force]", minArgs: 2, maxArgs: 2,
		summary: "write the students' copy of a notebook, without solutions and hidden tests",
		define: func(flags *flag.FlagSet) action {
			force := flags.Bool("force", false, "replace COPY if it exists")
			return func(_ context.Context, _ Streams, args []string) error { return assign(args[0], args[1], *force) }
		},
	}
}

func assign(teachers, students string, force bool) error {
	a, err := assignment.Read(teachers)
	if err != nil {
		return badInput(err)
	}
	if sameFile(teachers, students) {
		return badInput(fmt.Errorf("%s would lose its solutions; give the copy another name", teachers))
	}
	if notebook.IsNotebookPath(students) {
		if err := os.MkdirAll(filepath.Dir(students), 0o777); err != nil {
			return badInput(err)
		}
	}
	if err := cmp.Or(checkOutput(students, ".ipynb"), checkReplacing(students, force)); err != nil {
		return badInput(err)
	}
	return a.WriteStudents(students)
}
