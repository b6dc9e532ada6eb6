package lp

import (
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/moi/internal/emit"
	"github.com/gosos-lab/gosos/moi/internal/tableau"
)

var spelling = emit.Spelling{
	Longest: 255,
	Allows: func(r rune) bool {
		return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || strings.ContainsRune("!\"#$%&()/,.;?@_`'{}|~", r)
	},
	Reserved: func(name string) bool {
		word := strings.ToLower(name)
		return isDigit(word[0]) || word[0] == '.' || word[0] == '/' || keywords[word] != noSection ||
			slices.Contains([]string{"inf", "infinity", "nan", "free", "subject", "such", "lazy", "user"}, word)
	},
}

type writer struct {
	*emit.Writer
	*tableau.Problem
	column int
}

// Write writes a model. Its objective lists every variable, as that sets their order.
func Write(out io.Writer, m *moi.Model) (notes []string, err error) {
	w := writer{Writer: emit.NewWriter(out)}
	if w.Problem, notes, err = tableau.From(m, tableau.Style{Spelling: spelling}); err != nil {
		return nil, err
	}
	w.objective()
	w.Line("Subject To")
	for _, r := range w.Rows {
		w.row(r)
	}
	w.bounds()
	w.list("Generals", func(c tableau.Column) bool { return c.Integer && !c.Binary() })
	w.list("Binaries", tableau.Column.Binary)
	w.list("Semi-Continuous", func(c tableau.Column) bool { return c.Semi })
	w.sets()
	w.Line("End")
	return notes, w.Flush()
}

// put writes words that belong together, on a new line if this one is full.
func (w *writer) put(words ...string) {
	const width = 72
	if w.column > width {
		w.WriteString("\n  ")
		w.column = 2
	}
	for _, word := range words {
		w.WriteByte(' ')
		w.WriteString(word)
		w.column += 1 + len(word)
	}
}

func (w *writer) endLine() {
	w.WriteByte('\n')
	w.column = 0
}

func (w *writer) term(coef float64, product string) {
	sign := "+"
	if coef < 0 {
		sign = "-"
	}
	if math.Abs(coef) == 1 {
		w.put(sign, product)
	} else {
		w.put(sign, emit.Number(math.Abs(coef)), product)
	}
}

// quadratic writes scale·½xᵀQx between brackets.
func (w *writer) quadratic(terms []moi.QuadraticTerm, scale float64, closing string) {
	if len(terms) == 0 {
		return
	}
	w.put("+ [")
	for _, t := range terms {
		if a, b := w.Columns[t.Var1].Name, w.Columns[t.Var2].Name; t.Var1 == t.Var2 {
			w.term(scale*t.Coef/2, a+" ^ 2")
		} else {
			w.term(scale*t.Coef, a+" * "+b)
		}
	}
	w.put(closing)
}

func (w *writer) objective() {
	if w.Maximize {
		w.Line("Maximize")
	} else {
		w.Line("Minimize")
	}
	w.put(w.Objective.Name + ":")
	costs := make([]float64, len(w.Columns))
	for _, t := range w.Objective.Terms {
		costs[t.Var] = t.Coef
	}
	for j, c := range w.Columns {
		w.term(costs[j], c.Name)
	}
	w.quadratic(w.Objective.Quadratic, 2, "] / 2")
	w.endLine()
}

func (w *writer) row(r tableau.Row) {
	w.put(r.Name + ":")
	if r.If != nil {
		w.put(w.Columns[r.If.Var].Name, "=", strconv.Itoa(r.If.Value), "->")
	}
	if len(r.Terms) == 0 && len(r.Quadratic) == 0 {
		w.term(0, w.Columns[0].Name)
	}
	for _, t := range r.Terms {
		w.term(t.Coef, w.Columns[t.Var].Name)
	}
	w.quadratic(r.Quadratic, 1, "]")
	switch {
	case r.Lower == r.Upper:
		w.put("=", emit.Number(r.Lower))
	case math.IsInf(r.Upper, 1):
		w.put(">=", emit.Number(r.Lower))
	default:
		w.put("<=", emit.Number(r.Upper))
	}
	w.endLine()
}

func (w *writer) bounds() {
	w.Line("Bounds")
	for _, c := range w.Columns {
		switch below, above := math.IsInf(c.Lower, -1), math.IsInf(c.Upper, 1); {
		case c.Binary() || c.Lower == 0 && above:
		case below && above:
			w.Line("", c.Name, "free")
		case c.Lower == c.Upper:
			w.Line("", c.Name, "=", emit.Number(c.Lower))
		case above:
			w.Line("", c.Name, ">=", emit.Number(c.Lower))
		default:
			w.Line("", strings.ToLower(emit.Number(c.Lower)), "<=", c.Name, "<=", emit.Number(c.Upper))
		}
	}
}

func (w *writer) list(keyword string, wanted func(tableau.Column) bool) {
	if !slices.ContainsFunc(w.Columns, wanted) {
		return
	}
	w.Line(keyword)
	for _, c := range w.Columns {
		if wanted(c) {
			w.put(c.Name)
		}
	}
	w.endLine()
}

func (w *writer) sets() {
	if len(w.Sets) > 0 {
		w.Line("SOS")
	}
	for _, s := range w.Sets {
		w.put(s.Name+":", "S"+strconv.Itoa(s.Type)+"::")
		for i, v := range s.Vars {
			w.put(w.Columns[v].Name + ":" + emit.Number(s.Weights[i]))
		}
		w.endLine()
	}
}
