// Gosos is a Jupyter kernel and terminal for sum-of-squares optimisation.
// Run "gosos help" for its commands.
package main

import (
	"context"
	"os"

	"github.com/gosos-lab/gosos/internal/cli"
	"github.com/gosos-lab/gosos/internal/hugepage"
)

func main() {
	hugepage.Heap()
	os.Exit(cli.Main(context.Background(), os.Args[1:], cli.Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}))
}
