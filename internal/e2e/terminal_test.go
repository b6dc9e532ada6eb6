//go:build linux

package e2e

import (
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/testkit/consoletest"
	"github.com/gosos-lab/gosos/internal/testkit/testenv"
)

func TestTerminal(t *testing.T) {
	s := consoletest.Start(t, withKernel(t).command(program()))
	s.Expect("gosos> ")
	s.Type("x, y := polyv\t(\"x\", \"y\")\r")
	s.Type("func twice(p Poly) Poly {\rreturn 2*p\r}\r")
	s.Expect("...     return 2*p\r\n   ... }\r\n")
	s.Type("fmt.Println(6*7); for {}\r")
	s.Expect("42\r\n")
	s.Type("\x03")
	s.Expect("interrupted", "gosos> ")
	s.Type("twice(x^2*y)\r")
	s.Expect("2x²y", "gosos> ")
	s.Type("var n int; fmt.Print(\"how\", \" many? \"); fmt.Scan(&n); n*n\r")
	s.Expect("how many? ")
	s.Type("12\r")
	s.Expect("144", "gosos> ")
	s.Type("go input(`late? `); time.Sleep(1e8); 11*11\r")
	s.Expect("121", "gosos> ")
	s.Type("13*13\r")
	s.Expect("169", "gosos> ")
	s.Type("\x04")
	s.Wait()
}

func TestNoColor(t *testing.T) {
	for env, coloured := range map[string]bool{"NO_COLOR=": true, "NO_COLOR=1": false} {
		u := withKernel(t)
		u.env = append(u.env, env)
		s := consoletest.Start(t, u.command(program(), "-e", `x := polyvar("x"); issos(x^4 + x^2 + 1).Gram`, "-e", `"the end"`))
		if written := s.Expect("the end"); strings.Contains(written, "\x1b[") != coloured {
			t.Errorf("with %s the screen got %q", env, written)
		}
	}
}

func TestJupyterConsole(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	python := testenv.Python(t, "jupyter_console")
	s := consoletest.Start(t, withKernel(t).command(python, "-m", "jupyter_console", "--kernel=gosos", "--simple-prompt", "--no-confirm-exit"))
	s.Expect("sum-of-squares", "In [1]")
	s.Type("6*7\n")
	s.Expect("42", "In [2]")
	s.Type("nope\n")
	s.Expect("undefined", "In [3]")
	s.Type("\x04")
	s.Wait()
}

func TestACellEndsBeforeTheAddressSpaceDoes(t *testing.T) {
	testenv.Long(t)
	for _, code := range []string{
		`var kept [][]byte; for { kept = append(kept, make([]byte, 800<<20)) }`,
		`var kept [][]byte; for { kept = append(kept, make([]byte, 1<<20)) }`,
		`c := make(chan int); for range 999_999 { go func() { <-c }() }`,
	} {
		out, _ := withKernel(t).command("bash", "-c", `ulimit -v 2200000 && exec "$0" -e "$1"`, program(), code).CombinedOutput()
		if !strings.Contains(string(out), "needs more memory than is left") {
			t.Errorf("%s gave %.300s", code, out)
		}
	}
}
