package repl_test

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/session"
	"github.com/gosos-lab/gosos/internal/testkit/testenv"
	"github.com/gosos-lab/gosos/repl"
)

func ExampleSession() {
	s := repl.NewSession()
	out := session.Output{Stdout: os.Stdout, Stderr: os.Stderr, Result: func(d session.Display) { fmt.Println(d.Text) }}
	for _, code := range []string{`x := polyvar("x")`, "(x + 1/2)^2"} {
		if err := s.Execute(context.Background(), code, out); err != nil {
			fmt.Println(err)
		}
	}
	// Output: x^2 + x + 1/4
}

// cancelling is a writer that interrupts the cell which writes to it.
type cancelling context.CancelFunc

func (cancel cancelling) Write(text []byte) (int, error) {
	cancel()
	return len(text), nil
}

func TestInterruptKeepsState(t *testing.T) {
	for _, endless := range []string{
		"for {}",
		"for { n++ }",
		"again: goto again",
		"for range math.MaxInt {}",
		"for range func(yield func() bool) { for yield() {} } {}",
		"for { func() { defer func() { recover() }(); for {} }() }",
		"go func() { for { n++ } }(); select {}",
		"time.Sleep(time.Hour)",
		"<-make(chan int)",
		"var wg sync.WaitGroup; wg.Add(1); wg.Wait()",
		"sort.Slice([]int{1, 2}, func(i, j int) bool { for {} })",
		"for { _ = (x + y + 1)^1000 }",
	} {
		s, _ := play(t, "n, k := 0, 20; double := func() int { return 2 * k } | ")
		ctx, cancel := context.WithCancel(t.Context())
		err := s.Execute(ctx, "k = 21; go fmt.Print(0)\n"+endless+"\nk = 0", session.Output{Stdout: cancelling(cancel), Stderr: io.Discard})
		if failure, ok := err.(*session.Error); !ok || failure.Kind != "interrupted" {
			t.Errorf("%s: got %v", endless, err)
		}
		if strings.HasPrefix(endless, "go ") {
			transcript(t.Context(), s, "time.Sleep(50 * time.Millisecond)") // the goroutine ends on its own time
			continue
		}
		if got, err := transcript(t.Context(), s, "before := n; for range 1000 { runtime.Gosched() }; fmt.Print(double(), n == before)"); got != "42 true" {
			t.Errorf("after %s: got %q, %v", endless, got, err)
		}
	}
}

func TestDeepRecursion(t *testing.T) {
	const depth = "func depth(n int) int { if n == 0 { return 0 }; return 1 + depth(n-1) }"
	checkScripts(t, []script{
		{depth + " | depth(2000)", "2000"},
		{"func fall(n int) { if n == 0 { panic(\"up\") }; fall(n-1) } | defer func() { fmt.Print(recover()) }(); fall(1000)", "up"},
	})
}

func TestEndlessRecursion(t *testing.T) {
	testenv.Long(t)
	s, last := play(t, "func f(n int) int { return f(n+1) } | f(0)")
	if _, err := transcript(t.Context(), s, last); err == nil || !strings.Contains(err.Message, "stack overflow") {
		t.Fatalf("got %v", err)
	}
	if got, err := transcript(t.Context(), s, "x^2"); got != "x^2" {
		t.Errorf("afterwards: %q, %v", got, err)
	}
}

func TestGoroutinesOutliveTheirCell(t *testing.T) {
	checkScripts(t, []script{
		{"in, out := make(chan int), make(chan int); go func() { for n := range in { out <- n * n } }() | in <- 3 | <-out", "9"},
	})
}

func TestInput(t *testing.T) {
	answers := []string{"3 4", "line", "x^2"}
	var printed strings.Builder
	out := session.Output{Stdout: &printed, Stderr: &printed, Input: func(context.Context, string) (string, error) {
		answer := answers[0]
		answers = answers[1:]
		return answer, nil
	}}
	const code = `var a, b int; fmt.Scanln(&a, &b); in := bufio.NewScanner(os.Stdin); in.Scan(); fmt.Println(a*b, in.Text(), input("p? "))`
	if err := repl.NewSession().Execute(t.Context(), code, out); err != nil || printed.String() != "12 line x^2\n" {
		t.Errorf("got %q, %v", printed.String(), err)
	}
}

func TestVariablesAndReset(t *testing.T) {
	s, _ := play(t, `import "fmt"; const n = 2; type T []int; v := T{1}; func f(T) {} | `)
	want := []session.Variable{
		{Name: "T", Type: "type", Value: "[]int"},
		{Name: "f", Type: "func(T)"},
		{Name: "n", Type: "untyped int", Value: "2"},
		{Name: "v", Type: "T", Value: "[1]"},
		{Name: "x", Type: "Poly", Value: "x"},
		{Name: "y", Type: "Poly", Value: "y"},
	}
	if got := s.Variables(); !slices.Equal(got, want) {
		t.Errorf("got %v\nwant %v", got, want)
	}
	s.Reset()
	if _, err := transcript(t.Context(), s, "x"); err == nil || len(s.Variables()) != 0 {
		t.Errorf("after Reset: %v, %v", err, s.Variables())
	}
}

func TestLongPolynomial(t *testing.T) {
	checkScripts(t, []script{
		{"p := " + pasted(1000) + " | fmt.Print(p.Len(), subs(p, x, 1, y, 1))", "1000 500500"},
		{"n := 1; 0" + strings.Repeat(" + n", 300) + " ^ 1", "301"},
		{"func f(x Poly) Poly { return " + pasted(100) + " }; f(1).Len()", "1"},
	})
}

// pasted writes out a polynomial with the coefficients 1 to n.
func pasted(n int) string {
	terms := make([]string, n)
	for i := range terms {
		terms[i] = fmt.Sprintf("%d*x^%d*y^%d", i+1, i%100, i/100)
	}
	return strings.Join(terms, " + ")
}

func TestVerboseSolvePrintsToTheCell(t *testing.T) {
	s, last := play(t, "ok := issos(x^4 - x + 1, verbose()).OK")
	if got, err := transcript(t.Context(), s, last); err != nil || strings.Count(got, "\n") < 3 {
		t.Errorf("got %q, %v", got, err)
	}
}

// Under the race detector, this is what runs a solver's threads beside the clock of the live line.
func TestALongSolveShowsItsProgress(t *testing.T) {
	s, last := play(t, `for n := 12; n < 20; n++ {
		v := polyvars("v", n)
		globalmin(dot(v, v)^2 + sum(v)^3, symmetry(Symmetry{}), method(InteriorPoint))
	}`)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	iterating := false
	_ = s.Execute(ctx, last, session.Output{Stdout: io.Discard, Stderr: io.Discard, Progress: func(line string) {
		if strings.HasPrefix(line, "solving: iteration") {
			iterating = true
			cancel()
		}
	}})
	if !iterating {
		t.Error("no iteration was shown")
	}
}
