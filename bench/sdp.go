package main

import (
	"compress/gzip"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

// shortestCompared is the time that the faster peer must need for a file to count
// in the summary. Below it, starting the process is most of the time.
const shortestCompared = 100 * time.Millisecond

// A contest is the three answers for one file.
type contest struct {
	name              string
	expected          expectation
	gosos, csdp, sdpa answer
}

func (c contest) fasterPeer() time.Duration { return min(c.csdp.wall, c.sdpa.wall) }

func (c contest) timeRatio() float64 { return c.gosos.wall.Seconds() / c.fasterPeer().Seconds() }

// memoryRatio is the peak memory of gosos over twice that of CSDP plus 60 MB.
func (c contest) memoryRatio() float64 { return c.gosos.megabytes() / (2*c.csdp.megabytes() + 60) }

func benchSDP(ctx context.Context, w *workspace, args []string) error {
	flags := flag.NewFlagSet("sdp", flag.ContinueOnError)
	only := flags.String("only", "", "take only the files whose names match `REGEXP`")
	repeat := flags.Int("repeat", 1, "take the fastest of `N` runs")
	peers := flags.Bool("peers", true, "run csdp and sdpa too")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if flags.NArg() != 1 {
		return errors.New("give one folder of .dat-s or .dat-s.gz files, after any flags")
	}
	folder := flags.Arg(0)
	names, err := sdpaFiles(folder, *only)
	if err != nil {
		return err
	}
	known, err := readExpected(filepath.Join(folder, "expected.tsv"))
	if err != nil {
		return err
	}
	fmt.Printf("%-12s %-6s %-11s %15s %8s %5s %8s %8s %7s %10s %7s\n",
		"file", "solver", "status", "objective", "error", "iter", "seconds", "cpu", "MB", "time/peer", "MB/cap")
	var contests []contest
	for _, name := range names {
		c := contest{name: name[:strings.LastIndex(name, ".dat-s")], expected: known[name]}
		if err := c.run(ctx, w, filepath.Join(folder, name), max(1, *repeat), *peers); err != nil {
			return err
		}
		c.print(*peers)
		contests = append(contests, c)
	}
	if *peers {
		summarise(contests)
	}
	return checkAnswers(contests)
}

func sdpaFiles(folder, only string) ([]string, error) {
	pattern, err := regexp.Compile(only)
	if err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, entry := range entries {
		if name := entry.Name(); strings.HasSuffix(strings.TrimSuffix(name, ".gz"), ".dat-s") && pattern.MatchString(name) {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("%s has no matching .dat-s or .dat-s.gz file", folder)
	}
	return names, nil
}

// run gives the solvers the same plain file in turn, so that a change in the load
// of the machine reaches them alike.
func (c *contest) run(ctx context.Context, w *workspace, path string, repeat int, peers bool) error {
	plain := w.path("problem.dat-s")
	if err := copyPlain(plain, path); err != nil {
		return err
	}
	entrants := []struct {
		best  *answer
		solve func(context.Context, string) (answer, error)
	}{{&c.gosos, w.solveGosos}, {&c.csdp, w.solveCSDP}, {&c.sdpa, w.solveSDPA}}
	if !peers {
		entrants = entrants[:1]
	}
	for round := range repeat {
		for _, e := range entrants {
			a, err := e.solve(ctx, plain)
			if err != nil {
				return fmt.Errorf("%s: %w", path, err)
			}
			if round == 0 || a.wall < e.best.wall {
				a.stdout = "" // see peakBytes
				*e.best = a
			}
		}
	}
	return nil
}

// copyPlain copies a file, and decompresses it if its name ends in .gz.
func copyPlain(to, from string) error {
	in, err := os.Open(from)
	if err != nil {
		return err
	}
	defer in.Close()
	var source io.Reader = in
	if strings.HasSuffix(from, ".gz") {
		if source, err = gzip.NewReader(in); err != nil {
			return fmt.Errorf("%s: %w", from, err)
		}
	}
	out, err := os.Create(to)
	if err != nil {
		return err
	}
	_, err = io.Copy(out, source)
	return errors.Join(err, out.Close())
}

func (c contest) print(peers bool) {
	line := func(name, solver string, a answer, ratios string) {
		status := a.status
		if !c.expected.admits(a) {
			status += "!"
		}
		text := fmt.Sprintf("%-12s %-6s %-11s %15.8g %8.1e %5d %8.3f %8.3f %7.1f%s", name, solver, status,
			a.objective, c.expected.relativeError(a), a.iterations, a.wall.Seconds(), a.cpu.Seconds(), a.megabytes(), ratios)
		fmt.Println(strings.ReplaceAll(text, "NaN", "  -"))
	}
	if !peers {
		line(c.name, "gosos", c.gosos, "")
		return
	}
	line(c.name, "gosos", c.gosos, fmt.Sprintf(" %10.2f %7.2f", c.timeRatio(), c.memoryRatio()))
	line("", "csdp", c.csdp, "")
	line("", "sdpa", c.sdpa, "")
}

func summarise(contests []contest) {
	var logSum, compared float64
	var slowest, largest *contest
	for i := range contests {
		c := &contests[i]
		if largest == nil || c.memoryRatio() > largest.memoryRatio() {
			largest = c
		}
		if c.fasterPeer() < shortestCompared {
			continue
		}
		logSum, compared = logSum+math.Log(c.timeRatio()), compared+1
		if slowest == nil || c.timeRatio() > slowest.timeRatio() {
			slowest = c
		}
	}
	fmt.Println()
	if slowest != nil {
		fmt.Printf("time over the faster peer, on the %.0f files where it needs %v or more: geometric mean %.2f, worst %.2f (%s)\n",
			compared, shortestCompared, math.Exp(logSum/compared), slowest.timeRatio(), slowest.name)
	}
	fmt.Printf("peak memory over a cap of twice CSDP's plus 60 MB: worst %.2f (%s)\n", largest.memoryRatio(), largest.name)
}

// checkAnswers fails if gosos disagrees with a known answer.
func checkAnswers(contests []contest) error {
	var wrong []string
	for _, c := range contests {
		if !c.expected.admits(c.gosos) {
			wrong = append(wrong, c.name)
		}
	}
	if wrong != nil {
		return fmt.Errorf("gosos disagrees with expected.tsv (marked !) on %s", strings.Join(wrong, ", "))
	}
	return nil
}
