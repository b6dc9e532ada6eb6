package cli

import (
	"context"
	"flag"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
)

func helpCommand() command {
	return command{
		name: "help", synopsis: "[COMMAND]", maxArgs: 1,
		summary: "describe the commands, or one of them",
		define:  func(*flag.FlagSet) action { return help },
	}
}

func help(_ context.Context, std Streams, args []string) error {
	if len(args) == 0 {
		printOverview(std.Out)
		return nil
	}
	cmd, err := lookup(args[0])
	if err != nil {
		return badInput(err)
	}
	cmd.printHelp(std.Out)
	return nil
}

func printOverview(w io.Writer) {
	fmt.Fprint(w, "gosos: sum-of-squares optimisation in a notebook or at a terminal\n\n")
	for _, cmd := range commands() {
		fmt.Fprintf(w, "  %s\n      %s\n", cmd.usage(), cmd.summary)
	}
	fmt.Fprint(w, "\nExit codes: 0 a definite answer; 1 no answer, a failed cell or an invalid\ncertificate; 2 bad usage or an unreadable file.\n")
}

func (c command) usage() string {
	return strings.Join(strings.Fields("gosos "+c.name+" "+c.synopsis), " ")
}

func (c command) printHelp(w io.Writer) {
	fmt.Fprintf(w, "usage: %s\n\n%s%s.\n", c.usage(), strings.ToUpper(c.summary[:1]), c.summary[1:])
	flags, _ := c.flags()
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	gap := "\n"
	flags.VisitAll(func(f *flag.Flag) {
		value, meaning := flag.UnquoteUsage(f)
		dashes := "--"[:min(2, len(f.Name))]
		fmt.Fprintf(table, "%s  %s%s %s\t%s\n", gap, dashes, f.Name, value, meaning)
		gap = ""
	})
	table.Flush()
}
