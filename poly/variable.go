package poly

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"sort"
	"strconv"
	"strings"
	"sync"
)

// A Var is a symbol: an indeterminate, which its name identifies; a decision variable, which is
// new each time one is made; a function of a polynomial, which its [Definition] identifies; or a
// symbol of another [Sort].
// Vars compare with ==.
type Var struct{ id uint32 }

// The ranges of ids, after the indeterminates. Decision variables end a monomial's key.
const (
	firstStar     = 1 << 29 // not real
	firstDefined  = 2 << 29
	firstNumber   = 3 << 29 // defined without a variable
	firstDecision = 4 << 29
)

// A family is the decision variables made by one call. It costs the same
// whatever its size, so rerunning a large cell does not pile up names.
type family struct {
	first uint32
	label string
	shape shape
	gram  []Poly // the basis, if the variables are the Gram matrix of an unknown sum of squares
}

type shape int

const (
	single shape = iota
	vector
	triangle // the upper triangle of a symmetric matrix, column by column
)

// symbols only ever grows, and what it says of an id never changes.
var symbols = struct {
	sync.RWMutex
	ids      map[string]uint32
	names    []string
	families []family
	next     uint32

	defined            map[string]uint32 // by definitionKey
	functions, numbers []definition

	starred map[string]Var
	stars   []*star
}{ids: map[string]uint32{}, defined: map[string]uint32{}, starred: map[string]Var{}, names: []string{"?"}, next: firstDecision}

var errNoName = errors.New("a variable needs a name")

// Indeterminate gives the indeterminate with this name.
func Indeterminate(name string) Poly {
	if name == "" {
		return invalid(errNoName)
	}
	symbols.Lock()
	defer symbols.Unlock()
	id, known := symbols.ids[name]
	if !known {
		id = uint32(len(symbols.names))
		symbols.ids[name] = id
		symbols.names = append(symbols.names, name)
	}
	return Var{id}.Poly()
}

// Indeterminates gives n indeterminates, named prefix0, prefix1 and so on.
func Indeterminates(prefix string, n int) ([]Poly, error) {
	if err := checkCount(prefix, n); err != nil {
		return nil, err
	}
	vars := make([]Poly, n)
	for i := range vars {
		vars[i] = Indeterminate(prefix + strconv.Itoa(i))
	}
	return vars, nil
}

// Decision gives a new decision variable. The label is only for display.
func Decision(label string) Poly {
	first, err := newFamily(family{label: label, shape: single}, 1)
	if err != nil {
		return invalid(err)
	}
	return Var{first}.Poly()
}

// Decisions gives n new decision variables, labelled label0, label1 and so on.
func Decisions(label string, n int) ([]Poly, error) {
	first, err := newFamily(family{label: label, shape: vector}, n)
	if err != nil {
		return nil, err
	}
	vars := make([]Poly, n)
	for i := range vars {
		vars[i] = Var{first + uint32(i)}.Poly()
	}
	return vars, nil
}

func checkCount(label string, n int) error {
	switch {
	case label == "":
		return errNoName
	case n < 0:
		return fmt.Errorf("cannot make %d variables", n)
	case n > MaxTerms:
		return fmt.Errorf("%w: %d variables at once, and the limit is %d", ErrTooLarge, n, MaxTerms)
	}
	return nil
}

func newFamily(f family, n int) (first uint32, err error) {
	if err := checkCount(f.label, n); err != nil || n == 0 {
		return 0, err
	}
	symbols.Lock()
	defer symbols.Unlock()
	if uint32(n) > math.MaxUint32-symbols.next {
		return 0, fmt.Errorf("%w: this process has used up its decision variables", ErrTooLarge)
	}
	f.first = symbols.next
	symbols.next += uint32(n)
	symbols.families = append(symbols.families, f)
	return f.first, nil
}

func (v Var) family() family {
	symbols.RLock()
	defer symbols.RUnlock()
	all := symbols.families
	return all[sort.Search(len(all), func(i int) bool { return all[i].first > v.id })-1]
}

// IsDecision reports whether v is a decision variable and not an indeterminate.
func (v Var) IsDecision() bool { return v.id >= firstDecision }

// String gives the name of an indeterminate, the label of a decision variable or the text of a definition.
func (v Var) String() string {
	if v.IsDefined() {
		return v.definition().name
	}
	if v.isStar() {
		return v.star().text[Typed]
	}
	if !v.IsDecision() {
		symbols.RLock()
		defer symbols.RUnlock()
		return symbols.names[v.id]
	}
	f := v.family()
	k := int(v.id - f.first)
	switch f.shape {
	case vector:
		return f.label + strconv.Itoa(k)
	case triangle:
		j := int((math.Sqrt(float64(8*k+1)) - 1) / 2)
		return fmt.Sprintf("%s[%d,%d]", f.label, k-j*(j+1)/2, j)
	}
	return f.label
}

// Poly gives v as a polynomial.
func (v Var) Poly() Poly { return v.Pow(1).Poly() }

// Compare orders indeterminates by name, reading digits as numbers (x2 before
// x10), then defined symbols by their text, numbers last, and then decision
// variables in the order in which they were made.
func (v Var) Compare(w Var) int {
	if v == w || v.IsDecision() || w.IsDecision() || v.IsDefined() != w.IsDefined() || v.IsNumber() != w.IsNumber() {
		return cmp.Compare(v.id, w.id)
	}
	if v.isStar() || w.isStar() { // i comes first, and a conjugate after all that are not
		place := [...]int{ImaginarySort: -1, ConjugateSort: 1, sinusoidSort: 0}
		if c := cmp.Compare(place[v.Sort()], place[w.Sort()]); c != 0 {
			return c
		}
	}
	a, b := v.String(), w.String()
	if c := compareNatural(a, b); c != 0 {
		return c
	}
	return cmp.Or(strings.Compare(a, b), cmp.Compare(v.id, w.id)) // x01 and x1; sqrt(2*x) with an exact 2 and without
}

func compareNatural(a, b string) int {
	for a != "" && b != "" {
		i, j := countDigits(a), countDigits(b)
		if i == 0 || j == 0 {
			if a[0] != b[0] {
				return cmp.Compare(a[0], b[0])
			}
			a, b = a[1:], b[1:]
			continue
		}
		m, n := strings.TrimLeft(a[:i], "0"), strings.TrimLeft(b[:j], "0")
		if c := cmp.Or(cmp.Compare(len(m), len(n)), strings.Compare(m, n)); c != 0 {
			return c
		}
		a, b = a[i:], b[j:]
	}
	return cmp.Compare(len(a), len(b))
}

func countDigits(s string) int {
	n := 0
	for n < len(s) && '0' <= s[n] && s[n] <= '9' {
		n++
	}
	return n
}

// Var gives the symbol that p is, or an error if p is anything else.
func (p Poly) Var() (Var, error) {
	if err := p.Err(); err != nil {
		return Var{}, err
	}
	if m, err := p.Monomial(); err == nil && m.size() == 1 && m.at(0).Exp == 1 {
		return m.at(0).Var, nil
	}
	return Var{}, fmt.Errorf("%s is not a single variable", p.brief())
}

// AsVars gives the symbols that ps are. They must all differ.
func AsVars(ps []Poly) ([]Var, error) {
	vars := make([]Var, len(ps))
	seen := make(map[Var]bool, len(ps))
	for i, p := range ps {
		v, err := p.Var()
		if err != nil {
			return nil, err
		}
		if seen[v] {
			return nil, fmt.Errorf("the variable %s is listed twice", v)
		}
		vars[i], seen[v] = v, true
	}
	return vars, nil
}

// AsPolys gives each symbol as a polynomial.
func AsPolys(vars []Var) []Poly {
	ps := make([]Poly, len(vars))
	for i, v := range vars {
		ps[i] = v.Poly()
	}
	return ps
}
