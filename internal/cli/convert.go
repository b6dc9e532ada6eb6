package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"

	"github.com/gosos-lab/gosos/internal/logic"
	"github.com/gosos-lab/gosos/internal/numeral"
	"github.com/gosos-lab/gosos/moi/format"
)

func convertCommand() command {
	return command{
		name:     "convert",
		synopsis: "IN OUT [--fixed]",
		summary:  "write a model file in the format that the name OUT stands for, or a certificate for Coq (.v)",
		minArgs:  2, maxArgs: 2,
		define: func(flags *flag.FlagSet) action {
			fixed := flags.Bool("fixed", false, "write MPS in fixed columns")
			return func(ctx context.Context, std Streams, args []string) error {
				return convert(ctx, std, args[0], args[1], *fixed)
			}
		},
	}
}

func convert(ctx context.Context, std Streams, in, out string, fixed bool) error {
	if logic.IsCoqPath(out) && !fixed {
		c, err := loadCertificate(ctx, in)
		if err == nil {
			err = c.Save(out)
		}
		return err
	}
	f, err := format.ForPath(out)
	if err != nil {
		return badInput(err)
	}
	if fixed && f != format.MPS {
		return badInput(fmt.Errorf("--fixed applies to .mps and .qps files, not to %s", out))
	} else if fixed {
		f = format.FixedMPS
	}
	if f == format.SDPB {
		ctx = numeral.With(ctx, numeral.NewTable())
	}
	var notes []string
	model, err := readModel(ctx, std, in)
	if err == nil {
		notes, err = f.WriteFile(ctx, out, model)
	}
	if errors.Is(err, context.Canceled) {
		return fmt.Errorf("interrupted: %s was not written", out)
	} else if err != nil {
		return badInput(err)
	}
	for _, note := range notes {
		fmt.Fprintln(std.Err, "note:", note)
	}
	return nil
}
