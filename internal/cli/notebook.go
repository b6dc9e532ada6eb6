package cli

import (
	"context"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/install"
	"github.com/gosos-lab/gosos/notebooks"
)

const (
	defaultLessonDir = "gosos-lessons"
	noJupyter        = `Jupyter was not found. To read the lessons as notebooks, install it with one of

    pipx install --include-deps jupyterlab
    conda install jupyterlab
    sudo apt install jupyter-notebook

and run this command again. Meanwhile, here is the REPL.
`
)

func notebookCommand() command {
	return command{
		name: "notebook", synopsis: "[DIR] [-- JUPYTER_OPTIONS]", maxArgs: math.MaxInt, ownsInterrupts: true,
		summary: "install the kernel, unpack the lessons and open Jupyter",
		define:  func(*flag.FlagSet) action { return openNotebook },
	}
}

func openNotebook(ctx context.Context, std Streams, args []string) error {
	dir := defaultLessonDir
	if len(args) > 0 && !strings.HasPrefix(args[0], "-") {
		dir, args = args[0], args[1:]
	}
	if len(args) > 0 && !strings.HasPrefix(args[0], "-") {
		return badInput(fmt.Errorf("unexpected argument %q", args[0]))
	}
	if err := prepareLessons(std, dir); err != nil {
		return err
	}
	jupyter := findJupyter(ctx)
	if jupyter == nil {
		fmt.Fprint(std.Err, noJupyter+"\n")
		return startREPL(ctx, std)
	}
	if os.Geteuid() == 0 {
		fmt.Fprintln(std.Err, "You are root, so every cell will run as root.")
		jupyter = append(jupyter, "--allow-root")
	}
	if err := os.Chdir(dir); err != nil {
		return err
	}
	return become(slices.Concat(jupyter, []string{notebooks.First()}, args))
}

func prepareLessons(std Streams, dir string) error {
	kernelDir, err := install.UserDir()
	if err != nil {
		return err
	}
	if err := installKernel(std, kernelDir); err != nil {
		return err
	}
	kept, err := notebooks.Unpack(dir)
	if err != nil {
		return fmt.Errorf("cannot unpack the lessons: %w", err)
	}
	fmt.Fprintln(std.Out, "The lessons are in", dir)
	for _, name := range kept {
		fmt.Fprintln(std.Out, "Kept your changes to", name)
	}
	return nil
}

// findJupyter returns the command that starts the best front end there is, or nil.
func findJupyter(ctx context.Context) []string {
	launcher, noLauncher := exec.LookPath("jupyter")
	for _, frontEnd := range []string{"lab", "notebook", "nbclassic"} {
		direct, err := exec.LookPath("jupyter-" + frontEnd)
		switch {
		case noLauncher != nil && err == nil:
			return []string{direct}
		// The launcher also finds front ends that lie beside it and not on PATH.
		case noLauncher == nil && (err == nil || exec.CommandContext(ctx, launcher, frontEnd, "--version").Run() == nil):
			return []string{launcher, frontEnd}
		}
	}
	return nil
}
