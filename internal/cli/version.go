package cli

import (
	"context"
	"flag"
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"
)

// release is set by the release script, through the linker.
var release string

func versionCommand() command {
	return command{
		name:    "version",
		summary: "print the version",
		define: func(*flag.FlagSet) action {
			return func(_ context.Context, std Streams, _ []string) error {
				_, err := fmt.Fprintf(std.Out, "gosos %s %s %s/%s\n", version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
				return err
			}
		},
	}
}

// version is the release's number, or else what Go derived from the commit.
func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version[1:]
	}
	return "0.0.0-devel"
}
