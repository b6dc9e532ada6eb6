package sos

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/internal/logic"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/argue"
)

// A Proof is an identity in rational numbers, or an argument from several, that has passed the
// verifier. Its Certificate gives it the methods LaTeX and Verify.
type Proof struct {
	*certificate.Certificate
	// Bound is the bound that [GlobalResult.Certify] proved, and otherwise nil.
	Bound *big.Rat
	// Inexact says that the claim had floating-point coefficients. It is proved
	// for their exact binary values.
	Inexact bool

	statement poly.Relation // the claim as the user put it; none for an empty set
	domain    poly.Relation
}

// Statement writes what is proved, with the two sides as they were given.
func (p *Proof) Statement(s poly.Style) string {
	if len(p.statement.Conditions()) == 0 {
		return p.Claim(s)
	}
	return certificate.Statement{Claim: p.statement.Conditions()[0], Domain: p.domain.Conditions()}.Text(s)
}

// Save writes the proof to a file, whole or not at all. If the name ends in ".v" it is for Coq, and
// its theorem has the two sides as they were given. Otherwise it is a certificate.
func (p *Proof) Save(path string) error {
	c := p.Certificate
	if claim := p.statement.Conditions(); logic.IsCoqPath(path) && c.Argument == nil && len(claim) == 1 {
		c = argue.Restate(c, conjecture{claim[0], p.domain.Conditions()}.statement())
	}
	return c.Save(path)
}

// Text gives the statement and the identity in a style.
func (p *Proof) Text(s poly.Style) string {
	lines := []string{choose(s, "proved: ", `\textbf{Proved: }`) + p.Statement(s), p.Identity(s)}
	if p.Inexact {
		const note = "The claim has inexact coefficients. It is proved for their exact binary values."
		lines = append(lines, choose(s, note, `\text{`+note+"}"))
	}
	if s.Notation == poly.LaTeX {
		return `\begin{array}{l} ` + strings.Join(lines, ` \\[1ex] `) + ` \end{array}`
	}
	return strings.Join(lines, "\n")
}

// String gives the statement and the identity, abridged if they are long.
func (p *Proof) String() string { return p.Text(poly.Style{Digits: 6, MaxTerms: 12}) }

// A Counterexample is a rational point at which a claim fails, checked exactly. It
// is the error that [Prove] gives for a false claim.
type Counterexample struct {
	Vars  []poly.Poly
	Point []*big.Rat
	// Left and Right are the values there of the two sides of the claim. An irrational one
	// is rounded here, and is exact in the message.
	Left, Right *big.Rat
	// Inexact says that floating-point coefficients were taken at their binary values.
	Inexact bool

	irrational []poly.Poly // the two values, if either is
}

// Error gives the point and the two values.
func (c *Counterexample) Error() string {
	values := []string{c.Left.RatString(), c.Right.RatString()}
	for i, p := range c.irrational {
		if !p.IsConst() {
			values[i] = fmt.Sprintf("%v (about %.6g)", p, p.Approximate())
		}
	}
	text := fmt.Sprintf("the claim is false: %sthe left side is %s and the right side is %s", c.at(), values[0], values[1])
	if c.Inexact {
		text += " (inexact coefficients are taken at their binary values)"
	}
	return text
}

func (c *Counterexample) at() string {
	const most = 20
	var text strings.Builder
	for i, v := range c.Vars {
		switch {
		case i == 0:
			text.WriteString("at ")
		case i == most:
			return text.String() + "..., "
		}
		fmt.Fprintf(&text, "%v = %s, ", v, c.Point[i].RatString())
	}
	return text.String()
}

// A NoProofError says that neither a certificate nor a counterexample was found.
// The claim may still be true.
type NoProofError struct {
	Tried []string
}

// Error lists what was tried, and what may help.
func (e *NoProofError) Error() string {
	return "no proof was found, and no counterexample. Tried: " + strings.Join(e.Tried, "; ") +
		".\nIt may help to give prove a higher order(d), to add to on(...) what you know to hold there, " +
		"or to change variables so that an equality, a quotient or a root goes"
}
