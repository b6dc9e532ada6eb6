package hint

import (
	"fmt"
	"go/token"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A rule gives advice when its pattern matches. The advice may use ${1} and so on.
type rule struct{ pattern, advice string }

// firstMatch compiles each pattern as it goes: a mistake is rare, and start-up is not.
func firstMatch(rules []rule, text string) string {
	for _, r := range rules {
		re := regexp.MustCompile(r.pattern)
		if match := re.FindStringSubmatchIndex(text); match != nil {
			return string(re.ExpandString(nil, r.advice, text, match))
		}
	}
	return ""
}

// lookalikes gives what to type for the characters that come with pasted text.
var lookalikes = map[rune]string{
	'−': "-", '–': "-", '—': "-", '‐': "-", '×': "*", '·': "*", '⋅': "*", '∗': "*", '÷': "/",
	'≥': ">=", '⩾': ">=", '≤': "<=", '⩽': "<=", '≠': "!=", '＝': "=", '（': "(", '）': ")", '，': ",",
	'“': `"`, '”': `"`, '‘': `"`, '’': `"`, '√': "sqrt(…)", '∞': "math.Inf(1)", '½': "1/2", '∑': "sum(…)",
}

const (
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹"
	subscripts   = "₀₁₂₃₄₅₆₇₈₉"
	orParse      = `, or give the whole polynomial to parse("…")`
)

// pasted explains the first character on the line that Go cannot read.
func (s mistake) pasted() string {
	line := bare(s.line())
	for i, r := range line {
		base := regexp.MustCompile(`\pL[\pL\d_]*$|$`)
		switch {
		case r < utf8.RuneSelf || unicode.IsLetter(r):
		case lookalikes[r] == "-":
			return fmt.Sprintf("%c is not the keyboard's minus sign: write -%s", r, orParse)
		case lookalikes[r] != "":
			return fmt.Sprintf("write %s in place of %c", lookalikes[r], r)
		case strings.ContainsRune(superscripts, r):
			name := base.FindString(line[:i])
			typed, plain := digits(line[i:], superscripts)
			return fmt.Sprintf("write %s^%s in place of %s%s%s", name, plain, name, typed, orParse)
		case strings.ContainsRune(subscripts, r):
			name := base.FindString(line[:i])
			typed, plain := digits(line[i:], subscripts)
			return fmt.Sprintf("write %s%s or %[1]s[%[2]s] in place of %[1]s%[3]s", name, plain, typed)
		case unicode.IsSpace(r) || unicode.Is(unicode.Cf, r):
			return fmt.Sprintf("the line has an invisible character, %U: delete it, or type the line again", r)
		}
	}
	return ""
}

// digits reads the run of raised or lowered digits with which text starts.
func digits(text, alphabet string) (typed, plain string) {
	for _, r := range text {
		before, _, found := strings.Cut(alphabet, string(r))
		if !found {
			break
		}
		typed += string(r)
		plain += fmt.Sprint(utf8.RuneCountInString(before))
	}
	return typed, plain
}

const (
	writeLoop      = "a loop is written for i := range n { … }, which counts from 0, or for i, v := range list { … }"
	writeFunction  = "a function is written func f(n int) Poly { return … }"
	writeVariable  = `indeterminates are made by x, y := polyvar("x", "y"), and decision variables by t := variable("t")`
	noShell        = "cells have no magics or shell commands; packages os and time can read files and clocks"
	writeSum       = "sum and prod take a list; over an index, write a loop: var s Poly; for i := 0; i <= 4; i++ { s += x^i }"
	writeTranspose = "a transpose is written A.T or transpose(A)"
	writeEntry     = "an entry of a matrix is written M[i][j]"
	writeList      = "a list is written []Poly{x, y} or []float64{1, 2}, and a matrix Matrix{{1, x}, {x, 1}}"
)

var foreignRules = []rule{
	{`^\s*\?\s*(\w+)\s*$`, `write help("${1}")`},
	{`^\s*(\w+)\?\??\s*$`, `write help("${1}")`},
	{`^\s*(%%?(time|timeit|matplotlib|load|run|who|whos|reset)\b|!\w+\s)`, noShell},
	{`^\s*%|#`, "a comment starts with //"},
	{`^\s*(@polyvar|@variables?|syms|sdpvar|pvar)\b`, writeVariable},
	{`^\s*@(constraint|objective)\b`, "a program is written optimize(maximize(t), constraint(p >= t))"},
	{`^\s*(using\s+\w|from\s+[\w.]+\s+import\b|import\s+[\w.]+(\s+as\s+\w+)?\s*$)`, `the helpers and the usual packages need no import, and others are written import "math/rand/v2"`},
	{`^\s*(def|function)\s+[\w\[]`, writeFunction},
	{`\blambda\b[\w\s,]*:|@\(|[\w)]\s*->|=>`, "a function value is written func(x float64) float64 { return … }"},
	{`^\s*class\s+\w`, "a type is written type Point struct { X, Y float64 }"},
	{`\[.*\S\s+for\s+.*\]|\(.*\S\s+for\s+\w+\s+in\b`, "Go has no comprehensions: use a loop with list = append(list, …) or p += …"},
	{`^\s*for\s+\(?[\w, ]+\)?\s+in\b|^\s*for\s+\w+\s*=\s*\w+\s*:|\brange\s*\([^()]*,`, writeLoop},
	{`^\s*for\s*\(.*;`, "a loop has no parentheses: for i := 0; i < n; i++ { … }"},
	{`^\s*while\b`, "Go writes while as for: for condition { … }"},
	{`\b(elif|elseif)\b`, "write } else if condition {"},
	{`^\s*(if|for|else)\b[^{]*:\s*$`, "a block goes between { and }, with no colon"},
	{`^\s*try\s*[:{]`, "Go has no try: a library function returns an error, and recover catches a panic"},
	{`[\w)\]]\s+and\s`, "write && in place of and"},
	{`[\w)\]]\s+or\s`, "write || in place of or"},
	{`\bnot\s+[\w(]`, "write ! in place of not"},
	{`\bif\s+\w+\s+in\s`, "write slices.Contains(list, v), or _, ok := m[key] for a map"},
	{`~=`, "write != in place of ~="},
	{`[\pL)\]]\s*\.([*/^])`, "there is no elementwise .${1}: use ${1}, or a loop over the entries"},
	{`\S\s*\?.*:`, "Go has no ?: operator: use if and else"},
	{`'([^'\\]{2,})'`, `a string goes in double quotes: "${1}"`},
	{`\\[a-zA-Z]{2,}|\^\{`, `this looks like LaTeX: write x^2*y, or give it to parse("…"); Tab turns \alpha into α`},
	{`[\w)\]]\s*@\s*[\w(]`, "matrices are multiplied by *"},
	{`[(,]\s*(order|cone|basis|form|sparsity|tolerance|timelimit)\s*=\s*([\w.+-]+)`, "an option is a call: write ${1}(${2})"},
	{`\bsubs\(\s*(.*?)\s*,\s*(\w+)\s*=\s*([^=,()][^,()]*)`, "the variable and its value are separate arguments: subs(${1}, ${2}, ${3})"},
	{`\b(sum|prod)\(.*\w\s*=\s*\w+\s*(\.\.|:|,)`, writeSum},
	{`\bsolve\(.*[^=<>!:]=[^=]`, "for an equation in one variable write roots(x^2 - 2)"},
	{`\b(on|constraint|optimize|prove)\(.*[^=<>!:]=[^=]|^\s*if\s[^=;]*[^=<>!:]=[^=;]*$`, "an equation is written ==, and an inequality >= or <="},
	{`(^|[=(,])\s*\[[^\]]+\]\s*($|[),;*])|(^|[=(,])\s*\[[^\]]*[,;]|=\s*\[\]\s*$`, writeList},
	{`\pL\w*\[[\w+-]+,\s*[\w+-]+\]`, writeEntry},
	{`[(=]\s*\{\{`, writeList},
	{`[(=]\s*\{`, "a literal starts with its type: []int{1, 2} or map[string]int{\"a\": 1}"},
	{`^\s*(?:let|int|float|double)\s+(\w+)\s*=`, "a variable is declared by ${1} := …"},
}

// foreign recognises the syntax of other languages.
func (s mistake) foreign() string {
	line := bare(s.line())
	// A prime after a name is a transpose, unless it closes a quotation.
	if m := regexp.MustCompile(`^[^']*?(\pL\w*)'`).FindStringSubmatch(line); m != nil {
		return fmt.Sprintf("write transpose(%s) or %[1]s.T", m[1])
	}
	return firstMatch(foreignRules, line)
}

// juxtaposed recognises a product without its sign.
func (s mistake) juxtaposed() string {
	line := bare(s.line())
	number := regexp.MustCompile(`(?:^|[^\pL\d_.])(\d[\d.]*)(\pL[\pL\d_]*)`)
	literal := regexp.MustCompile(`^(0[xX][\da-fA-F]+|0[bo]\d+|[\d.]+([eE]\d+i?|i))$`)
	for _, m := range number.FindAllStringSubmatchIndex(line, -1) {
		coefficient, name, rest := line[m[2]:m[3]], line[m[4]:m[5]], line[m[5]:]
		exponent := (name == "e" || name == "E") && regexp.MustCompile(`^[-+]\d`).MatchString(rest)
		if !exponent && !literal.MatchString(coefficient+name) {
			return fmt.Sprintf("a product needs its sign: write %s*%s%s", coefficient, name, orParse)
		}
	}
	left := regexp.MustCompile(`([\pL\d_.]+|\)|\])\s*$`).FindStringSubmatch(s.before)
	right := regexp.MustCompile(`^[\pL\d_]+`).FindString(s.after)
	if left == nil || right == "" || token.IsKeyword(left[1]) || token.IsKeyword(right) || !strings.ContainsAny(line, "=+-*^") {
		return ""
	}
	return fmt.Sprintf("an operator or a comma is missing before %s; a product needs its *", right)
}

// layout recognises a line that is broken where Go ends a statement.
func (s mistake) layout() string {
	line := strings.TrimSpace(bare(s.line()))
	switch {
	case strings.HasPrefix(line, "else"):
		return "else goes on the same line as the } before it"
	case regexp.MustCompile(`^(if|for|func|switch)\b[^{]*$`).MatchString(line):
		return "a block starts with { on the same line, and ends with }"
	case strings.Contains(s.message, "before newline"):
		return "a line that is continued must end with a comma or an operator"
	}
	return ""
}
