package assist

import (
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/repl/internal/symbols"
)

// Complete lists, in order, what may replace code[start:cursor].
func (a *Assistant) Complete(code string, cursor int) (matches []string, start int) {
	start = wordStart(code, cursor)
	typed := code[start:cursor]
	if strings.HasSuffix(code[:start], `\`) {
		return completeLetter(`\` + typed), start - 1
	}
	r := read(code[:start])
	last := len(r.lexemes) - 1
	switch {
	case r.inText:
		return a.completeString(read(code[:cursor]))
	case r.at(last) == token.PERIOD:
		return withPrefix(slices.Collect(maps.Keys(a.members(a.lookBefore(r, last)))), typed), start
	case r.at(last).IsLiteral() && r.lexemes[last].end == start: // such as 1.
		return nil, start
	}
	names := slices.Concat(a.Names(), types.Universe.Names(), a.literalFields(r))
	names = slices.AppendSeq(names, maps.Keys(a.look(r, last+1, "nil").locals))
	for _, path := range symbols.Paths() {
		names = append(names, symbols.Name(path))
	}
	for keyword := token.BREAK; keyword.IsKeyword(); keyword++ {
		names = append(names, keyword.String())
	}
	return withPrefix(names, typed), start
}

// lookBefore looks at the operand that ends just before lexeme i.
func (a *Assistant) lookBefore(r *reading, i int) view {
	first := r.operand(i - 1)
	if first < 0 {
		return view{}
	}
	return a.look(r, first, r.text(first, i-1))
}

// literalFields lists the fields of the struct in whose literal a key may come next.
func (a *Assistant) literalFields(r *reading) (names []string) {
	if last := r.at(len(r.lexemes) - 1); len(r.open) == 0 || last != token.LBRACE && last != token.COMMA {
		return nil
	}
	brace := r.open[len(r.open)-1]
	if r.at(brace) != token.LBRACE || r.at(brace-1) != token.IDENT {
		return nil
	}
	for name, member := range a.members(a.lookBefore(r, brace)) {
		if _, isField := member.(*types.Var); isField {
			names = append(names, name)
		}
	}
	return names
}

// completeString completes the path of an import and the argument of help.
func (a *Assistant) completeString(r *reading) (matches []string, start int) {
	last := len(r.lexemes) - 1
	if !r.inText || r.at(last) != token.STRING || r.lexemes[last].end < len(r.code) {
		return nil, len(r.code)
	}
	start = r.lexemes[last].start + 1
	caller := -1
	if n := len(r.open); n > 0 {
		caller = r.open[n-1] - 1
	}
	switch {
	case r.at(last-1) == token.IMPORT || r.at(last-2) == token.IMPORT || r.at(caller) == token.IMPORT:
		return withPrefix(symbols.Paths(), r.code[start:]), start
	case r.at(caller) == token.IDENT && r.text(caller, caller) == "help":
		return withPrefix(slices.Collect(maps.Keys(a.manual())), r.code[start:]), start
	}
	return nil, len(r.code)
}

// withPrefix gives the names that start with typed. If none does, case is ignored.
func withPrefix(names []string, typed string) (matches []string) {
	for _, fold := range []func(string) string{strings.Clone, strings.ToLower} {
		for _, name := range names {
			if strings.HasPrefix(fold(name), fold(typed)) {
				matches = append(matches, name)
			}
		}
		if matches != nil {
			break
		}
	}
	slices.Sort(matches)
	return slices.Compact(matches)
}
