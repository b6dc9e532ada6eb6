package mps

import (
	"cmp"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/moi/internal/emit"
	"github.com/gosos-lab/gosos/moi/internal/tableau"
)

// Some programs refuse OBJSENSE and some pass over it, so a model that maximises is
// written as a minimisation. This comment tells the reader to turn it back.
const negationMark = "* NEGATED: the model maximises minus this objective"

// The widths of the fixed fields.
const nameWidth, numberWidth = 8, 12

// Write writes free MPS. It keeps to the fixed columns too, wherever names and
// numbers are short enough.
func Write(w io.Writer, m *moi.Model) (notes []string, err error) {
	return (&writer{Writer: emit.NewWriter(w)}).write(m, 255)
}

// WriteFixed writes fixed MPS, which may take other names and fewer digits.
func WriteFixed(w io.Writer, m *moi.Model) (notes []string, err error) {
	return (&writer{Writer: emit.NewWriter(w), fixed: true}).write(m, nameWidth)
}

type writer struct {
	*emit.Writer
	*tableau.Problem
	fixed, rounded bool
	header         string // of the section that the next card opens
}

func printable(r rune) bool { return ' ' < r && r <= '~' }

// reserved reports whether a name could be taken for a comment or a keyword.
func reserved(name string) bool {
	switch strings.ToUpper(strings.Trim(name, `'"`)) {
	case "MARKER", "OBJSENSE", "OBJSENS", "OBJNAME", "QSECTION", "QCMATRIX", "CSECTION":
		return true
	}
	return strings.Contains("$*#", name[:1])
}

func (w *writer) write(m *moi.Model, longestName int) (notes []string, err error) {
	spelling := emit.Spelling{Longest: longestName, Allows: printable, Reserved: reserved}
	if w.Problem, notes, err = tableau.From(m, tableau.Style{Spelling: spelling, Ranges: true}); err != nil {
		return nil, err
	}
	if w.Maximize {
		w.Negate()
		w.Line(negationMark)
		notes = append(notes, "MPS minimises, so the objective is negated: other programs report minus the optimal value, and gosos turns it back")
	}
	title, _ := spelling.Names([]string{cmp.Or(w.Name, "model")}, "model", "model")
	w.Line("NAME         ", title[0])
	w.rows()
	w.columns()
	w.sides()
	w.bounds()
	w.sets()
	w.quadratics()
	w.indicators()
	w.Line("ENDATA")
	if w.rounded {
		notes = append(notes, "numbers were rounded to the 12 characters of a fixed field")
	}
	return notes, w.Flush()
}

// card writes a line of data, with its fields in the fixed columns if they fit.
func (w *writer) card(fields ...string) {
	if w.header != "" {
		w.Line(w.header)
		w.header = ""
	}
	at := 0
	for i, field := range fields {
		for start := max([...]int{1, 4, 14, 24, 39}[i], at+1); at < start; at++ {
			w.WriteByte(' ')
		}
		w.WriteString(field)
		at += len(field)
	}
	w.WriteByte('\n')
}

func (w *writer) number(x float64) string {
	text := emit.Number(x)
	if len(text) <= numberWidth {
		return text
	}
	if short := shortest(x, -1); len(short) <= numberWidth {
		return short
	}
	for decimals := numberWidth - 1; w.fixed && len(text) > numberWidth; decimals-- {
		text, w.rounded = shortest(x, decimals), true
	}
	return text
}

// shortest spells x, rounded to 1+decimals digits, without a character to spare.
func shortest(x float64, decimals int) string {
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'e', decimals, 64), 64)
	if err != nil {
		return emit.Number(x) // it rounds up to infinity
	}
	plain := strconv.FormatFloat(rounded, 'f', -1, 64)
	if math.Abs(rounded) < 1 {
		plain = strings.Replace(plain, "0.", ".", 1)
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(rounded, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	whole, fraction, _ := strings.Cut(mantissa, ".")
	spellings := []string{plain, mantissa + "e" + strconv.Itoa(power), whole + fraction + "e" + strconv.Itoa(power-len(fraction))}
	return slices.MinFunc(spellings, func(a, b string) int { return len(a) - len(b) })
}

// anchor gives the type of a row and its right-hand side. A range is measured from
// the side that is nearer to zero, which rounding would harm more.
func anchor(r tableau.Row) (kind string, rhs, far float64) {
	switch {
	case r.Lower == r.Upper:
		return "E", r.Lower, r.Upper
	case math.Abs(r.Upper) < math.Abs(r.Lower):
		return "L", r.Upper, r.Lower
	}
	return "G", r.Lower, r.Upper
}

// span gives the number of fewest digits that leads from rhs to far.
func span(rhs, far float64) float64 {
	for decimals := range 16 {
		if s, _ := strconv.ParseFloat(strconv.FormatFloat(far-rhs, 'e', decimals, 64), 64); rhs+s == far {
			return math.Abs(s)
		}
	}
	return math.Abs(far - rhs)
}

func (w *writer) rows() {
	w.header = "ROWS"
	w.card("N", w.Objective.Name)
	for _, r := range w.Rows {
		kind, _, _ := anchor(r)
		w.card(kind, r.Name)
	}
}

func (w *writer) columns() {
	w.header = "COLUMNS"
	rows := append([]tableau.Row{w.Objective}, w.Rows...)
	inIntegers := false
	mark := func(integer bool) {
		if integer && !inIntegers {
			w.card("", "MARKER", "'MARKER'", "", "'INTORG'")
		} else if inIntegers && !integer {
			w.card("", "MARKER", "'MARKER'", "", "'INTEND'")
		}
		inIntegers = integer
	}
	for j, entries := range emit.Columns(len(w.Columns), len(rows), func(i int) []moi.AffineTerm { return rows[i].Terms }) {
		mark(w.Columns[j].Integer)
		if len(entries) == 0 {
			entries = []emit.Entry{{}} // a column exists only through an entry
		}
		for _, e := range entries {
			w.card("", w.Columns[j].Name, rows[e.Row].Name, w.number(e.Value))
		}
	}
	mark(false)
}

func (w *writer) sides() {
	w.Line("RHS")
	for _, r := range w.Rows {
		if _, rhs, _ := anchor(r); rhs != 0 {
			w.card("", "RHS", r.Name, w.number(rhs))
		}
	}
	w.header = "RANGES"
	for _, r := range w.Rows {
		if _, rhs, far := anchor(r); far != rhs && !math.IsInf(far, 0) {
			w.card("", "RNG", r.Name, w.number(span(rhs, far)))
		}
	}
}

// bounds leaves nothing to the defaults on which programs differ: the upper bound
// of an integer, and the lower bound under a negative upper one.
func (w *writer) bounds() {
	w.header = "BOUNDS"
	for _, c := range w.Columns {
		below, above := math.IsInf(c.Lower, -1), math.IsInf(c.Upper, 1)
		switch {
		case below && above:
			w.card("FR", "BND", c.Name)
			continue
		case c.Lower == c.Upper && !c.Semi:
			w.card("FX", "BND", c.Name, w.number(c.Lower))
			continue
		case below:
			w.card("MI", "BND", c.Name)
		case c.Lower != 0:
			w.card("LO", "BND", c.Name, w.number(c.Lower))
		}
		switch {
		case c.Semi:
			w.card("SC", "BND", c.Name, w.number(min(c.Upper, 1e30)))
		case !above:
			w.card("UP", "BND", c.Name, w.number(c.Upper))
		case c.Integer:
			w.card("PL", "BND", c.Name)
		}
	}
}

func (w *writer) sets() {
	w.header = "SOS"
	for _, s := range w.Sets {
		w.card("S"+strconv.Itoa(s.Type), s.Name)
		for i, v := range s.Vars {
			w.card("", w.Columns[v].Name, "", w.number(s.Weights[i]))
		}
	}
}

func (w *writer) quadratics() {
	entry := func(t moi.QuadraticTerm) {
		w.card("", w.Columns[t.Var1].Name, w.Columns[t.Var2].Name, w.number(t.Coef))
	}
	w.header = "QUADOBJ"
	for _, t := range w.Objective.Quadratic {
		entry(t)
	}
	for _, r := range w.Rows {
		var both []moi.QuadraticTerm
		for _, t := range r.Quadratic {
			if both = append(both, moi.QuadraticTerm{Coef: t.Coef / 2, Var1: t.Var1, Var2: t.Var2}); t.Var1 != t.Var2 {
				both = append(both, moi.QuadraticTerm{Coef: t.Coef / 2, Var1: t.Var2, Var2: t.Var1})
			}
		}
		slices.SortStableFunc(both, func(a, b moi.QuadraticTerm) int { return cmp.Compare(a.Var1, b.Var1) })
		w.header = "QCMATRIX      " + r.Name
		for _, t := range both {
			entry(t)
		}
	}
}

func (w *writer) indicators() {
	w.header = "INDICATORS"
	for _, r := range w.Rows {
		if r.If != nil {
			w.card("IF", r.Name, w.Columns[r.If.Var].Name, strconv.Itoa(r.If.Value))
		}
	}
}
