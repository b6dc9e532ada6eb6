package mof

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/moi/internal/scan"
)

// A polynomial has sorted variables in each term.
type polynomial []moi.PolynomialTerm

// An expander multiplies out an expression graph that is a polynomial.
type expander struct {
	*scope
	nodes []any
	done  map[int]polynomial
	open  map[int]bool // the nodes that are being expanded
}

func (s *scope) polynomial(root any, nodes []any) (moi.Function, error) {
	e := expander{scope: s, nodes: nodes, done: map[int]polynomial{}, open: map[int]bool{}}
	p, err := e.expand(root)
	if err != nil {
		return nil, fmt.Errorf("ScalarNonlinearFunction: %w", err)
	}
	return moi.ScalarPolynomialFunction{Terms: p}, nil
}

func (e *expander) expand(node any) (polynomial, error) {
	switch node := node.(type) {
	case string:
		v, err := e.variable(&node)
		return polynomial{{Coef: 1, Vars: []moi.VariableIndex{v}}}, err
	case json.Number:
		x, err := scan.Float(string(node))
		return polynomial{{Coef: x}}.collected(), err
	case map[string]any:
		switch o := object(node); strings.ToLower(o.word("type")) {
		case "variable":
			return e.expand(o.word("name"))
		case "real":
			value, _ := o.get("value").(json.Number)
			return e.expand(value)
		case "node":
			index, _ := o.get("index").(json.Number)
			return e.listed(index)
		default:
			args, _ := o.get("args").([]any)
			return e.apply(o.word("type"), args)
		}
	}
	return nil, errors.New("a node must be a name, a number or an object")
}

func (e *expander) listed(index json.Number) (polynomial, error) {
	const deepest = 1 << 14
	i, err := scan.Int([]byte(index), "the index of a node", 1, len(e.nodes))
	if p, ok := e.done[i]; ok || err != nil {
		return p, err
	}
	if e.open[i] || len(e.open) > deepest {
		return nil, fmt.Errorf("node %d depends on itself, or is nested too deeply", i)
	}
	e.open[i] = true
	defer delete(e.open, i)
	e.done[i], err = e.expand(e.nodes[i-1])
	return e.done[i], err
}

func (e *expander) apply(operator string, nodes []any) (p polynomial, err error) {
	if !slices.Contains([]string{"+", "-", "*", "/", "^"}, operator) {
		return nil, fmt.Errorf("the nonlinear operator %s is not supported: only polynomials are", scan.Quote(operator))
	}
	if len(nodes) == 0 || len(nodes) != 2 && (operator == "/" || operator == "^") {
		return nil, fmt.Errorf("the operator %s cannot have %d arguments", operator, len(nodes))
	}
	args := make([]polynomial, len(nodes))
	for i, node := range nodes {
		if args[i], err = e.expand(node); err != nil {
			return nil, err
		}
	}
	switch operator {
	case "*":
		return e.product(args...)
	case "/", "^":
		return e.byNumber(operator, args[0], args[1])
	}
	for i, arg := range args {
		sign := 1.0
		if operator == "-" && (i > 0 || len(args) == 1) {
			sign = -1
		}
		if arg, err = e.product(arg, polynomial{{Coef: sign}}); err != nil {
			return nil, err
		}
		p = append(p, arg...)
	}
	return p.collected(), nil
}

// byNumber divides p by a constant, or raises it to one.
func (e *expander) byNumber(operator string, p, constant polynomial) (polynomial, error) {
	const highest = 1 << 12
	x, ok := constant.value()
	base, numeric := p.value()
	switch {
	case ok && operator == "/" && x != 0:
		return e.product(p, polynomial{{Coef: 1 / x}})
	case ok && operator == "^" && numeric:
		return polynomial{{Coef: math.Pow(base, x)}}, nil
	case ok && operator == "^" && x == math.Trunc(x) && 0 <= x && x <= highest:
		return e.product(slices.Repeat([]polynomial{p}, int(x))...)
	}
	return nil, fmt.Errorf("this use of the nonlinear operator %q is not supported: only polynomials are", operator)
}

func (e *expander) product(factors ...polynomial) (polynomial, error) {
	p := polynomial{{Coef: 1}}
	for _, factor := range factors {
		var next polynomial
		for _, a := range p {
			for _, b := range factor {
				if e.budget -= 1 + len(a.Vars) + len(b.Vars); e.budget < 0 {
					return nil, errors.New("the polynomial is too large to multiply out")
				}
				vars := slices.Concat(a.Vars, b.Vars)
				slices.Sort(vars)
				next = append(next, moi.PolynomialTerm{Coef: a.Coef * b.Coef, Vars: vars})
			}
		}
		p = next.collected()
	}
	return p, nil
}

// collected adds up like terms and drops those that vanish, in the memory of p.
func (p polynomial) collected() polynomial {
	slices.SortStableFunc(p, func(a, b moi.PolynomialTerm) int { return slices.Compare(a.Vars, b.Vars) })
	out := p[:0]
	for _, t := range p {
		if last := len(out) - 1; last >= 0 && slices.Equal(out[last].Vars, t.Vars) {
			out[last].Coef += t.Coef
		} else {
			out = append(out, t)
		}
	}
	return slices.DeleteFunc(out, func(t moi.PolynomialTerm) bool { return t.Coef == 0 })
}

// value gives p as a number, if it is constant.
func (p polynomial) value() (x float64, ok bool) {
	if len(p) == 0 {
		return 0, true
	}
	return p[0].Coef, len(p) == 1 && len(p[0].Vars) == 0
}
