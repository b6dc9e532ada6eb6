// Package lp reads and writes the CPLEX LP format.
package lp

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/moi/internal/scan"
	"github.com/gosos-lab/gosos/moi/internal/tableau"
)

type section uint8

const (
	noSection section = iota
	minimize
	maximize
	constraints
	bounds
	generals
	binaries
	semis
	orderedSets
	unsupported
	end
)

// keywords has the words that open a section, in lower case.
var keywords = map[string]section{
	"minimize": minimize, "minimise": minimize, "minimum": minimize, "min": minimize,
	"maximize": maximize, "maximise": maximize, "maximum": maximize, "max": maximize,
	"subject to": constraints, "such that": constraints, "st": constraints, "st.": constraints, "s.t.": constraints,
	"lazy constraints": constraints, "user cuts": constraints,
	"bounds": bounds, "bound": bounds,
	"generals": generals, "general": generals, "gen": generals, "integers": generals, "integer": generals, "int": generals,
	"binaries": binaries, "binary": binaries, "bin": binaries,
	"semis": semis, "semi": semis, "sos": orderedSets, "end": end,
	"general constraints": unsupported, "pwl": unsupported, "pwlobj": unsupported, "scenario": unsupported,
}

type parser struct {
	lexer
	problem  tableau.Problem
	columns  map[string]moi.VariableIndex
	binaries []moi.VariableIndex
}

// Read reads a model whose variables are in the order of their first mention.
func Read(r io.Reader) (*moi.Model, error) {
	text, err := scan.ReadAll(r)
	if err != nil {
		return nil, err
	}
	p := parser{lexer: newLexer(text), columns: map[string]moi.VariableIndex{}}
	if err := p.sections(); err != nil {
		if p.rest == "" && (p.kind == endOfText || !strings.HasSuffix(text, "\n")) {
			err = scan.CutShort("End")
		}
		return nil, scan.At(p.line, err)
	}
	for _, letter := range []string{"d", "D"} {
		if _, ok := p.columns[letter]; ok && strings.Contains(p.fortran.text, letter) {
			return nil, scan.At(p.fortran.line, fmt.Errorf("%s may be one number, or hold the variable %s: write E for an exponent, or add spaces", p.fortran.text, letter))
		}
	}
	for _, v := range p.binaries {
		c := &p.problem.Columns[v]
		c.Lower, c.Upper, c.Integer = max(c.Lower, 0), min(c.Upper, 1), true
	}
	return p.problem.Model()
}

// keyword reports which section the current token opens, if any, and gives the lexer
// that has passed the keyword. The same word may be a label or a variable.
func (p *parser) keyword() (section, lexer) {
	after := p.lexer
	if p.kind != name || !p.first {
		return noSection, after
	}
	word := strings.ToLower(p.text)
	if after.next(); after.kind == name && !after.first {
		if s := keywords[word+" "+strings.ToLower(after.text)]; s != noSection {
			after.next()
			after.take(":")
			return s, after
		}
	}
	s := keywords[word]
	if s == noSection {
		return s, after
	}
	_, isVariable := p.columns[p.text]
	switch {
	case s == semis && after.text == "-" && strings.EqualFold(after.peek().text, "continuous"):
		after.next()
		after.next()
	case after.text == ":":
		if after.next(); !after.first {
			s = noSection
		}
	case isVariable && p.indented:
		s = noSection
	case !after.first && (after.kind == comparison || strings.EqualFold(after.text, "free") || after.kind == sign && s > constraints):
		s = noSection
	}
	return s, after
}

func (p *parser) sections() error {
	if err := p.objective(); err != nil {
		return err
	}
	current := noSection
	for {
		var err error
		switch s, after := p.keyword(); {
		case p.kind == endOfText:
			return scan.CutShort("End")
		case s == end:
			return nil
		case s == unsupported:
			return fmt.Errorf("the section that starts with %s is not supported", scan.Quote(p.text))
		case s == minimize || s == maximize:
			return errors.New("a second objective is not supported")
		case s != noSection:
			current, p.lexer = s, after
		case current == noSection:
			return p.expected("+, - or a section such as Subject To")
		case current == constraints:
			err = p.constraint()
		case current == bounds:
			err = p.bound()
		case current == orderedSets:
			err = p.orderedSet()
		default:
			err = p.declaration(current)
		}
		if err != nil {
			return err
		}
	}
}

func (p *parser) expected(what string) error {
	if p.kind == endOfText {
		return scan.CutShort(what)
	}
	return fmt.Errorf("expected %s, but found %s", what, scan.Quote(p.text))
}

func (p *parser) objective() (err error) {
	sense := keywords[strings.ToLower(p.text)]
	if line, _, _ := strings.Cut(p.rest, "\n"); p.text == "/" || strings.HasPrefix(line, ":") && strings.Contains(line, ";") {
		return errors.New("this is the LP format of lp_solve, which is not supported: an LP file here is in the format of CPLEX")
	}
	if sense != minimize && sense != maximize {
		return p.expected("Minimize or Maximize")
	}
	p.next()
	if p.take(":"); strings.EqualFold(p.text, "multi") && p.peek().text == "-" && strings.HasPrefix(strings.ToLower(p.rest), "-objective") {
		return errors.New("several objectives are not supported")
	}
	o := &p.problem.Objective
	p.problem.Maximize, o.Line = sense == maximize, p.line
	if s, _ := p.keyword(); s == noSection {
		o.Name = p.label()
	}
	if s, _ := p.keyword(); s == noSection {
		o.ScalarQuadraticFunction, err = p.expression()
	}
	return err
}

// label reads "name:", if that is next.
func (p *parser) label() string {
	if p.kind != name && p.kind != number || p.peek().text != ":" {
		return ""
	}
	text := p.text
	p.next()
	p.next()
	return text
}

// variable reads a name, and declares it if it is new.
func (p *parser) variable() (moi.VariableIndex, error) {
	if p.kind != name {
		return 0, p.expected("a variable")
	}
	v, ok := p.columns[p.text]
	if !ok {
		v = moi.VariableIndex(len(p.problem.Columns))
		p.columns[p.text] = v
		p.problem.Columns = append(p.problem.Columns, tableau.Column{Name: p.text, Upper: math.Inf(1), Line: p.line})
	}
	p.next()
	return v, nil
}

// limit applies "op value" to a pair of bounds.
func limit(lower, upper *float64, op string, value float64) {
	if op != "<=" {
		*lower = value
	}
	if op != ">=" {
		*upper = value
	}
}

// leftLimit reads "value op", if that is next, and gives op as seen from the right.
func (p *parser) leftLimit() (op string, value float64) {
	start := p.lexer
	value, err := p.value()
	if err != nil || p.kind != comparison {
		p.lexer = start
		return "", 0
	}
	switch op = p.text; op {
	case "<=":
		op = ">="
	case ">=":
		op = "<="
	}
	p.next()
	return op, value
}

// limits reads "[value op] subject [op value]", which needs one limit at least.
// The subject gives the bounds that they set.
func (p *parser) limits(subject func() (lower, upper *float64, err error)) error {
	left, value := p.leftLimit()
	lower, upper, err := subject()
	if err != nil {
		return err
	}
	if left != "" {
		if limit(lower, upper, left, value); p.kind != comparison {
			return nil
		}
	}
	right := p.text
	if p.kind != comparison {
		return p.expected("+, -, <=, >= or =")
	}
	if left != "" && (left == right || left == "=" || right == "=") {
		return errors.New("a range needs two <= or two >=")
	}
	p.next()
	if value, err = p.value(); err == nil {
		limit(lower, upper, right, value)
	}
	return err
}

func (p *parser) constraint() error {
	r := tableau.Row{Line: p.line, Lower: math.Inf(-1), Upper: math.Inf(1)}
	r.Name = p.label()
	var err error
	if r.If, err = p.condition(); err != nil {
		return err
	}
	err = p.limits(func() (lower, upper *float64, err error) {
		r.ScalarQuadraticFunction, err = p.expression()
		return &r.Lower, &r.Upper, err
	})
	if err != nil {
		return err
	}
	if !p.first && p.peek().text != ":" {
		return fmt.Errorf("%s follows the right-hand side, which must be one number at the end of its line", scan.Quote(p.text))
	}
	r.Lower, r.Upper, r.Constant = r.Lower-r.Constant, r.Upper-r.Constant, 0
	p.problem.Rows = append(p.problem.Rows, r)
	return nil
}

// condition reads "z = 1 ->", if that is next.
func (p *parser) condition() (*tableau.Condition, error) {
	ahead := p.lexer
	if ahead.next(); p.kind != name || !ahead.take("=") {
		return nil, nil
	}
	value := ahead.text
	if ahead.next(); !ahead.take("->") {
		return nil, nil
	}
	if value != "0" && value != "1" {
		return nil, fmt.Errorf("the variable of an indicator is compared with 0 or 1, not %s", scan.Quote(value))
	}
	v, err := p.variable()
	p.lexer = ahead
	return &tableau.Condition{Var: v, Value: int(value[0] - '0')}, err
}

func (p *parser) bound() error {
	subject := func() (lower, upper *float64, err error) {
		line := p.line
		v, err := p.variable()
		if err != nil {
			return nil, nil, err
		}
		c := &p.problem.Columns[v]
		c.Line = line
		return &c.Lower, &c.Upper, nil
	}
	if p.kind != name || p.peek().kind == comparison {
		return p.limits(subject)
	}
	lower, upper, err := subject()
	if err != nil || !p.take("free") {
		return p.expected("<=, >=, = or free")
	}
	*lower, *upper = math.Inf(-1), math.Inf(1)
	return nil
}

func (p *parser) declaration(s section) error {
	v, err := p.variable()
	switch {
	case err != nil:
	case s == generals:
		p.problem.Columns[v].Integer = true
	case s == semis:
		p.problem.Columns[v].Semi = true
	default:
		p.binaries = append(p.binaries, v)
	}
	return err
}

// orderedSet reads "name: S1:: x:1 y:2", whose name may be missing.
func (p *parser) orderedSet() error {
	s := tableau.OrderedSet{Line: p.line}
	kind := p.label()
	if p.text != ":" {
		s.Name, kind = kind, p.label()
	}
	if kind = strings.ToUpper(kind); kind != "S1" && kind != "S2" || !p.take(":") {
		return errors.New("a set needs S1:: or S2:: before its members")
	}
	for s.Type = int(kind[1] - '0'); p.atMember(); {
		v, _ := p.variable()
		p.next()
		weight, err := p.value()
		if err != nil {
			return err
		}
		s.Vars, s.Weights = append(s.Vars, v), append(s.Weights, weight)
	}
	p.problem.Sets = append(p.problem.Sets, s)
	return nil
}

func (p *parser) atMember() bool {
	ahead := p.lexer
	ahead.next()
	return p.kind == name && ahead.take(":") && (ahead.kind == number || ahead.kind == sign)
}
