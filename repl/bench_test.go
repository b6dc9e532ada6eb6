package repl_test

import (
	"fmt"
	"testing"

	"github.com/gosos-lab/gosos/repl"
)

func mustRun(b *testing.B, s *repl.Session, code string) {
	if _, err := transcript(b.Context(), s, code); err != nil {
		b.Fatal(err)
	}
}

func BenchmarkFirstResult(b *testing.B) {
	for b.Loop() {
		mustRun(b, repl.NewSession(), `x := polyvar("x"); (x + 1)^2`)
	}
}

func BenchmarkCell(b *testing.B) {
	for _, c := range []struct{ name, code string }{
		{"trivial", "1 + 1"},
		{"mathematics", "p := (x + y)^2; p"},
		{"pasted1000", "p := " + pasted(1000)},
		{"pasted10000", "p := " + pasted(10000)},
		{"sum1000", "var p Poly; for i := range 1000 { p += x^i }; p.Len()"},
		{"sum10000", "var p Poly; for i := range 10000 { p += x^i }; p.Len()"},
		{"loop100000", "s := 0; for i := 0; i < 100000; i++ { s += i % 7 }"},
		{"calls21891", "func fib(n int) int { if n < 2 { return n }; return fib(n-1) + fib(n-2) }; fib(20)"},
	} {
		b.Run(c.name, func(b *testing.B) {
			s := repl.NewSession()
			mustRun(b, s, `x, y := polyvar("x", "y")`)
			for b.Loop() {
				mustRun(b, s, c.code)
			}
		})
	}
}

// BenchmarkAfter times one cell in sessions of different ages.
func BenchmarkAfter(b *testing.B) {
	for _, cells := range []int{100, 10000} {
		b.Run(fmt.Sprint(cells), func(b *testing.B) {
			s := repl.NewSession()
			for i := range cells {
				mustRun(b, s, fmt.Sprintf("a%d := %[1]d; func f() int { return a%[1]d }", i))
			}
			for b.Loop() {
				mustRun(b, s, "a := f() + a2")
			}
		})
	}
}
