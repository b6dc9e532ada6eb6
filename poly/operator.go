package poly

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// An OperatorKind says what the square of a self-adjoint operator is.
type OperatorKind int

// The kinds of operator.
const (
	FreeOperator OperatorKind = iota // nothing is known of it
	Involution                       // A² = 1
	Projector                        // A² = A
	spin                             // X² = 1 and XY = iZ
)

func (k OperatorKind) String() string {
	if k < FreeOperator || k > Projector {
		return strconv.Itoa(int(k))
	}
	return [...]string{"FreeOperator", "Involution", "Projector"}[k]
}

// maxOperators bounds those of one call.
const maxOperators = 100_000

func checkOperators(name string, n int) error {
	if err := checkCount(name, n); err != nil || n <= maxOperators {
		return err
	}
	return fmt.Errorf("%w: %d operators at once, and the limit is %d", ErrTooLarge, n, maxOperators)
}

func letter(party, setting string, kind OperatorKind, text [3]string) Var {
	return intern(fmt.Sprintf("o%q %q %d %s", party, setting, kind, text[Typed]), func(v Var) star {
		return star{sort: WordSort, text: text, degree: 1, letters: []Var{v}, party: party, setting: setting, kind: kind}
	})
}

// Operators gives n self-adjoint operators, named party0, party1 and so on. Those of one party
// do not commute, and those of different parties do.
func Operators(party string, n int, kind OperatorKind) ([]Poly, error) {
	if err := checkOperators(party, n); err != nil {
		return nil, err
	}
	if kind < FreeOperator || kind > Projector {
		return nil, fmt.Errorf("%v is not a kind of operator", kind)
	}
	ops := make([]Poly, n)
	for i := range ops {
		ops[i] = letter(party, "", kind, spell(party+strconv.Itoa(i))).Poly()
	}
	return ops, nil
}

// Measurements gives projective measurements, by setting and then by outcome. The projectors of one
// setting are orthogonal, and the last is 1 less the others.
func Measurements(party string, settings, outcomes int) ([][]Poly, error) {
	if settings < 0 || outcomes < 1 {
		return nil, fmt.Errorf("cannot make %d measurements with %d outcomes", settings, outcomes)
	}
	if err := checkOperators(party, min(settings, maxOperators+1)*min(outcomes, maxOperators+1)); err != nil {
		return nil, err
	}
	all := make([][]Poly, settings)
	for s := range all {
		for k := range outcomes - 1 {
			typed := fmt.Sprintf("%s[%d][%d]", spell(party)[Typed], s, k)
			text := [3]string{typed, typed, spell(fmt.Sprintf("%s[%d,%d]", party, s, k))[LaTeX]}
			all[s] = append(all[s], letter(party, fmt.Sprint(s, "/", outcomes), Projector, text).Poly())
		}
		all[s] = append(all[s], Int(1).Sub(Sum(all[s]...)))
	}
	return all, nil
}

// Pauli gives the spin operators of so many sites. On one site each squares to 1, XY = iZ,
// YZ = iX and ZX = iY. Different sites commute.
func Pauli(sites int) (x, y, z []Poly, _ error) {
	if err := checkOperators("X", sites); err != nil {
		return nil, nil, nil, err
	}
	for site := range sites {
		at := spins(strconv.Itoa(site))
		x, y, z = append(x, at[0].Poly()), append(y, at[1].Poly()), append(z, at[2].Poly())
	}
	return x, y, z, nil
}

// Site gives the three spins of the site of v, or nil if v is not one of [Pauli]'s.
func (v Var) Site() []Var {
	if v.Sort() != WordSort || v.star().kind != spin {
		return nil
	}
	return spins(v.star().setting)
}

func spins(site string) (axes []Var) {
	for _, axis := range []string{"X", "Y", "Z"} {
		axes = append(axes, letter("\x00"+site, site, spin, spell(axis+site)))
	}
	return axes
}

// word gives the product of operators of one party, of which no two neighbours simplify.
func word(letters []Var) Monomial {
	if len(letters) < 2 {
		return NewMonomial(Factor{append(letters, Var{})[0], len(letters)})
	}
	key := []byte{'*'}
	for _, v := range letters {
		key = binary.BigEndian.AppendUint32(key, v.id)
	}
	if v, known := lookUp(string(key)); known {
		return v.Pow(1)
	}
	s := star{sort: WordSort, degree: len(letters), letters: slices.Clone(letters), party: letters[0].star().party}
	for n := range s.text {
		style := Style{Notation: Notation(n)}
		var powers []string
		for rest := letters; len(rest) > 0; {
			run := 1
			for run < len(rest) && rest[run] == rest[0] {
				run++
			}
			powers, rest = append(powers, style.starPower(Factor{rest[0], run})), rest[run:]
		}
		s.text[n] = strings.Join(powers, style.pick("*", "·", " "))
	}
	return intern(string(key), func(Var) star { return s }).Pow(1)
}

// timesWord joins a word to the end of that of its party in t.
func (t Term) timesWord(v Var) Term {
	var left []Var
	right := v.star().letters
	for k := range t.Monomial.size() {
		if w := t.Monomial.at(k).Var; w.Sort() == WordSort && w.star().party == v.star().party {
			left = w.star().letters
			t.Monomial, _ = t.Monomial.Div(w.Pow(1))
			break
		}
	}
	for len(left) > 0 && len(right) > 0 {
		a, b := left[len(left)-1], right[0]
		s, other := a.star(), b.star()
		switch {
		case a == b && s.kind == Projector:
			right = right[1:]
			continue
		case a == b && s.kind != FreeOperator:
			left, right = left[:len(left)-1], right[1:]
			continue
		case s.kind == spin:
			axes := spins(s.setting)
			i, j := slices.Index(axes, a), slices.Index(axes, b)
			left, right = nil, axes[3-i-j:][:1]
			t = t.Mul(Term{IntCoef([3]int64{1: 1, 2: -1}[(j-i+3)%3]), imaginary().Pow(1)})
		case s.setting != "" && s.setting == other.setting:
			return Term{}
		}
		break
	}
	t.Monomial = t.Monomial.Mul(word(slices.Concat(left, right)))
	return t
}

// Trace is the normalised trace of p, for which trace(1) = 1 and trace(ab) = trace(ba). All but
// the operators are scalars.
func (p Poly) Trace() Poly { return p.mapTerms(Term.Trace) }

// Trace is [Poly.Trace] of one term. Its coefficient may be zero.
func (t Term) Trace() Term {
	s := star{sort: TraceSort}
	for _, f := range t.Monomial.Factors() {
		if f.Var.Sort() == WordSort {
			t.Monomial, _ = t.Monomial.Div(f.Var.Pow(1))
			least, vanishes := leastRotation(f.Var)
			if vanishes {
				return Term{}
			}
			s.traced = s.traced.Mul(least)
		}
	}
	if s.traced == (Monomial{}) {
		return t
	}
	v, known := lookUp("t" + s.traced.key)
	if !known {
		for _, f := range s.traced.Factors() {
			s.letters = append(s.letters, f.Var.star().letters...)
		}
		p := s.traced.Poly()
		s.degree, s.text = len(s.letters), [3]string{"trace(" + p.String() + ")", "tr(" + p.Text(Style{Notation: Unicode}) + ")", `\operatorname{tr}(` + p.LaTeX() + ")"}
		v = intern("t"+s.traced.key, func(Var) star { return s })
	}
	t.Monomial = t.Monomial.Mul(v.Pow(1))
	return t
}

// leastRotation simplifies a word as a cycle, and gives the first of its rotations. The trace of a
// spin vanishes, as X = -YXY.
func leastRotation(v Var) (_ Monomial, vanishes bool) {
	least := v.star().letters
	if least[0].star().kind == spin {
		return Monomial{}, true
	}
	if n := len(least); n > 1 {
		rotated := Term{IntCoef(1), word(least[1:])}.timesWord(least[0])
		if rotated.Coef.IsZero() || rotated.Monomial.size() == 0 {
			return Monomial{}, rotated.Coef.IsZero()
		}
		if shorter := rotated.Monomial.at(0).Var; shorter.star().degree < n {
			return leastRotation(shorter)
		}
	}
	twice := slices.Concat(least, least)
	for k := range least {
		if rotation := twice[k:][:len(least)]; slices.CompareFunc(rotation, least, Var.Compare) < 0 {
			least = rotation
		}
	}
	return word(least), false
}

// words lists the distinct products of up to hi of vars, some of which are operators, by degree.
func words(vars []Var, lo, hi int) (list []Poly, _ error) {
	level, seen := []Monomial{{}}, map[Monomial]bool{}
	for degree := 0; len(level) > 0; degree++ {
		if len(level)*len(vars) > maxWordProducts && degree < hi || degree > maxWordLength {
			return nil, fmt.Errorf("%w: there are too many products of up to %d of these %d variables", ErrTooLarge, hi, len(vars))
		}
		var next []Monomial
		for _, m := range level {
			if degree >= lo {
				list = append(list, m.Poly())
			}
			for i := 0; i < len(vars) && degree < hi; i++ {
				t := Term{IntCoef(1), m}.Mul(Term{IntCoef(1), vars[i].Pow(1)})
				if !t.Coef.IsZero() && t.Monomial.indeterminateDegree() > degree && !seen[t.Monomial] {
					next, seen[t.Monomial] = append(next, t.Monomial), true
				}
			}
		}
		level = next
	}
	return list, nil
}
