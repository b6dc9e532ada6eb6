// Package cli is the gosos command: its subcommands, flags and exit codes.
package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
)

// Streams are the standard streams of a command.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

// A command is one row of the table in commands.go.
type command struct {
	name             string
	synopsis         string // what follows the name in the usage line
	summary          string
	minArgs, maxArgs int // the number of positional arguments
	// ownsInterrupts keeps an interrupt from cancelling the action's context.
	ownsInterrupts bool
	// ignoresRest drops whatever follows the last argument, flags too.
	ignoresRest bool
	// define declares the flags, and returns what to do once they are parsed.
	define func(*flag.FlagSet) action
}

// An action does a command's work. An interrupt cancels ctx. The error is
// printed and gives exit code 1, unless it comes from badInput or is errReported.
type action func(ctx context.Context, std Streams, args []string) error

// The exit codes.
const (
	exitAnswer   = 0 // a definite answer
	exitNoAnswer = 1 // no answer, a failed cell or an invalid certificate
	exitBadInput = 2 // bad usage or an unreadable file
)

// errReported gives exit code 1 in silence: the command has already said why.
var errReported = errors.New("failure already reported")

type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// badInput marks err as bad usage or an unreadable file, for exit code 2.
func badInput(err error) error { return inputError{err} }

// Main runs the command line args, which exclude the program's name, and
// returns the exit code.
func Main(ctx context.Context, args []string, std Streams) int {
	err := dispatch(ctx, args, std)
	if err == nil {
		return exitAnswer
	}
	if !errors.Is(err, errReported) {
		fmt.Fprintln(std.Err, "gosos:", err)
	}
	if errors.As(err, new(inputError)) {
		return exitBadInput
	}
	return exitNoAnswer
}

func dispatch(ctx context.Context, args []string, std Streams) error {
	cmd, args, err := choose(args)
	if err != nil {
		return badInput(err)
	}
	if cmd.ignoresRest {
		args = args[:min(len(args), cmd.maxArgs)]
	}
	flags, act := cmd.flags()
	args, err = parseInterleaved(flags, args)
	if errors.Is(err, flag.ErrHelp) {
		cmd.printHelp(std.Out)
		return nil
	}
	if err == nil {
		err = cmd.checkCount(args)
	}
	if err != nil {
		return badInput(fmt.Errorf("%w\nusage: %s", err, cmd.usage()))
	}
	if cmd.ownsInterrupts {
		return act(ctx, std, args)
	}
	ctx, stop := interruptible(ctx)
	defer stop()
	return act(ctx, std, args)
}

// interruptible returns a context that the first interrupt cancels. The second
// has its usual effect, so that a command that is stuck can still be ended.
func interruptible(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(parent, os.Interrupt)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

func (c command) flags() (*flag.FlagSet, action) {
	flags := flag.NewFlagSet(c.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	return flags, c.define(flags)
}

func (c command) checkCount(args []string) error {
	switch {
	case len(args) < c.minArgs:
		return errors.New("an argument is missing")
	case len(args) > c.maxArgs:
		return fmt.Errorf("unexpected argument %q", args[c.maxArgs])
	}
	return nil
}

// parseInterleaved parses flags on either side of the positional arguments,
// which it returns. Everything after "--" is positional.
func parseInterleaved(flags *flag.FlagSet, args []string) ([]string, error) {
	var positional []string
	for {
		if err := flags.Parse(args); err != nil {
			return nil, err
		}
		rest := flags.Args()
		used := len(args) - len(rest)
		if len(rest) == 0 || used > 0 && args[used-1] == "--" {
			return append(positional, rest...), nil
		}
		positional, args = append(positional, rest[0]), rest[1:]
	}
}
