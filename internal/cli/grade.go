package cli

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/gosos-lab/gosos/internal/assignment"
	"github.com/gosos-lab/gosos/internal/atomicfile"
	"github.com/gosos-lab/gosos/internal/console"
	"github.com/gosos-lab/gosos/internal/grade"
	"github.com/gosos-lab/gosos/internal/sysmem"
)

func gradeCommand() command {
	return command{
		name: "grade", synopsis: "NOTEBOOK FOLDER [--output CSV]", minArgs: 2, maxArgs: 2,
		summary: "mark a folder of submissions by the notebook's tests; they run with your rights",
		define: func(flags *flag.FlagSet) action {
			var o grade.Options
			output := flags.String("output", "", "write the marks to `CSV`, and not to standard output")
			force := flags.Bool("force", false, "replace CSV if it exists")
			timeout := flags.Float64("timeout", 60, "stop a cell after so many `SECONDS` (default 60)")
			total := flags.Float64("total", 600, "stop a submission after so many `SECONDS` (default 600)")
			memory := flags.Uint64("memory", 1024, "stop a submission that holds more than so many `MiB` (default 1024)")
			flags.IntVar(&o.Jobs, "jobs", 0, "run `N` submissions at once (default: as the cores and the memory allow)")
			flags.StringVar(&o.Files, "files", "", "start each submission in a copy of `DIR`, and not in an empty folder")
			return func(ctx context.Context, std Streams, args []string) error {
				const longest, least, most = 1e9, 32, math.MaxUint32
				switch {
				case !(0 < *timeout && *timeout < longest && 0 < *total && *total < longest):
					return badInput(errors.New("--timeout and --total must be positive numbers of seconds"))
				case *memory < least || *memory > most:
					return badInput(fmt.Errorf("--memory is in MiB, and at least %d", least))
				case o.Jobs < 0:
					return badInput(errors.New("--jobs must be positive"))
				}
				o.Timeout, o.Total = time.Duration(*timeout*float64(time.Second)), time.Duration(*total*float64(time.Second))
				if o.Memory = *memory << 20; o.Jobs == 0 {
					o.Jobs = max(1, min(runtime.GOMAXPROCS(0), int(sysmem.Limit()/(2*o.Memory)))) // garbage may double it
				}
				if *output != "" { // an earlier table may hold marks that were given by hand
					if err := cmp.Or(checkOutput(*output, ".csv"), checkReplacing(*output, *force)); err != nil {
						return badInput(fmt.Errorf("--output: %w", err))
					}
				}
				return gradeFolder(ctx, std, args[0], args[1], *output, o)
			}
		},
	}
}

// workerCommand is the process that gradeCommand starts for each submission.
func workerCommand() command {
	return command{name: "grade-worker", summary: "run one submission for `gosos grade`", ownsInterrupts: true, define: func(*flag.FlagSet) action {
		return func(ctx context.Context, std Streams, _ []string) error { return grade.Work(ctx, std.In, std.Out) }
	}}
}

func gradeFolder(ctx context.Context, std Streams, teachers, folder, output string, o grade.Options) error {
	a, err := assignment.Read(teachers)
	if err != nil {
		return badInput(err)
	}
	submissions, err := grade.Find(folder, filepath.Base(teachers))
	if err != nil {
		return badInput(err)
	}
	submissions = slices.DeleteFunc(submissions, func(s grade.Submission) bool { return sameFile(s.Path, output) })
	if len(submissions) == 0 {
		return badInput(fmt.Errorf("%s is empty", folder))
	}
	program, err := os.Executable()
	if err != nil {
		return err
	}
	o.Worker = []string{program, workerCommand().name}
	grader, err := grade.New(ctx, a, o)
	if ctx.Err() != nil {
		return errGradingInterrupted
	} else if err != nil {
		return badInput(fmt.Errorf("%s: %w", teachers, err))
	}
	if free := grader.PassedUnanswered(ctx); free != nil {
		fmt.Fprintln(std.Err, "warning: these tests pass with no answer:", strings.Join(free, ", "))
	}
	marks := grader.All(ctx, submissions, func(done int) {
		if console.IsTerminal(std.Err) {
			fmt.Fprintf(std.Err, "%d of %d\r", done, len(submissions))
		}
	})
	if ctx.Err() != nil {
		return errGradingInterrupted
	}
	if table := grade.CSV(a.Questions(), marks); output != "" {
		err = atomicfile.WriteFile(output, table)
	} else {
		_, err = std.Out.Write(table)
	}
	if err != nil {
		return err
	}
	return summarise(std, marks)
}

var errGradingInterrupted = errors.New("grading was interrupted, and no marks were written")

func summarise(std Streams, marks []grade.Mark) error {
	count := map[grade.Status]int{}
	for _, m := range marks {
		count[m.Status]++
	}
	var parts []string
	for _, status := range []grade.Status{grade.Graded, grade.Stopped, grade.Unreadable, grade.NotGraded} {
		if count[status] > 0 {
			parts = append(parts, fmt.Sprint(count[status], " ", status))
		}
	}
	fmt.Fprintf(std.Err, "submissions: %s\n", strings.Join(parts, ", "))
	if count[grade.NotGraded] > 0 {
		return errReported
	}
	return nil
}
