package hint

import (
	"fmt"
	"regexp"
	"strings"
)

// power recognises x**2, which Go reads as x times what 2 points to.
func (s mistake) power() string {
	if !strings.Contains(s.message, "indirect") {
		return ""
	}
	m := regexp.MustCompile(`([\pL\d_.]*)\s*\*\*\s*([\pL\d_.]*)`).FindStringSubmatch(bare(s.line()))
	switch {
	case m == nil:
		return ""
	case m[1] == "" || m[2] == "":
		return "a power of a polynomial is written with ^, and a power of a number with math.Pow"
	case strings.Trim(m[1], "0123456789.") == "":
		return fmt.Sprintf("a power of a number is written math.Pow(%s, %s)", m[1], m[2])
	}
	return fmt.Sprintf("write %s^%s for a polynomial, or math.Pow(%[1]s, %[2]s) for a number", m[1], m[2])
}

// typeRules are matched against the message of the type checker.
var typeRules = []rule{
	{`cannot call (?:non-function )?([\pL\d_.]+) \([^()]*(\[\]|Matrix)`, "an element is written ${1}[i], counting from 0"},
	{`cannot call (?:non-function )?(\d[\d.]*)`, "a product needs its sign: write ${1}*(…)"},
	{`cannot call (?:non-function )?([\pL\d_]+) \(.*Poly\)`, "write ${1}*(…) for a product, or subs(${1}, x, 2) for the value at x = 2"},
	{`cannot call (?:non-function )?\(`, "a product needs its sign: write (…)*(…)"},
	{`cannot call (?:non-function )?(\S+\.\w+) \(variable`, "${1} is a field: write it without ( )"},
	{`mismatched types (int|float64) and Poly|type Poly\) as (int|float64) value in assignment`, "a variable keeps its first type: start a sum of polynomials with var s Poly"},
	{`^an exponent must be an integer, not T `, writeTranspose},
	{`^the operator [-+] is not defined on .*(\[\]|a slice)`, "a vector is added to a vector: write v + c*ones(len(v))"},
	{`^the operator \^ is not defined on .*(\[\]|a slice)`, "a list has no such operator: use dot, sum or a loop"},
	{`^the operator \* is not defined on .*\(\[\]\w+\) and .*Matrix`, "a vector on the left needs its transpose: v.T*M"},
	{`^subs cannot be called with \(\S+, Relation`, "the variable and its value are separate arguments: subs(p, x, 1)"},
	{`type Relation\) as Poly value in argument to (complex)?roots`, "bring everything to one side: roots(x^2 - 2)"},
	{`type Poly\) as Relation value|^constraint cannot be called with \(Poly`, "a relation has two sides, as in p >= 0"},
	{`type Relation\) as Poly value in argument to issos`, "issos takes the polynomial alone: issos(p)"},
	{`type Relation\) as Option value|^(globalm..|constraint|prove) cannot be called with \(\w+, (.*, )?(\[\])?Relation`, "relations that describe a domain go inside on(…)"},
	{`Poly\) as string value in argument to (polyvars?|variables?)`, `the name goes in double quotes: ${1}("x"…)`},
	{`as \[\]Poly value in argument to (\S+)\.Eval`, "write ${1}.Eval([]Poly{x, y}, []float64{1, 2}), or subs(${1}, x, 1, y, 2)"},
	{`type Poly\) cannot be ordered`, "min and max compare numbers: an objective is minimize(f) or maximize(f)"},
	{`invalid map key type Poly`, "use p.String() as the key"},
	{`use of package plot (not in|without) selector`, "plot is gonum's package: draw a polynomial with plotpoly"},
	{`use of package (\w+) (not in|without) selector`, "no cell has declared ${1}, so it means the package of that name"},
	{`operator \^ not defined on .*float`, "between numbers ^ is Go's exclusive or: a power is math.Pow(a, b)"},
	{`operator % not defined on .*float`, "the remainder of floats is math.Mod(a, b)"},
	{`mismatched types (int and float64|float64 and int)|type int\) as float64 value`, "Go does not mix int and float64: convert with float64(n)"},
	{`type float64\) as int value|float64\) must be integer`, "convert with int(x), which drops the fraction"},
	{`mismatched types (untyped )?(string and (untyped )?(int|float)|(int|float)\w* and (untyped )?string)`, "fmt.Sprint(n) turns a number into a string"},
	{`cannot use '(.)' \(untyped rune constant.* as string`, `a string goes in double quotes: "${1}"`},
	{`index -\d+ .*must not be negative`, "the last element of v is v[len(v)-1]"},
	{`more than one index`, writeEntry},
	{`Poly\) as float64 value in argument to math\.`, "package math takes numbers, and a polynomial is not one; float64(p) converts one that is constant"},
	{`non-boolean condition|non-bool`, "a condition must be true or false, as n != 0 or p.Equal(q) is"},
	{`^append\(([\pL\d_.]+),.* is not used`, "append gives a new slice: write ${1} = append(${1}, …)"},
	{`^([^:]{1,40}?) \([^:]*\) is not used$`, "only the last value of a cell is shown: write display(${1})"},
	{`assignment mismatch: 1 variable but (\S+) returns 2 values`, "take both results, as in v, err := ${1}(…)"},
	{`multiple-value .*error\)\) in single-value context`, "this call also gives an error: take both first, with v, err := …"},
	{`^too many return values`, "a function declares the type of each result: func f(n int) int { … }"},
}

func (s mistake) mistyped() string {
	if strings.Contains(s.message, "polyvar") && strings.Contains(s.message, "assignment mismatch") {
		return `give one name for each variable: x, y := polyvar("x", "y")`
	}
	return firstMatch(typeRules, s.message)
}
