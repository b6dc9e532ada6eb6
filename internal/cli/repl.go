package cli

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gosos-lab/gosos/internal/console"
	"github.com/gosos-lab/gosos/internal/notebook"
	"github.com/gosos-lab/gosos/internal/textfile"
	"github.com/gosos-lab/gosos/repl"
	"github.com/gosos-lab/gosos/repl/terminal"
)

// replCommand is gosos without a command's name.
func replCommand() command {
	return command{
		synopsis: "[-e CODE]", ownsInterrupts: true,
		summary: "start the REPL, or run the code or the piped input",
		define: func(flags *flag.FlagSet) action {
			var cells []string
			flags.Func("e", "run `CODE` as a cell; may be repeated", func(code string) error {
				cells = append(cells, code)
				return nil
			})
			return func(ctx context.Context, std Streams, _ []string) error {
				if cells == nil {
					return startREPL(ctx, std)
				}
				return runCells(ctx, std, notebook.FromCode(cells...), "")
			}
		},
	}
}

func startREPL(ctx context.Context, std Streams) error {
	if console.IsTerminal(std.In) {
		return terminal.Run(ctx, repl.NewSession(), terminal.Options{
			Banner:      "gosos " + version() + ". help() lists the helpers, :help the commands. Ctrl-D leaves.",
			HistoryFile: historyFile(),
		})
	}
	script, err := textfile.ReadAll(std.In)
	if err != nil {
		return badInput(fmt.Errorf("standard input: %w", err))
	}
	nb, err := notebook.Parse("stdin", script)
	if err != nil {
		return badInput(err)
	}
	return runCells(ctx, std, nb, "")
}

func historyFile() string {
	if path, set := os.LookupEnv("GOSOS_HISTORY"); set {
		return path
	}
	dir, err := os.UserConfigDir()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "gosos", "history")
}
