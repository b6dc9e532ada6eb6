package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"
	"strconv"
)

//go:embed kernel.py
var kernelClient string

// benchKernel times the kernel beside ipykernel, both driven by jupyter_client.
// The client also checks that each cell's messages arrive and are right.
func benchKernel(ctx context.Context, w *workspace, args []string) error {
	flags := flag.NewFlagSet("kernel", flag.ContinueOnError)
	python := flags.String("python", "/usr/bin/python3", "the `PYTHON` that has jupyter_client and ipykernel")
	starts := flags.Int("starts", 200, "launch gosos `N` times, and ipykernel a twentieth as often")
	cells := flags.Int("cells", 10_000, "run `N` cells in one kernel")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if *starts < 20 || *cells < 10 {
		return errors.New("take at least 20 starts and 10 cells")
	}
	if done, err := w.runGosos(ctx, "install", "--prefix", w.dir); err != nil || done.exitCode != 0 {
		return errors.Join(err, errors.New(done.stderr))
	}
	env := append(os.Environ(), "JUPYTER_PATH="+w.path("share/jupyter"), "IPYTHONDIR="+w.path("ipython"))
	milliseconds := func(kernel, task string, count int) (samples []float64, err error) {
		done, err := w.run(ctx, env, *python, "-c", kernelClient, kernel, task, strconv.Itoa(count))
		if err != nil || done.exitCode != 0 {
			return nil, errors.Join(err, fmt.Errorf("%s, %s: %s", kernel, task, done.stderr))
		}
		return samples, json.Unmarshal([]byte(done.stdout), &samples)
	}

	fmt.Printf("%-24s %9s %10s %16s\n", "median ms", "gosos", "ipykernel", "ipykernel/gosos")
	for _, row := range []struct {
		title, task  string
		ours, theirs int
	}{
		{"launch to first result", "launch", *starts, *starts / 20},
		{"round trip of 6*7", "trip", 300, 300},
		{"100,000 printed lines", "lines", 100_000, 100_000},
	} {
		ours, err := milliseconds("gosos", row.task, row.ours)
		if err != nil {
			return err
		}
		theirs, err := milliseconds("python3", row.task, row.theirs)
		if err != nil {
			return err
		}
		fmt.Printf("%-24s %9.2f %10.2f %16.2f\n", row.title, median(ours), median(theirs), median(theirs)/median(ours))
	}

	each, err := milliseconds("gosos", "declare", *cells)
	if err != nil {
		return err
	}
	first, last := median(each[:*cells/10]), median(each[*cells-*cells/10:])
	fmt.Printf("%d starts lost no message\n", *starts)
	fmt.Printf("%d declaring cells: median %.2f ms in the first tenth, %.2f in the last (%.2f times)\n", *cells, first, last, last/first)
	return nil
}

func median(samples []float64) float64 {
	return slices.Sorted(slices.Values(samples))[len(samples)/2]
}
