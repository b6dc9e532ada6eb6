package sos

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/star"
)

// An optionKind is a set of options, one bit for each.
type optionKind uint

const (
	optionOn optionKind = 1 << iota
	optionOrder
	optionCone
	optionProducts
	optionBasis
	optionForm
	optionSparsity
	optionLevel
	optionTolerance
	optionTimeLimit
	optionVerbose
	optionSolver
	optionDigits
	optionEffort
	optionMethod
	optionSteps
	optionChordal
	optionWords
	optionSymmetry

	termOptions = optionSteps | optionChordal
	// certificateOptions shape the certificate of a for-all constraint.
	certificateOptions = optionOn | optionOrder | optionCone | optionProducts | optionBasis |
		optionForm | optionSparsity | optionLevel | termOptions | optionWords | optionSymmetry
	// realOptions are those of them that are only for real variables.
	realOptions  = optionCone | optionBasis | optionSparsity | optionLevel | termOptions
	solveOptions = optionTolerance | optionTimeLimit | optionVerbose | optionSolver | optionDigits | optionEffort | optionMethod
)

// settings are options after parsing.
type settings struct {
	options []Option
	given   optionKind

	domain   problem.Domain
	stated   problem.Domain // the domain with its irrational numbers kept exact
	order    int            // zero for the least
	cone     Cone
	products bool
	basis    Basis
	form     Form
	sparsity Sparsity
	level    int
	symmetry *problem.Symmetry
	matrices []problem.MatrixDomain // stand for some of the domain
	words    []poly.Poly

	steps     int
	extension Extension

	tolerance float64
	digits    int
	effort    Effort
	method    Method
	timeLimit time.Duration
	verbose   io.Writer
	solver    moi.Optimizer // nil for the one that solverName names
	// solverName is empty for the default solver.
	solverName string
}

const defaultTolerance = 1e-8

// parseOptions reads the options given to what, which takes only those in allowed.
func parseOptions(what string, allowed optionKind, opts []Option) (settings, error) {
	s := settings{options: slices.Clone(opts), tolerance: defaultTolerance}
	for _, o := range opts {
		if o.apply == nil {
			return s, errors.New("an option has not been set")
		}
		if s.has(o.kind) && o.kind != optionOn && o.kind != optionWords {
			return s, fmt.Errorf("%s repeats an option that is already given", o)
		}
		if err := o.apply(&s); err != nil {
			return s, fmt.Errorf("%s: %w", o, err)
		}
		s.given |= o.kind
	}
	if s.has(optionDigits) && s.has(optionTolerance) {
		return s, errors.New("digits and tolerance both say how accurate the answer is to be: give one of them")
	}
	err := closed(s.domain...)
	if err != nil && allowed != proofOptions {
		return s, err
	}
	if s.domain, err = star.Domain(s.domain); err != nil {
		return s, err
	}
	return s, s.only(what, allowed)
}

func constraintSettings(opts []Option) (settings, error) {
	return parseOptions("a constraint; give it to optimize", certificateOptions, opts)
}

// has reports whether any of these options was given.
func (s settings) has(kinds optionKind) bool { return s.given&kinds != 0 }

// only refuses any option that what does not take.
func (s settings) only(what string, allowed optionKind) error {
	for _, o := range s.options {
		if o.kind&allowed == 0 {
			return fmt.Errorf("%s does not apply to %s", o, what)
		}
	}
	return nil
}

// pick lists the options of these kinds.
func (s settings) pick(kinds optionKind) []Option {
	return slices.DeleteFunc(slices.Clone(s.options), func(o Option) bool { return o.kind&kinds == 0 })
}

// shape gives the options of a certificate.
func (s settings) shape() problem.Shape {
	shape := problem.Shape{
		Order: s.order, Level: s.level, Cone: problem.Cone(s.cone), Basis: problem.AnyBasis, Form: problem.AnyForm, Products: s.products, Symmetry: s.symmetry,
		Correlative: s.sparsity == Correlative || s.sparsity == Combined, Term: s.sparsity == Term || s.sparsity == Combined,
		Steps: s.steps, Extension: int(s.extension),
	}
	shape.Words = s.words
	if s.cone != SAGE {
		shape.Matrices = s.matrices
	}
	if s.has(optionBasis) {
		shape.Basis = problem.Basis(s.basis)
	}
	if s.has(optionForm) {
		shape.Form = problem.Form(s.form)
	}
	return shape
}
