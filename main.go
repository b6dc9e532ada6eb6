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
	if len(os.Args) > 1 && os.Args[1] == "solve" {
		hugepage.Heap() // the few milliseconds that this takes would not repay a short cell
	}
	os.Exit(cli.Main(context.Background(), os.Args[1:], cli.Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}))
}
