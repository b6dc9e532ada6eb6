package notebooks

import (
	"flag"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/coursetest"
	"github.com/gosos-lab/gosos/internal/notebook"
	"github.com/gosos-lab/gosos/internal/session"
	"github.com/gosos-lab/gosos/repl"
)

var regenerate = flag.Bool("update", false, "write the outputs into the lessons")

func TestLessonsGiveTheKnownAnswers(t *testing.T) {
	dir := "."
	if !*regenerate {
		dir = t.TempDir()
		if _, err := Unpack(dir); err != nil {
			t.Fatal(err)
		}
	}
	for _, name := range coursetest.Names(t, dir) {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(dir, name)
			nb, err := notebook.Read(path)
			if err == nil {
				err = nb.Run(t.Context(), repl.NewSession(), session.Output{Medium: session.Notebook, Stdout: io.Discard, Stderr: io.Discard})
			}
			if err == nil {
				err = nb.Write(path)
			}
			if err != nil {
				t.Fatal(err)
			}
			coursetest.Check(t, dir, name)
		})
	}
}

func TestLessonsReadWellUnexecuted(t *testing.T) {
	const mostBytes, widestCode = 2_500_000, 88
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
