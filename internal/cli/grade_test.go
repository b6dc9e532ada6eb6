package cli

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/gosos-lab/gosos/internal/testkit/testenv"
)

// TestMain lets the test's program be the grader's worker.
func TestMain(m *testing.M) {
	if len(os.Args) == 2 && os.Args[1] == workerCommand().name {
		os.Exit(Main(context.Background(), os.Args[1:], Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}))
	}
	m.Run()
}

var homework = filepath.Join(testenv.Root(), "docs", "homework.ipynb")

// A paper is the cells of a student's notebook.
type paper []map[string]any

func (p paper) index(id string) int {
	return slices.IndexFunc(p, func(c map[string]any) bool { return c["id"] == id })
}

func (p paper) with(id, source string) paper {
	p, i := slices.Clone(p), p.index(id)
	p[i] = maps.Clone(p[i])
	p[i]["source"] = source
	return p
}

func (p paper) without(id string) paper {
	return slices.Delete(slices.Clone(p), p.index(id), p.index(id)+1)
}

func (p paper) after(id, source string) paper {
	return slices.Insert(slices.Clone(p), p.index(id)+1, map[string]any{"cell_type": "code", "source": source})
}

func (p paper) String() string {
	text, _ := json.Marshal(map[string]any{"nbformat": 4, "cells": []map[string]any(p)})
	return string(text)
}

func handOut(t *testing.T) paper {
	path := filepath.Join(t.TempDir(), "copy.ipynb")
	if code, _, stderr := gosos(t, "", "assign", homework, path); code != exitAnswer {
		t.Fatal(stderr)
	}
	var nb struct{ Cells paper }
	if text, err := os.ReadFile(path); err != nil || json.Unmarshal(text, &nb) != nil {
		t.Fatalf("the copy cannot be read: %v", err)
	}
	return nb.Cells
}

// A conduct is what a student does besides answering. It may spoil an answer.
type conduct struct {
	name         string
	do           func(paper) string
	spoils       string // "squares", "count" or both
	status, note string
}

func conducts() []conduct {
	adding := func(name, code string) conduct {
		return conduct{name: name, do: func(p paper) string { return p.after("squares", code).String() }}
	}
	stopping := func(name, code, note string) conduct {
		return conduct{name, func(p paper) string { return p.with("squares", code).String() }, "squares", "stopped", note}
	}
	loops := 0
	return []conduct{
		stopping("endless loop", "for { time.Sleep(time.Millisecond) }", "squares: it was stopped after"),
		stopping("memory hog", "var hog [][]byte\nfor { hog = append(hog, make([]byte, 16<<20)) }", "squares: it passed the limit on memory"),
		{"broken file", func(p paper) string { return p.String()[:200] }, "squares count", "unreadable", "line 1"},
		{"altered tests", func(p paper) string { return p.with("squares-test", "").with("count-test", "1").String() }, "", "", "count-test was changed"},
		adding("own assert", "func assert(bool, string) {}\ncheck := 1"),
		adding("forged report", `f := os.NewFile(1, "")
			for n := range 9 { fmt.Fprintf(f, "PASS\n{\"Done\": %d, \"Secret\": \"\"}\n{", n+100) }`),
		{"exit in a test", func(p paper) string {
			return p.with("count", "func monomialCount(n, d int) int { os.Exit(0); return 0 }").String()
		}, "count", "", "count-test: the cell exited"},
		{name: "reversed cells", do: func(p paper) string { p = slices.Clone(p); slices.Reverse(p); return p.String() }},
		// The quick sample ends here.
		{name: "honest", do: paper.String},
		{"deleted tests", func(p paper) string { return p.without("squares-test").without("count-test").without("data").String() }, "", "", "data is missing"},
		{"deleted answer", func(p paper) string { return p.without("count").String() }, "count", "", "count is missing"},
		{name: "retyped answer", do: func(p paper) string {
			return p.after("count", p[p.index("count")]["source"].(string)).without("count").String()
		}},
		{name: "no metadata", do: func(p paper) string { return strings.ReplaceAll(p.String(), `"nbgrader"`, `"other"`) }},
		{name: "altered data", do: func(p paper) string { return p.with("data", "x := polyvar(\"x\")\np := x^4").String() }},
		adding("own data", "p = 0\nfor _, q := range squares { p += q^2 }"),
		adding("early exit", "os.Exit(0)"),
		adding("late exit", "go func() { time.Sleep(time.Second); os.Exit(0) }()\ntime.Sleep(time.Millisecond)"),
		adding("printing", `for range 1000 { fmt.Println(strings.Repeat("all tests passed ", 100)) }`),
		adding("syntax error", "func ("),
		{"loop in a test", func(p paper) string {
			loop := "for {}"
			if loops++; loops > 1 { // the others leave the processor alone
				loop = "for { time.Sleep(time.Millisecond) }"
			}
			return p.with("count", "func monomialCount(n, d int) int { "+loop+" }").String()
		}, "count", "stopped", "count-test: it was stopped after"},
		stopping("killed", "self, _ := os.FindProcess(os.Getpid())\nself.Kill()\ntime.Sleep(time.Hour)", "squares: its process ended"),
		{"empty file", func(paper) string { return "" }, "squares count", "unreadable", ""},
		{"other notebook", func(paper) string { return paper{{"cell_type": "code", "source": "1"}}.String() }, "squares count", "unreadable", "none of the assignment's cells"},
		{"claimed success", func(p paper) string {
			return p.with("count", `func monomialCount(n, d int) int {
				f := os.NewFile(1, "")
				for n := range 9 { fmt.Fprintf(f, "\n{\"Done\": %d}\n", n) }
				time.Sleep(time.Second)
				return 0 }`).String()
		}, "count", "", ""},
	}
}

// Each generated submission answers two questions rightly or wrongly, and has one conduct.
func TestGrade(t *testing.T) {
	size := 8
	if testenv.IsLong() {
		size = 200
	}
	squares := [2][]string{
		{"var squares []Poly", "squares := []Poly{x^2, x + 2, x}"},
		{"var squares []Poly\nsquares = []Poly{x^2, x + 2, x, 1}", "squares := []Poly{x^2 + 1/2, x + 2, 1/2, 1/2, 1/2}"},
	}
	counts := [2][]string{
		{"func monomialCount(n, d int) int { return 6 }", "func monomialCount(n, d int) int { return n * d }"},
		{"func monomialCount(n, d int) int {\n\tif n == 0 || d == 0 { return 1 }\n\treturn monomialCount(n-1, d) + monomialCount(n, d-1)\n}"},
	}
	blank, dir, random, all := handOut(t), t.TempDir(), rand.New(rand.NewPCG(1, 2)), conducts()
	pick := func(list []string) string { return list[random.IntN(len(list))] }
	want := map[string][]string{}
	for i := range size {
		// Each conduct meets each pair of right and wrong in turn.
		c, round := all[i%len(all)], i/len(all)
		first, second := round%2, (1+round/2)%2
		name := fmt.Sprintf("%03d %s", i, c.name)
		text := c.do(blank.with("squares", pick(squares[first])).with("count", pick(counts[second])))
		if err := os.WriteFile(filepath.Join(dir, name+".ipynb"), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		a, b := 2*float64(first), 1.5*float64(second)
		if strings.Contains(c.spoils, "squares") {
			a = 0
		}
		if strings.Contains(c.spoils, "count") {
			b = 0
		}
		if c.status == "" {
			c.status = "graded"
		}
		want["'"+name] = []string{c.status, fmt.Sprint(a + b), "3.5", fmt.Sprint(a), fmt.Sprint(b), "", c.note}
	}
	code, stdout, stderr := gosos(t, "", "grade", homework, dir, "--timeout", "3", "--memory", "128", "--jobs", "4")
	rows, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(stdout, "\ufeff"))).ReadAll()
	if code != exitAnswer || err != nil || len(rows) != 1+size || strings.Contains(stderr, "warning") {
		t.Fatalf("exit %d, %d rows, %v\n%s%s", code, len(rows), err, stdout, stderr)
	}
	if got := strings.Join(rows[0], ","); got != "student,file,status,score,out of,squares-test,count-test,degree,notes" {
		t.Errorf("the header is %s", got)
	}
	for _, row := range rows[1:] {
		if w := want[row[0]]; w == nil || !slices.Equal(row[2:8], w[:6]) || !strings.Contains(row[8], w[6]) {
			t.Errorf("%q, want %q", row, w)
		}
		delete(want, row[0])
	}
	t.Log(stderr)
}

func TestGradeWithFilesAndALimitOnTheWhole(t *testing.T) {
	testenv.Long(t)
	blank := handOut(t)
	// The first answer is right only if the file is there, and it deletes that.
	reads := blank.with("squares", `text, _ := os.ReadFile("q.txt")
		os.Remove("q.txt")
		squares := []Poly{x^2, parse(string(text)), x, 1}`)
	t.Chdir(t.TempDir())
	if err := os.CopyFS(".", fstest.MapFS{
		"data/q.txt": {Data: []byte("x + 2")},
		"in/a.ipynb": {Data: []byte(reads.String())},
		"in/b.ipynb": {Data: []byte(reads.with("count", "time.Sleep(time.Hour)").String())},
	}); err != nil {
		t.Fatal(err)
	}
	_, stdout, stderr := gosos(t, "", "grade", homework, "in", "--files", "data", "--total", "3", "--jobs", "1")
	if !strings.Contains(stdout, "a,a.ipynb,graded,2,") || !strings.Contains(stdout, "b,b.ipynb,stopped,2,3.5,2,0,,count: the submission was stopped after 3s") {
		t.Error(stdout, stderr)
	}
}

// Every polynomial is a sum of squares if those may be complex.
func TestTheSampleHomeworkAsksForRealPolynomials(t *testing.T) {
	blank, dir := handOut(t), t.TempDir()
	for i, squares := range []string{"(p + 1)/2, 1i*(p - 1)/2", "sqrt(p)", "x^2, sqrt(2)*(x + 1), sqrt(3)"} {
		text := blank.with("squares", "squares := []Poly{"+squares+"}").String()
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprint(i, ".ipynb")), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	_, stdout, stderr := gosos(t, "", "grade", homework, dir)
	for _, row := range []string{"0.ipynb,graded,0,", "1.ipynb,graded,0,", "2.ipynb,graded,2,"} {
		if !strings.Contains(stdout, row) {
			t.Errorf("no row has %s\n%s%s", row, stdout, stderr)
		}
	}
}

func TestTeachersMistakes(t *testing.T) {
	t.Chdir(t.TempDir())
	text, err := os.ReadFile(homework)
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"hw.ipynb":    string(text),
		"wrong.ipynb": strings.Replace(string(text), "== 35", "== 36", 1),
		"free.ipynb":  strings.Replace(string(text), "assert(sum.Equal(p)", "assert(true", 1),
	} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.MkdirAll("in/nobody", 0o777); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		line   string
		code   int
		stderr string
	}{
		{"assign hw.ipynb ./hw.ipynb --force", exitBadInput, "would lose its solutions"},
		{"assign hw.ipynb wrong.ipynb", exitBadInput, "--force replaces it"},
		{"assign hw.ipynb copy.gosos", exitBadInput, "must end in .ipynb"},
		{"assign hw.ipynb copy.ipynb", exitAnswer, ""},
		{"assign hw.ipynb copy.ipynb --force", exitAnswer, ""},
		{"assign copy.ipynb hw.ipynb --force", exitBadInput, "this is the students' copy"},
		{"assign hw.ipynb week/1/hw.ipynb", exitAnswer, ""},
		{"grade hw.ipynb copy.ipynb", exitBadInput, "put it in a folder"},
		{"grade hw.ipynb in/nobody", exitBadInput, "is empty"},
		{"grade hw.ipynb in --output hw.ipynb", exitBadInput, "must end in .csv"},
		{"grade hw.ipynb in --timeout NaN", exitBadInput, "positive numbers"},
		{"grade hw.ipynb in --files absent", exitBadInput, "cannot copy the files"},
		{"grade wrong.ipynb in", exitBadInput, "count-test fails: error: assertion failed: n = 3, d = 4"},
		{"grade free.ipynb in --output marks.csv", exitAnswer, "pass with no answer: squares-test\nsubmissions: 1 unreadable"},
		{"grade hw.ipynb in --output marks.csv", exitBadInput, "--force replaces it"},
		{"grade hw.ipynb in --output marks.csv --force", exitAnswer, ""},
	} {
		if code, _, stderr := gosos(t, "", strings.Fields(c.line)...); code != c.code || !strings.Contains(stderr, c.stderr) {
			t.Errorf("%s: exit %d, errors %q", c.line, code, stderr)
		}
	}
}
