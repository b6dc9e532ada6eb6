package cli

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"path/filepath"

	"github.com/gosos-lab/gosos/internal/console"
	"github.com/gosos-lab/gosos/internal/notebook"
	"github.com/gosos-lab/gosos/internal/session"
	"github.com/gosos-lab/gosos/moi/format"
	"github.com/gosos-lab/gosos/repl"
)

func runCommand() command {
	return command{
		name: "run", synopsis: "FILE [--output NOTEBOOK]", minArgs: 1, maxArgs: 1, ownsInterrupts: true,
		summary: "run a .gosos script or an .ipynb notebook",
		define: func(flags *flag.FlagSet) action {
			output := flags.String("output", "", "write the executed `NOTEBOOK`, also if a cell fails")
			return func(ctx context.Context, std Streams, args []string) error {
				return runFile(ctx, std, args[0], *output)
			}
		},
	}
}

func runFile(ctx context.Context, std Streams, input, output string) error {
	if _, err := format.ForPath(input); err == nil {
		return badInput(fmt.Errorf("%s is a model file; use `gosos solve %[1]s`", input))
	}
	nb, err := notebook.Read(input)
	if err != nil {
		return badInput(err)
	}
	if kernel := nb.OtherKernel(); kernel != "" && sameFile(input, output) {
		return badInput(fmt.Errorf("%s is a notebook for the kernel %s, and would lose its outputs; give --output another name", input, kernel))
	}
	if output, err = outputPath(output); err != nil {
		return badInput(fmt.Errorf("--output: %w", err))
	}
	return runCells(ctx, std, nb, output)
}

// outputPath gives the path of a notebook to write, if there is one. It is absolute, since
// a cell may change the working folder.
func outputPath(path string) (string, error) {
	if path == "" {
		return "", nil
	}
	if err := checkOutput(path, ".ipynb"); err != nil {
		return "", err
	}
	return filepath.Abs(path)
}

// runCells runs nb in a new session, and writes it to output unless that is empty.
func runCells(ctx context.Context, std Streams, nb *notebook.Notebook, output string) error {
	ctx, stop := interruptible(ctx)
	defer stop()
	printer := console.NewPrinter(std.Out, std.Err)
	out := printer.Output()
	out.Input = console.NewLines(std.In, out.Stdout).Ask
	if output != "" {
		out.Medium = session.Notebook
	}
	failure := nb.Run(ctx, repl.NewSession(), out)
	printer.Settle()
	if failure != nil {
		printer.Fail(failure)
		failure = errReported
	}
	if output != "" {
		if err := nb.Write(output); err != nil {
			return err
		}
	}
	return cmp.Or(failure, printer.Err())
}
