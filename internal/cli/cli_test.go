package cli

import (
	"cmp"
	"flag"
	"slices"
	"strings"
	"testing"
)

// gosos runs a command line in this process.
func gosos(t *testing.T, stdin string, args ...string) (code int, stdout, stderr string) {
	t.Helper()
	var out, errs strings.Builder
	code = Main(t.Context(), args, Streams{In: strings.NewReader(stdin), Out: &out, Err: &errs})
	return code, out.String(), errs.String()
}

func TestFlagsMayFollowArguments(t *testing.T) {
	for line, want := range map[string][]string{
		"--n 3 a b":        {"a", "b"},
		"a --n=3 b":        {"a", "b"},
		"a b -n 3":         {"a", "b"},
		"- -n 3":           {"-"},
		"a -n 3 -- -b --c": {"a", "-b", "--c"},
	} {
		flags := flag.NewFlagSet("", flag.ContinueOnError)
		n := flags.Int("n", 0, "")
		got, err := parseInterleaved(flags, strings.Fields(line))
		if err != nil || *n != 3 || !slices.Equal(got, want) {
			t.Errorf("%s: n = %d, arguments %q, error %v", line, *n, got, err)
		}
	}
}

func TestBadUsage(t *testing.T) {
	for line, want := range map[string]string{
		"slove":          `unknown command "slove"`,
		"help slove":     `unknown command "slove"`,
		"version now":    `unexpected argument "now"`,
		"version --fast": "usage: gosos version",
	} {
		code, stdout, stderr := gosos(t, "", strings.Fields(line)...)
		if code != exitBadInput || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit %d, output %q, errors %q", line, code, stdout, stderr)
		}
	}
}

func TestEveryCommandHasHelp(t *testing.T) {
	_, overview, _ := gosos(t, "", "--help")
	for _, cmd := range commands() {
		if !strings.Contains(overview, cmd.summary) {
			t.Errorf("the overview lacks %s", cmd.name)
		}
		code, stdout, _ := gosos(t, "", cmp.Or(cmd.name, "-e=1"), "--help")
		if code != exitAnswer || !strings.HasPrefix(stdout, "usage: gosos "+cmd.name) {
			t.Errorf("%s --help: exit %d, output %q", cmd.name, code, stdout)
		}
	}
}
