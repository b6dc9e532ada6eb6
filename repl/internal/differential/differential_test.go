package differential

import (
	"context"
	"flag"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/tools/txtar"

	"github.com/gosos-lab/gosos/internal/session"
	"github.com/gosos-lab/gosos/internal/testkit/testenv"
	"github.com/gosos-lab/gosos/repl"
)

var (
	count = flag.Int("programs", map[bool]int{false: 4, true: 30}[testenv.IsLong()], "the number of generated programs")
	seed  = flag.Uint64("seed", 1, "the seed of the generated programs")
)

func TestWritten(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join("testdata", "*.txt"))
	var programs []program
	for _, file := range files {
		archive, err := txtar.ParseFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range archive.Files {
			declarations, statements, found := strings.Cut(string(f.Data), "// %%\n")
			if !found {
				declarations, statements = "", declarations
			}
			programs = append(programs, program{f.Name, declarations, statements})
		}
	}
	if len(programs) < 150 {
		t.Fatalf("only %d programs were found", len(programs))
	}
	compare(t, programs)
}

func TestGenerated(t *testing.T) {
	programs := make([]program, *count)
	for i := range programs {
		programs[i] = generate(fmt.Sprint("program ", i), *seed, uint64(i))
	}
	compare(t, programs)
}

// compare runs each program as a main function and as bare statements, whose
// variables a session stores differently.
func compare(t *testing.T, programs []program) {
	outputs := compiled(t, programs)
	for i, p := range programs {
		t.Run(p.name, func(t *testing.T) {
			want := outputs[i]
			if want == "" {
				t.Fatal("the program prints nothing")
			}
			for _, cells := range [][]string{{p.asMain()}, {p.declarations, p.statements}} {
				if got, err := interpreted(t.Context(), cells); got != want || err != nil {
					t.Fatalf("%s\nprints\n%s\nwith the error %v, but compiled it prints\n%s", strings.Join(cells, "// %%\n"), got, err, want)
				}
			}
		})
	}
}

// interpreted gives what the cells print in a new session.
func interpreted(ctx context.Context, cells []string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	s := repl.NewSession()
	var stdout, stderr strings.Builder
	for _, cell := range cells {
		if err := s.Execute(ctx, cell, session.Output{Stdout: &stdout, Stderr: &stderr}); err != nil {
			return stdout.String(), err
		}
	}
	return stdout.String(), nil
}
