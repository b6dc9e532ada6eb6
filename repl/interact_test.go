package repl_test

import (
	"bytes"
	"context"
	"image/gif"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/gosos-lab/gosos/internal/session"
	"github.com/gosos-lab/gosos/internal/testkit/testenv"
	"github.com/gosos-lab/gosos/repl"
)

func interaction(t *testing.T, cells string) (s *repl.Session, in session.Interaction) {
	t.Helper()
	s, last := play(t, cells)
	out := session.Output{Stdout: io.Discard, Stderr: io.Discard, Interact: func(i session.Interaction) { in = i }}
	if err := s.Execute(t.Context(), last, out); err != nil {
		t.Fatalf("%s: %v", cells, err)
	}
	return s, in
}

func textOf(f session.Frame) string {
	var lines []string
	for _, d := range f.Shown {
		lines = append(lines, d.Text)
	}
	if f.Err != nil {
		lines = append(lines, f.Err.Error())
	}
	return strings.Join(lines, "\n")
}

func TestControlsBecomeArguments(t *testing.T) {
	for _, c := range []struct {
		cells       string
		position    int
		first, then string
	}{
		{`interact(func(a float64) any { return a }, slider("a", -3, 3))`, 66, "0", "0.3"},
		{`interact(func(a float64) any { return a }, slider("a", 0, math.Pi))`, 200, "1.5707963267948966", "3.141592653589793"},
		{`interact(func(a Poly) Poly { return a*x }, slider("a", 0, 1, 1.0/3, 1))`, 1, "x", "1/3*x"},
		{`interact(func(n int) Poly { return x^n }, slider("n", 1, 4))`, 3, "x", "x^4"},
		{`type Level uint8 | interact(func(n Level) { fmt.Println(n); display(x) }, slider("n", 2, 8, 3))`, 2, "2\nx", "8\nx"},
		{`interact(func(n int) any { return n }, choice("n", 3, 5))`, 1, "3", "5"},
		{`interact(func(p Poly) any { return p }, choice("p", x^2, 1/2))`, 1, "x^2", "1/2"},
		{`n := 3 | interact(func(a float64) any { return a }, choice("a", n, 1/2, sqrt(2)))`, 1, "3", "0.5"},
		{`type P struct{ N int } | interact(func(p P) any { return p }, choice("p", P{1}, P{2}))`, 1, "{1}", "{2}"},
		{`names := []string{"a", "b"} | interact(strings.ToUpper, choice("s", names...))`, 1, "A", "B"},
		{`interact(func(on bool) (bool, error) { if on { return on, errors.New("on") }; return on, nil }, toggle("on"))`, 1, "false", "error: on"},
	} {
		_, in := interaction(t, c.cells)
		if first, then := textOf(in.First), textOf(in.Draw(t.Context(), []int{c.position})); first != c.first || then != c.then {
			t.Errorf("%s\ngave %q and %q, want %q and %q", c.cells, first, then, c.first, c.then)
		}
	}
}

func TestAFailingFrameHarmsNothing(t *testing.T) {
	s, in := interaction(t, `kept := 7 | func deep() { deep() } | interact(func(n int) any {
		switch n {
		case 0: return []int{}[n]
		case 1: return parse("x +")
		case 2: for { fmt.Println("more") }
		case 3: deep()
		}
		return kept
	}, slider("n", 0, 4))`)
	if text := textOf(in.First); !strings.HasPrefix(text, "panic: ") || !strings.Contains(text, "  3 | ") {
		t.Errorf("the first frame is %q", text)
	}
	for n, want := range []string{"index out of range", "parse(", "interrupted", "stack overflow", "7"} {
		if want == "stack overflow" && !testenv.IsLong() {
			continue
		}
		ctx, cancel := context.WithCancel(t.Context())
		if n == 2 {
			time.AfterFunc(50*time.Millisecond, cancel)
		}
		if text := textOf(in.Draw(ctx, []int{n})); !strings.Contains(text, want) || len(text) > 110_000 {
			t.Errorf("frame %d is %.300q, want %q", n, text, want)
		}
		cancel()
	}
	if _, err := transcript(t.Context(), s, "kept = 8"); err != nil || textOf(in.Draw(t.Context(), []int{4})) != "8" {
		t.Errorf("the function does not see a new value: %v", err)
	}
	if s.Reset(); in.Draw(t.Context(), []int{4}).Err == nil {
		t.Error("a function outlived its session")
	}
}

func TestUnsuitableControlsAreRefused(t *testing.T) {
	for code, want := range map[string]string{
		`interact(x, slider("a", 0, 1))`:                        "must be a function",
		`interact(func(a, b float64) {}, slider("a", 0, 1))`:    "it has 2 for 1",
		`interact(func(a string) {}, slider("a", 0, 1))`:        "does not suit parameter 1",
		`interact(func(a uint) {}, slider("a", -1, 1))`:         "-1 is not a value of type uint",
		`interact(func(a int8) {}, slider("a", 0, 500))`:        "500 is not a value of type int8",
		`interact(func(a int) {}, slider("a", 0, 1, 0.5))`:      "its parameter is an integer",
		`interact(func(a int) {}, slider("a", 0, 1e9))`:         "too small",
		`interact(func(a int) {}, choice("a", 1, "two"))`:       "does not suit",
		`interact(func(a int) {}, Control{})`:                   "comes from slider",
		`interact(func(a float64) {}, slider("a", 0, 1e-320))`:  "too small",
		`slider("a", 1, 1)`:                                     "the lower one first",
		`slider("a", 0, math.NaN())`:                            "must be finite",
		`slider("a", 0, 1, 0)`:                                  "the step 0",
		`slider("a", 0, 1, 0.1, 2)`:                             "starts at 2",
		`choice("a")`:                                           "has 0 values",
		`assert(1 > 2, "one is small")`:                         "assertion failed: one is small",
		`interact(func(a int) { panic("no") }, choice("a", 1))`: "no",
	} {
		s, _ := play(t, "")
		if _, err := transcript(t.Context(), s, code); err == nil || !strings.Contains(err.Message, want) {
			t.Errorf("%s gave %v, want %q", code, err, want)
		}
	}
}

func TestAnimations(t *testing.T) {
	t.Chdir(t.TempDir())
	const name = "<i>&"
	s, _ := play(t, `a := animate(func(n int) any { fmt.Print("`+name+`"); return plotpoly(x^n).Title("`+name+`") }, slider("`+name+`", 1, 3)) | `)
	var shown session.Display
	out := session.Output{Medium: session.Notebook, Stdout: io.Discard, Stderr: io.Discard, Result: func(d session.Display) { shown = d }}
	if err := s.Execute(t.Context(), `save(a, "a.gif"); a`, out); err != nil {
		t.Fatal(err)
	}
	if strings.Count(shown.HTML, "<img") != 3 || strings.Contains(shown.HTML, name) || strings.Contains(shown.HTML, "http") || shown.PNG == nil {
		t.Errorf("the animation is %.500s", shown.HTML)
	}
	data, _ := os.ReadFile("a.gif")
	if movie, err := gif.DecodeAll(bytes.NewReader(data)); err != nil || len(movie.Image) != 3 || bytes.Equal(movie.Image[0].Pix, movie.Image[1].Pix) {
		t.Errorf("the GIF does not have three different frames: %v", err)
	}
	for code, want := range map[string]string{
		`animate(func(n int) any { return n }, slider("n", 0, 200))`:    "201 frames are too many",
		`animate(func(n int) any { return x / n }, slider("n", -1, 1))`: "zero",
		`save(a, "a.png")`: ".gif or .html",
		`Animation{}`:      "no frames",
		`c := psd(Matrix{{1, x}, {x, y}}); plotset(psd(x*identity(2)), c)`: "stored constraint",
	} {
		if _, err := transcript(t.Context(), s, code); err == nil || !strings.Contains(err.Message, want) {
			t.Errorf("%s gave %v, want %q", code, err, want)
		}
	}
	if text, err := transcript(t.Context(), s, "fmt.Print(1)"); text != "1" {
		t.Errorf("after a frame has failed, a cell prints %q, %v", text, err)
	}
}
