package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/poly"
)

func verifyCommand() command {
	return command{
		name:     "verify",
		synopsis: "CERTIFICATE",
		summary:  "check a saved certificate in rational arithmetic",
		minArgs:  1, maxArgs: 1,
		define: func(*flag.FlagSet) action { return verify },
	}
}

func verify(ctx context.Context, std Streams, args []string) error {
	c, err := certificate.Load(ctx, args[0])
	switch {
	case errors.Is(err, certificate.ErrUnreadable):
		return badInput(fmt.Errorf("%s: %w", args[0], err))
	case ctx.Err() != nil:
		return errors.New("interrupted before the certificate was checked")
	case err != nil:
		return fmt.Errorf("%s is refused: %w", args[0], err)
	}
	// The claim is never abridged: it is what the user has to compare with their own.
	_, err = fmt.Fprintln(std.Out, "valid:", c.Claim(poly.Style{}))
	return err
}
