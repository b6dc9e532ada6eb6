// Package sos is sum-of-squares programming.
//
// A [Constraint] is a relation between polynomials. One that has indeterminates
// must hold for all their values, or for all those in a domain given by [On]. It
// is replaced by the demand for a certificate
//
//	p = σ₀ + Σ σᵢgᵢ + Σ λⱼhⱼ,
//
// where the σ are sums of squares and the domain is gᵢ ≥ 0, hⱼ = 0. Constraints
// and results are immutable, and there is no current model.
//
// # Programs
//
// [NewConstraint], [PSD], [Convex], [Copositive], [In], [Integer] and [Binary] make
// constraints, and [Minimize] and [Maximize] an objective. [Optimize] searches for
// the decision variables and the certificates together. Its [Result] has a status with
// the [Evidence] for it, the values, and the [Gram], [Decomposition], [Multipliers] and
// [Moments] of each constraint. [Explain] shows what was sent to the solver.
//
// # Questions about one polynomial
//
// [IsSOS] and [Decompose] look for its squares, [GlobalMin] and [GlobalMax] for its
// extreme points, and [Prove] for an identity in rational numbers.
//
// # Structure
//
// Polynomials may be in complex variables, angles or operators. [WithSymmetry] reduces a certificate
// by a group, and [OnSet] takes a matrix inequality as a domain. [NewMeasure] makes an unknown measure,
// whose integrals go wherever a decision variable does.
//
// # Loops of solves
//
// [Bisect] finds the last parameter at which a program is feasible, and [Alternate] improves a
// solution of one that is convex in each of two sets of unknowns.
//
// # Options
//
// [On], [Order], [Products], [WithCone], [WithBasis], [WithForm], [WithSparsity], [Steps], [Chordal],
// [Words] and [Level] shape a certificate.
// [Tolerance], [Digits], [WithEffort], [WithMethod], [TimeLimit], [Verbose], [WithSolver] and
// [WithOptimizer] control a solve. An option that does not apply is an error.
//
// # Sets and bridges
//
// [PolynomialSet], [WeightedCone], and the matrix and SAGE cones are ordinary
// [moi.Set] values, for those who write a [moi.Model] themselves. [Bridges] teaches
// them to any bridged optimizer.
package sos
