package assist

import (
	"maps"
	"slices"
	"strings"
)

// letters gives the letters that Go allows in a name, by their LaTeX commands.
func letters() map[string]string {
	table := map[string]string{
		`\varepsilon`: "ε", `\vartheta`: "ϑ", `\varphi`: "φ", `\varsigma`: "ς", `\varrho`: "ϱ", `\ell`: "ℓ", `\hbar`: "ℏ",
	}
	greek := []rune("αβγδεζηθικλμνξοπρστυφχψω")
	for i, name := range strings.Fields(`alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu
		nu xi omicron pi rho sigma tau upsilon phi chi psi omega`) {
		table[`\`+name] = string(greek[i])
		table[`\`+strings.ToUpper(name[:1])+name[1:]] = strings.ToUpper(string(greek[i]))
	}
	return table
}

// completeLetter gives the letter for a command that can mean only one, and
// otherwise the commands that start so.
func completeLetter(typed string) []string {
	table := letters()
	commands := withPrefix(slices.Collect(maps.Keys(table)), typed)
	if len(commands) == 1 {
		return []string{table[commands[0]]}
	}
	return commands
}
