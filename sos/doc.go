// Package sos is sum-of-squares programming.
//
// A [Constraint] is a relation between polynomials. One that has indeterminates
// must hold for all their values, or for all those in a domain given by [On]. It
// is replaced by the demand for a certificate
//
//	p = σ₀ + Σ σᵢgᵢ + Σ λⱼhⱼ,
//
// where the σ are sums of squares and the domain is gᵢ ≥ 0, hⱼ = 0. [Optimize]
// searches for the decision variables and the certificates together, multiplies
// the certificates out, and says "optimal" only if they match. [IsSOS] decides
// about one polynomial.
//
// Constraints and results are immutable, and there is no current model. The sets
// behind them are ordinary [moi.Set] values, and [Bridges] teaches them to any
// bridged optimizer.
package sos
