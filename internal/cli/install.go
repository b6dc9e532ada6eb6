package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"

	"github.com/gosos-lab/gosos/install"
	"github.com/gosos-lab/gosos/internal/kernelspec"
)

func installCommand() command {
	return kernelspecCommand("install", "make the kernel available to Jupyter", installKernel)
}

func uninstallCommand() command {
	return kernelspecCommand("uninstall", "remove the kernel from Jupyter", uninstallKernel)
}

// kernelspecCommand calls do on the kernelspec's folder that the flags choose.
func kernelspecCommand(name, summary string, do func(std Streams, dir string, shared bool) error) command {
	define := func(flags *flag.FlagSet) action {
		flags.Bool("user", false, "for this user (the default)")
		sysPrefix := flags.Bool("sys-prefix", false, "for the active Python environment")
		var prefix *string
		flags.Func("prefix", "under `DIR`/share/jupyter; /usr/local serves every user", func(dir string) error {
			if prefix = &dir; dir == "" {
				return errors.New("it is empty")
			}
			return nil
		})
		return func(ctx context.Context, std Streams, _ []string) error {
			if flags.NFlag() > 1 {
				return badInput(errors.New("give only one of --user, --sys-prefix and --prefix"))
			}
			dir, err := kernelspecDir(ctx, *sysPrefix, prefix)
			if err != nil {
				return err
			}
			return do(std, dir, *sysPrefix || prefix != nil)
		}
	}
	return command{name: name, synopsis: "[--user | --sys-prefix | --prefix DIR]", summary: summary, define: define}
}

func kernelspecDir(ctx context.Context, sysPrefix bool, prefix *string) (string, error) {
	switch {
	case sysPrefix:
		found, err := install.SysPrefix(ctx)
		return install.PrefixDir(found), err
	case prefix != nil:
		return install.PrefixDir(*prefix), nil
	}
	return install.UserDir()
}

func installKernel(std Streams, dir string, shared bool) error {
	write := install.Kernel
	if shared {
		write = kernelspec.WriteShared
	}
	executable, err := os.Executable()
	if err == nil {
		err = write(dir, executable)
	}
	if err != nil {
		return fmt.Errorf("cannot install the kernel: %w", err)
	}
	fmt.Fprintln(std.Out, "Installed the gosos kernel in", dir)
	return nil
}

func uninstallKernel(std Streams, dir string, _ bool) error {
	switch err := install.Remove(dir); {
	case errors.Is(err, fs.ErrNotExist):
		fmt.Fprintln(std.Out, "There is no gosos kernel in", dir)
	case err != nil:
		return fmt.Errorf("cannot remove the kernel: %w; once that is mended, run this command again", err)
	default:
		fmt.Fprintln(std.Out, "Removed the gosos kernel from", dir)
	}
	return nil
}
