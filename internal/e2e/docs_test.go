//go:build unix

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/session"
	"github.com/gosos-lab/gosos/internal/testkit/testenv"
	"github.com/gosos-lab/gosos/repl"
)

// A block is a fenced piece of a page. Go is a cell, or a whole program if it has a
// package clause. Text and JSON are only shown.
type block struct {
	language, code string
	line           int
}

func (b block) isProgram() bool { return b.language == "go" && strings.HasPrefix(b.code, "package ") }

var fence = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")

// manual gives the text of the README and of each page, by path.
func manual(t *testing.T) map[string]string {
	paths, err := filepath.Glob(filepath.Join(testenv.Root(), "docs", "*.md"))
	check(t, err)
	texts := map[string]string{}
	for _, path := range append(paths, filepath.Join(testenv.Root(), "README.md")) {
		data, err := os.ReadFile(path)
		check(t, err)
		texts[path] = string(data)
	}
	return texts
}

// pages gives the blocks of each page, by name.
func pages(t *testing.T) map[string][]block {
	all := map[string][]block{}
	for path, text := range manual(t) {
		name := filepath.Base(path)
		for _, at := range fence.FindAllStringSubmatchIndex(text, -1) {
			all[name] = append(all[name], block{text[at[2]:at[3]], text[at[4]:at[5]], 1 + strings.Count(text[:at[0]], "\n")})
		}
	}
	return all
}

var slowPages = []string{"global.md", "interaction.md", "measures.md", "proofs.md", "sos.md"}

// The blocks of a page run in order, in one session and one folder.
func TestTheManualsCellsAndCommands(t *testing.T) {
	for name, blocks := range pages(t) {
		if name == "helpers.md" {
			continue // generated from the examples of help, which have their own test
		}
		t.Run(name, func(t *testing.T) {
			if slices.Contains(slowPages, name) {
				testenv.Long(t)
			}
			u, cells := withKernel(t), repl.NewSession()
			u.env = append(u.env, "PATH="+scratch+string(os.PathListSeparator)+os.Getenv("PATH"))
			t.Chdir(u.home)
			for _, b := range blocks {
				for _, tool := range []string{"csdp", "sdpa", "glpsol"} {
					if b.language != "text" && regexp.MustCompile(`(?m)^`+tool+` |"`+tool+`"`).MatchString(b.code) {
						testenv.Tool(t, tool)
					}
				}
				switch {
				case b.language == "text" || b.language == "json" || b.isProgram():
				case b.language == "go":
					var out strings.Builder
					if err := cells.Execute(t.Context(), b.code, session.Output{Stdout: &out, Stderr: &out}); err != nil {
						t.Fatalf("line %d: %s%v", b.line, &out, err)
					}
				case b.language == "sh" && strings.HasPrefix(b.code, "go "):
					runInClone(t, u, b.code)
				case b.language == "sh":
					u.run("", "bash", "-euo", "pipefail", "-c", b.code)
				default:
					t.Errorf("line %d: a block in the language %q would not be run", b.line, b.language)
				}
			}
		})
	}
}

// runInClone runs commands of the Go tool as in a clone, on a machine without
// Jupyter, and with all that they write going to the user's home.
func runInClone(t *testing.T, u *user, commands string) {
	for line := range strings.Lines(commands) {
		line, _, _ = strings.Cut(line, "#")
		args := strings.Fields(line)[1:]
		if args[0] == "test" || !testenv.IsLong() {
			continue // the first is what is running now, and the others link the program again
		}
		if args[len(args)-1] == "notebook" {
			args = append(args, filepath.Join(u.home, "lessons"))
		}
		cmd := u.command("go", args...)
		settings := strings.Split(inFolder(t, testenv.Root(), nil, "go", "env", "GOCACHE", "GOMODCACHE", "GOFLAGS"), "\n")
		cmd.Dir, cmd.Env = testenv.Root(), append(cmd.Env, "PATH="+filepath.Dir(cmd.Path), "GOBIN="+u.home, "CGO_ENABLED=0",
			"GOCACHE="+settings[0], "GOMODCACHE="+settings[1], "GOFLAGS=-buildvcs=false "+settings[2])
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", line, err, out)
		}
	}
}

// The manual's programs are built in a module of their own, as a user's would be.
func TestTheManualsPrograms(t *testing.T) {
	testenv.Long(t)
	dir := t.TempDir()
	write := func(name string, data []byte) {
		path := filepath.Join(dir, name)
		check(t, os.MkdirAll(filepath.Dir(path), 0o777))
		check(t, os.WriteFile(path, data, 0o666))
	}
	inFolder(t, dir, nil, "go", "mod", "init", "example")
	inFolder(t, dir, nil, "go", "work", "init", ".", testenv.Root()) // unlike a replacement, this shares what is compiled
	var outputs string
	for name, blocks := range pages(t) {
		for _, b := range blocks {
			if b.isProgram() {
				folder := fmt.Sprintf("./%s%d", strings.TrimSuffix(name, ".md"), b.line)
				write(folder+"/main.go", []byte(b.code))
				outputs += inFolder(t, dir, nil, "go", "run", "-buildvcs=false", folder)
			}
		}
	}
	for _, want := range []string{"optimal -2.000000", "optimal 2.236068 at (1.000, 2.000)"} {
		if !strings.Contains(outputs, want) {
			t.Errorf("no program printed %q:\n%s", want, outputs)
		}
	}
}

func TestTheManualsLinks(t *testing.T) {
	link := regexp.MustCompile(`\]\(([\w./-]+\.\w+)(?:#[\w-]*)?\)`)
	for path, text := range manual(t) {
		for _, match := range link.FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), match[1])); err != nil {
				t.Errorf("%s has a broken link: %v", filepath.Base(path), err)
			}
		}
	}
}
