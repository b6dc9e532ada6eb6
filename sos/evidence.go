package sos

import (
	"slices"

	"github.com/gosos-lab/gosos/sos/internal/verify"
)

// Evidence says what a status rests on.
type Evidence string

// The grades of evidence, strongest first.
const (
	// Proved means checked in exact or rigorously rounded arithmetic on the user's own data: the
	// values satisfy the constraints, the bound holds everywhere, the ray or the counterexample is
	// one. That nothing is better may still rest on the numerical gap.
	Proved Evidence = "proved"
	// Confirmed means that no proof was found, and that solves at two precisions agree, or that a
	// check which cannot be made exact holds with a margin.
	Confirmed Evidence = "confirmed"
	// Numerical means that a second precision would cost too much, or that the status is the word
	// of branch and bound. The residuals are small beside the size of the solution, and no counterexample
	// was found.
	Numerical Evidence = "numerical"
	// NoEvidence goes with a status that claims nothing.
	NoEvidence Evidence = "none"
)

var grades = []Evidence{verify.None: NoEvidence, verify.Numerical: Numerical, verify.Confirmed: Confirmed, verify.Proved: Proved}

func evidenceOf(g verify.Grade) Evidence { return grades[g] }

func weaker(a, b Evidence) Evidence {
	return grades[min(slices.Index(grades, a), slices.Index(grades, b))]
}

// note gives what a reader must know of a weak grade, and is empty for the others.
func (e Evidence) note() string {
	if e == Numerical {
		return "numerical: this rests on one floating-point solve, with no proof and no second precision"
	}
	return ""
}

// beside writes the grade after a status.
func (e Evidence) beside() string {
	if e == NoEvidence || e == "" {
		return ""
	}
	return " (" + string(e) + ")"
}
