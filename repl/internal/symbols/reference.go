package symbols

import (
	"embed"
	"strings"
)

// A reference file has a line "name<tab>signature" for each name, and then its
// documentation, indented by a tab.
//
//go:embed reference/*.txt
var references embed.FS

// A Reference is what the source of a package says beyond what reflection sees.
type Reference struct {
	Signature string // the named parameters and results of a function or method
	Text      string // the doc comment, which is kept for the packages of gosos
}

// Describe looks up "Name", "Type.Method" or "Type.Field" in a compiled package.
// The empty name is the package itself.
func Describe(importPath, name string) (Reference, bool) {
	file, err := references.ReadFile("reference/" + referenceFile(importPath))
	if err != nil {
		return Reference{}, false
	}
	if name == "" {
		name = "package"
	}
	_, rest, found := strings.Cut(string(file), "\n"+name+"\t")
	signature, rest, _ := strings.Cut(rest, "\n")
	var text strings.Builder
	for line := range strings.Lines(rest) {
		if line != "\n" && line[0] != '\t' {
			break
		}
		text.WriteString(strings.TrimPrefix(line, "\t"))
	}
	return Reference{signature, strings.TrimSpace(text.String())}, found
}

// referenceFile names the file for a package by its path without the host and owner.
func referenceFile(importPath string) string {
	short := strings.TrimPrefix(strings.TrimPrefix(importPath, "github.com/gosos-lab/"), "gonum.org/v1/")
	return strings.ReplaceAll(short, "/", "-") + ".txt"
}
