package certificate

import (
	"context"
	_ "embed"
	"fmt"
	"io"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/gosos-lab/gosos/internal/logic"
	"github.com/gosos-lab/gosos/poly"
)

var (
	//go:embed coq/lemmas.v
	coqLemmas string
	//go:embed coq/continuity.v
	coqContinuity string
)

// WriteCoq verifies the certificate, and writes it as a file for Coq that needs only the standard
// library. Its last theorem, named claim, is the statement over the real numbers.
func (c *Certificate) WriteCoq(w io.Writer) error {
	if err := c.Verify(context.Background()); err != nil {
		return err
	}
	a := c.Argument
	if a == nil {
		s := c.statement()
		a = &Argument{s, []Step{Identity{c.withoutExtraVariables(poly.Vars(s.polys()...))}}}
	}
	q := &coq{checker: checker{multiplier: multiplier{ctx: context.Background()}, takeAsGiven: true}, names: map[poly.Var]string{}}
	known, err := q.start(a.Statement)
	if err != nil {
		return err
	}
	q.lemma(known, a.Steps)
	q.theorem(a.Statement)
	head := "(* Written by gosos. What is proved is the theorem at the end. *)\n" + coqLemmas
	if q.continuity {
		head += coqContinuity
	}
	if q.err != nil {
		return q.err
	}
	_, err = io.WriteString(w, head+q.out.String())
	return err
}

// statement gives what a certificate of version 1 claims.
func (c *Certificate) statement() Statement {
	s := Statement{Claim: poly.Condition{Left: c.Polynomial, Op: poly.GE}}
	for _, g := range c.Inequalities {
		s.Domain = append(s.Domain, poly.Condition{Left: g, Op: poly.GE})
	}
	for _, h := range c.Equalities {
		s.Domain = append(s.Domain, poly.Condition{Left: h, Op: poly.EQ})
	}
	return s
}

// withoutExtraVariables gives a value to each variable of the proof that is not among those of the claim.
func (c *Certificate) withoutExtraVariables(vars []poly.Var) *Certificate {
	extra := poly.AsPolys(slices.DeleteFunc(poly.Vars(c.polynomials()...), func(v poly.Var) bool { return slices.Contains(vars, v) }))
	if len(extra) == 0 {
		return c
	}
	values := nonRoot((&multiplier{ctx: context.Background()}).sum(c.Denominator, nil), extra)
	out := *c
	out.Denominator, out.Terms, out.Multipliers = slices.Clone(c.Denominator), slices.Clone(c.Terms), slices.Clone(c.Multipliers)
	for _, terms := range [][]Term{out.Denominator, out.Terms} {
		for i := range terms {
			terms[i].Square = terms[i].Square.Subs(extra, values)
		}
	}
	for i, m := range c.Multipliers {
		out.Multipliers[i] = m.Subs(extra, values)
	}
	return &out
}

// nonRoot gives whole values of the symbols that do not make p zero. It must not be zero already.
func nonRoot(p poly.Poly, symbols []poly.Poly) (values []poly.Poly) {
	for _, x := range symbols {
		at := func(n int) poly.Poly { return p.Subs([]poly.Poly{x}, []poly.Poly{poly.Int(n)}) }
		n := 0
		for at(n).IsZero() {
			n++
		}
		p, values = at(n), append(values, poly.Int(n))
	}
	return values
}

// A coq follows an argument, and writes each step. Within the proof every symbol is a plain
// variable, x0, x1 and so on, and fact n is the hypothesis Fn.
type coq struct {
	checker
	out        strings.Builder
	names      map[poly.Var]string
	roots      []string // hypotheses that give the squares of numbers such as sqrt(2)
	continuity bool
	indent     int
}

func (q *coq) line(format string, args ...any) {
	fmt.Fprintf(&q.out, strings.Repeat("  ", q.indent)+format+"\n", args...)
}

func (q *coq) block(body func()) {
	q.line("{")
	q.indent++
	body()
	q.indent--
	q.line("}")
}

// rationalRoot gives the square of a symbol such as sqrt(2), which poly never leaves as a power.
func rationalRoot(v poly.Var) (poly.Poly, bool) {
	d, _ := v.Definition()
	return d.Argument, d.Kind == poly.SquareRoot && d.Argument.IsConst()
}

// lemma shows that the first facts cannot all hold, whatever the values of the symbols.
func (q *coq) lemma(known facts, steps []Step) {
	for i, v := range q.symbols {
		q.names[v] = "x" + strconv.Itoa(i)
	}
	q.line("\nLemma refutation %s", q.binder(q.symbols))
	q.indent++
	for i, v := range q.symbols {
		if square, ok := rationalRoot(v); ok {
			q.roots = append(q.roots, "S"+strconv.Itoa(i))
			q.line("(S%d : x%[1]d * x%[1]d = %s)", i, q.polynomial(square))
		}
	}
	for _, f := range known {
		q.line("(F%d : %s)", f.id, q.fact(f))
	}
	q.line(": False.\nProof.")
	q.steps(known, steps)
	q.indent--
	q.line("Qed.")
}

// theorem states the claim, and gives the lemma its facts.
func (q *coq) theorem(s Statement) {
	vars, defined := poly.Free(s.polys()...), poly.Defined(s.polys()...)
	q.line("")
	for i, v := range vars {
		if q.names[v] = coqName(v.String(), i); strings.HasSuffix(q.names[v], "'") {
			q.line("(* %s is the variable %s *)", q.names[v], notInComment.ReplaceAllString(strconv.QuoteToASCII(v.String()), " "))
		}
	}
	nameDefined := func() {
		for _, v := range defined {
			d, _ := v.Definition()
			q.names[v] = fmt.Sprintf("(%s (%s))", coqFunctions[d.Kind], q.polynomial(d.Argument))
		}
	}
	nameDefined()
	var hypotheses []string
	for i := range s.Domain {
		hypotheses = append(hypotheses, fmt.Sprintf("H%d", i))
	}
	q.line("Theorem claim : %s", q.forall(vars))
	for _, c := range s.Domain {
		q.line("  %s ->", q.condition(c))
	}
	for i, v := range defined {
		if d, _ := v.Definition(); d.Kind != poly.AbsoluteValue && !d.Argument.IsConst() {
			q.line("  %s ->", q.condition(definition(v)[len(definition(v))-1]))
			hypotheses = append(hypotheses, fmt.Sprintf("D%d", i))
		}
	}
	q.line("  %s.\nProof.", q.condition(s.Claim))

	for i, v := range vars {
		q.names[v] = "x" + strconv.Itoa(i)
	}
	nameDefined()
	q.indent++
	q.line("intros %s.", strings.Join(append(q.namesOf(vars), hypotheses...), " "))
	var proofs, squares []string // of the hypotheses of the lemma
	for i, v := range defined {
		d, _ := v.Definition()
		arg := q.polynomial(d.Argument)
		if d.Argument.IsConst() {
			q.line("assert (D%d : %s >= 0) by (clear; lra).", i, arg)
			squares = append(squares, fmt.Sprintf("E%d", i))
		}
		switch d.Kind {
		case poly.Reciprocal:
			q.line("pose proof (Rinv_l (%s) D%d) as E%[2]d.", arg, i)
		case poly.SquareRoot:
			q.line("pose proof (sqrt_sqrt (%s) (Rge_le _ _ D%d)) as E%[2]d. pose proof (conj (sqrt_pos (%[1]s)) D%[2]d) as P%[2]d.", arg, i)
		case poly.AbsoluteValue:
			q.line("destruct (abs_facts (%s)) as [E%d P%[2]d].", arg, i)
		}
	}
	for _, name := range squares {
		proofs = append(proofs, "exact "+name)
	}
	proofs = append(proofs, "clear - N; lra")
	for i := range s.Domain {
		proofs = append(proofs, fmt.Sprintf("clear - H%d; lra", i))
	}
	for i, v := range defined {
		d, _ := v.Definition()
		equation, rest := fmt.Sprintf("clear - E%d; lra", i), fmt.Sprintf("clear - P%d; lra", i)
		if d.Kind == poly.Reciprocal {
			rest = fmt.Sprintf("clear - D%d; lra", i)
		} else if d.Kind == poly.AbsoluteValue && len(squares) > 0 {
			equation = fmt.Sprintf("apply (same_difference _ _ _ E%d); field [%s]", i, strings.Join(squares, " "))
		}
		proofs = append(append(proofs, equation), slices.Repeat([]string{rest}, len(definition(v))-1)...)
	}
	q.line("enough (N : ~ (%s)) by (clear - N; lra). intro N.", q.condition(logic.Negation(s.Claim)))
	q.line("refine (refutation %s%s).", strings.Join(q.namesOf(q.symbols), " "), strings.Repeat(" _", len(proofs)))
	for _, proof := range proofs {
		q.line("- %s.", proof)
	}
	q.indent--
	q.line("Qed.")
}

var (
	coqFunctions = map[poly.Kind]string{poly.Reciprocal: "/", poly.SquareRoot: "sqrt", poly.AbsoluteValue: "Rabs"}
	coqOps       = map[poly.Op]string{poly.GE: ">=", poly.GT: ">", poly.LE: "<=", poly.LT: "<", poly.EQ: "=", poly.NE: "<>"}

	shortName    = regexp.MustCompile(`^[A-QS-Za-z](_?[0-9]+)?$`)
	plainName    = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]*$`)
	notInComment = regexp.MustCompile(`["*]`)
)

// coqName gives the name of variable i. None is a keyword, or hides a name that the theorem uses.
func coqName(name string, i int) string {
	switch {
	case shortName.MatchString(name):
		return name
	case plainName.MatchString(name):
		return name + "_"
	}
	return fmt.Sprintf("v%d'", i)
}

func (q *coq) namesOf(vars []poly.Var) []string {
	names := make([]string, len(vars))
	for i, v := range vars {
		names[i] = q.names[v]
	}
	return names
}

func (q *coq) binder(vars []poly.Var) string {
	if len(vars) == 0 {
		return ""
	}
	return "(" + strings.Join(q.namesOf(vars), " ") + " : R)"
}

func (q *coq) forall(vars []poly.Var) string {
	if len(vars) == 0 {
		return ""
	}
	return "forall " + q.binder(vars) + ","
}

func (q *coq) condition(c poly.Condition) string {
	return q.polynomial(c.Left) + " " + coqOps[c.Op] + " " + q.polynomial(c.Right)
}

func (q *coq) fact(f fact) string { return q.compare(f.p, f.op) }

func (q *coq) compare(p poly.Poly, op poly.Op) string {
	if op == poly.GE || op == poly.GT {
		return "0 " + strings.Replace(string(op), ">", "<", 1) + " " + q.polynomial(p)
	}
	return q.condition(poly.Condition{Left: p, Op: op})
}

func (q *coq) polynomial(p poly.Poly) string {
	if p.IsZero() {
		return "0"
	}
	var b strings.Builder
	for i, t := range p.Terms() {
		switch {
		case i == 0 && t.Coef.Sign() < 0:
			b.WriteString("- ")
		case t.Coef.Sign() < 0:
			b.WriteString(" - ")
		case i > 0:
			b.WriteString(" + ")
		}
		var factors []string
		var divisors string
		for _, f := range t.Monomial.Factors() {
			switch name := q.names[f.Var]; {
			case f.Exp > 1:
				factors = append(factors, fmt.Sprintf("%s ^ %d", name, f.Exp))
			case strings.HasPrefix(name, "(/ "):
				divisors += " " + name[1:len(name)-1]
			default:
				factors = append(factors, name)
			}
		}
		if c := t.Coef.Abs().String(); c != "1" || len(factors) == 0 {
			factors = slices.Insert(factors, 0, strings.Replace(c, "/", " / ", 1))
		}
		b.WriteString(strings.Join(factors, " * ") + divisors)
	}
	return b.String()
}

// primitive writes p as a positive number times a polynomial with whole coefficients.
func primitive(p poly.Poly) (poly.Poly, *big.Rat) {
	if p.IsZero() {
		return p, big.NewRat(1, 1)
	}
	above, below := new(big.Int), big.NewInt(1)
	for _, t := range p.Terms() {
		c := t.Coef.Rat()
		above.GCD(nil, nil, above, c.Num())
		below.Mul(below, new(big.Int).Quo(c.Denom(), new(big.Int).GCD(nil, nil, below, c.Denom())))
	}
	content := new(big.Rat).SetFrac(above, below)
	return p.Div(poly.Const(poly.RatCoef(content))), content
}
