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
	Text      string // the doc comment, which is kept for the packages of gosos and the generic ones
}

// Describe looks up "Name", "Type.Method" or "Type.Field" in a package.
// The empty name is the package itself.
func Describe(importPath, name string) (Reference, bool) {
	if source, generic := Source(importPath); generic {
		return describeSource(source, name)
	}
	file, err := references.ReadFile("reference/" + strings.ReplaceAll(shortPath(importPath), "/", "-") + ".txt")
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

// describeSource finds the comment above a function or type of a generic package.
func describeSource(source, name string) (Reference, bool) {
	var comment string
	for line := range strings.Lines(source) {
		if text, ok := strings.CutPrefix(line, "// "); ok {
			comment += text
			continue
		}
		if strings.HasPrefix(line, "func "+name+"[") || strings.HasPrefix(line, "type "+name+"[") {
			return Reference{Text: strings.TrimSpace(comment)}, true
		}
		comment = ""
	}
	return Reference{}, false
}

// shortPath gives an import path without its host and owner.
func shortPath(importPath string) string {
	return strings.TrimPrefix(strings.TrimPrefix(importPath, "github.com/gosos-lab/gosos/"), "gonum.org/v1/")
}
