// Package differential tests that Go in a cell means what it means to the Go
// compiler. It runs the programs in testdata, and generated ones, in both.
//
// To try more generated programs than usual:
//
//	go test ./repl/internal/differential -run Generated -programs 500 -seed 7
package differential
