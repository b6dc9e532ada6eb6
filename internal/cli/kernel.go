package cli

import (
	"context"
	"flag"
	"os"
	"os/signal"
	"syscall"

	"github.com/gosos-lab/gosos/kernel"
	"github.com/gosos-lab/gosos/repl"
)

func kernelCommand() command {
	return command{
		name: "kernel", synopsis: "CONNECTION_FILE", minArgs: 1, maxArgs: 1, ownsInterrupts: true,
		// Front ends append arguments of their own, as `jupyter run` does its script.
		ignoresRest: true,
		summary:     "serve a notebook; this is what Jupyter starts",
		define:      func(*flag.FlagSet) action { return serveKernel },
	}
}

func serveKernel(ctx context.Context, std Streams, args []string) error {
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	defer signal.Stop(interrupts)
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGTERM)
	defer stop()
	ctx, release := kernel.WithParent(ctx)
	defer release()

	conn, err := kernel.ReadConnection(args[0])
	if err != nil {
		return badInput(err)
	}
	return kernel.Serve(ctx, conn, repl.NewSession(), kernel.Options{Version: version(), Interrupts: interrupts, Log: std.Err})
}
