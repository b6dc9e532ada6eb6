// Package e2e holds the tests of the built program: under real Jupyter, at a
// real terminal, and as a release.
package e2e
