package notebooks

import (
	"flag"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/notebook"
	"github.com/gosos-lab/gosos/internal/session"
	"github.com/gosos-lab/gosos/internal/testkit/coursetest"
	"github.com/gosos-lab/gosos/repl"
)

var (
	regenerate = flag.Bool("update", false, "run all the lessons, and write the outputs into them")
	all        = flag.Bool("all", false, "run all the lessons")
)

// One lesson alone is -run KnownAnswers/17, with -update or -all.
func TestLessonsGiveTheKnownAnswers(t *testing.T) {
	for _, name := range coursetest.Names(t, ".") {
		t.Run(strings.ReplaceAll(name, "/", "-"), func(t *testing.T) {
			const lastQuick = "02"
			if !*regenerate && !*all && number(name) > lastQuick {
				t.Skip("-all runs this here; the slow tests of internal/e2e run it under nbclient")
			}
			dir := "."
			if !*regenerate {
				dir = t.TempDir()
			}
			path := filepath.Join(dir, name)
			nb, err := notebook.Read(name)
			must(t, err)
			must(t, nb.Run(t.Context(), repl.NewSession(), session.Output{Medium: session.Notebook, Stdout: io.Discard, Stderr: io.Discard}))
			must(t, os.MkdirAll(filepath.Dir(path), 0o777))
			must(t, nb.Write(path))
			if *regenerate {
				shrink(t, path)
			}
			coursetest.Check(t, dir, name)
		})
	}
}

// number gives the two digits that a notebook's name starts with.
func number(name string) string { return filepath.Base(name)[:2] }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestLessonsHaveEveryPart(t *testing.T) {
	for _, name := range coursetest.Names(t, ".") {
		if filepath.Dir(name) != "." || name == First() {
			continue
		}
		source := map[string]string{}
		for i, c := range coursetest.Cells(t, name) {
			source[c.Kind] += string(c.Source) + "\n"
			if c.Metadata.Slideshow.Type == "" {
				t.Errorf("%s: cell %d has no slide type", name, i+1)
			}
		}
		for _, part := range []struct{ kind, pattern string }{
			{"markdown", `\*\*Theorem`}, {"markdown", `\*(Proof|Sketch)`}, {"markdown", `## Exercises`}, {"markdown", `## Further reading`},
			{"code", `\b(interact|animate|plotsurface)\(`}, {"code", `\bcheck\(`},
		} {
			if !regexp.MustCompile(part.pattern).MatchString(source[part.kind]) {
				t.Errorf("%s has no %s cell with %s", name, part.kind, part.pattern)
			}
		}
	}
}

func TestLessonsReadWellUnexecuted(t *testing.T) {
	const mostBytes, widestCode = 4_000_000, 88
	link := regexp.MustCompile(`\]\(([^)]+\.ipynb)\)`)
	var size int64
	for _, name := range coursetest.Names(t, ".") {
		coursetest.Check(t, ".", name)
		if info, err := os.Stat(name); err == nil {
			size += info.Size()
		}
		for _, c := range coursetest.Cells(t, name) {
			for _, match := range link.FindAllStringSubmatch(string(c.Source), -1) {
				if _, err := os.Stat(filepath.Join(filepath.Dir(name), match[1])); err != nil {
					t.Errorf("%s has a broken link: %v", name, err)
				}
			}
			for line := range strings.SplitSeq(string(c.Source), "\n") {
				if c.Kind == "code" && len([]rune(line)) > widestCode {
					t.Errorf("%s has a line too long for the page: %s", name, line)
				}
			}
		}
	}
	if size > mostBytes {
		t.Errorf("the lessons add %d bytes to the program", size)
	}
}
