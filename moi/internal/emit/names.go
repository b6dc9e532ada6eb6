package emit

import (
	"fmt"
	"strconv"
	"strings"
)

// A Spelling says which names a format allows.
type Spelling struct {
	Longest  int                    // in bytes
	Allows   func(r rune) bool      // anywhere in a name
	Reserved func(name string) bool // true if a name needs "_" before it
}

// Names makes names fit the spelling and differ from each other. One that is
// missing is made of the prefix and its position. The note tells of any change
// to a name that was given, and calls the things named by the noun.
func (s Spelling) Names(given []string, prefix, noun string) (names, notes []string) {
	names = make([]string, len(given))
	taken := make(map[string]bool, len(given))
	for i, name := range given {
		if name != "" && !taken[name] && s.mend(name) == name {
			names[i], taken[name] = name, true
		}
	}
	changed, first, spare := 0, 0, len(given)
	for i, name := range given {
		if names[i] != "" {
			continue
		}
		if names[i] = s.mend(name); names[i] == "" || taken[names[i]] {
			names[i] = prefix + strconv.Itoa(i+1)
		}
		for taken[names[i]] {
			spare++
			names[i] = prefix + strconv.Itoa(spare)
		}
		taken[names[i]] = true
		if name != "" {
			if changed++; changed == 1 {
				first = i
			}
		}
	}
	if changed == 0 {
		return names, nil
	}
	note := fmt.Sprintf("the %s %q is named %s in the file", noun, given[first], names[first])
	if changed > 1 {
		note += fmt.Sprintf(", and %d more changed their names", changed-1)
	}
	return names, []string{note}
}

// mend gives the nearest name that is allowed, or "" if that is too long.
func (s Spelling) mend(name string) string {
	name = strings.Map(func(r rune) rune {
		if s.Allows(r) {
			return r
		}
		return '_'
	}, name)
	if name != "" && s.Reserved != nil && s.Reserved(name) {
		name = "_" + name
	}
	if len(name) > s.Longest {
		return ""
	}
	return name
}
