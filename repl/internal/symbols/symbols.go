// Package symbols holds the packages that a cell can import.
//
// Compiled packages are listed in tables that cost nothing until they are looked
// up. Reflection cannot reach a generic function, so the generic packages come as
// source instead, which a session compiles as it would a user's own generics.
//
// After changing what a public package of gosos exports, run
//
//	go generate ./repl/internal/symbols
package symbols

//go:generate go run ./generate

import (
	"embed"
	"go/constant"
	"math/big"
	"path"
	"reflect"
	"slices"
)

// A table lists the exported names of one compiled package.
type table struct {
	path, name string
	entries    []entry
}

// An entry holds a function, a constant, a pointer to a variable, or a nil pointer
// to a type. The linker lays these out, so that no code runs at start-up.
type entry struct {
	name  string
	value any
}

// The kinds of untyped constant.
type (
	untypedInt    int64
	untypedUint   uint64
	untypedRune   rune
	untypedBool   bool
	untypedString string
	untypedFloat  string // exact, as big.Rat reads it
)

func (e entry) reflected() reflect.Value {
	switch v := e.value.(type) {
	case untypedInt:
		return reflect.ValueOf(constant.MakeInt64(int64(v)))
	case untypedUint:
		return reflect.ValueOf(constant.MakeUint64(uint64(v)))
	case untypedRune:
		return reflect.ValueOf(constant.MakeInt64(int64(v)))
	case untypedBool:
		return reflect.ValueOf(constant.MakeBool(bool(v)))
	case untypedString:
		return reflect.ValueOf(constant.MakeString(string(v)))
	case untypedFloat:
		exact, _ := new(big.Rat).SetString(string(v))
		return reflect.ValueOf(constant.Make(exact))
	}
	v := reflect.ValueOf(e.value)
	if v.Kind() == reflect.Pointer && !v.IsNil() {
		return v.Elem()
	}
	return v
}

// tables gives every table. Of two packages with one name, the earlier is the
// one that needs no import.
func tables() []table { return slices.Concat(gososTables, standardTables, gonumTables) }

func find(importPath string) (table, bool) {
	for _, t := range tables() {
		if t.path == importPath {
			return t, true
		}
	}
	return table{}, false
}

var genericPaths = []string{"cmp", "iter", "maps", "slices"}

//go:embed generic/cmp/cmp.go generic/iter/iter.go generic/maps/maps.go generic/slices/slices.go
var sources embed.FS

// Paths lists, in order, every package for which Lookup or Source succeeds.
func Paths() []string {
	paths := slices.Clone(genericPaths)
	for _, t := range tables() {
		paths = append(paths, t.path)
	}
	slices.Sort(paths)
	return paths
}

// Name gives the name under which one of the Paths is imported.
func Name(importPath string) string {
	if t, ok := find(importPath); ok {
		return t.name
	}
	return path.Base(importPath)
}

// Lookup gives a new map of what a compiled package exports. A variable is
// addressable, a type is a nil pointer to it, and an untyped constant is a
// constant.Value. Anything else is a function or a typed constant.
func Lookup(importPath string) (map[string]reflect.Value, bool) {
	t, ok := find(importPath)
	if !ok {
		return nil, false
	}
	values := make(map[string]reflect.Value, len(t.entries))
	for _, e := range t.entries {
		values[e.name] = e.reflected()
	}
	return values, true
}

// IsRune reports whether a name is an untyped rune constant, which its
// constant.Value does not tell from an integer.
func IsRune(importPath, name string) bool {
	t, _ := find(importPath)
	return slices.ContainsFunc(t.entries, func(e entry) bool {
		_, isRune := e.value.(untypedRune)
		return isRune && e.name == name
	})
}

// Source gives a generic package as one Go file, which imports only Paths.
func Source(importPath string) (string, bool) {
	if !slices.Contains(genericPaths, importPath) {
		return "", false
	}
	text, err := sources.ReadFile(path.Join("generic", importPath, importPath+".go"))
	return string(text), err == nil
}

// AutoImport gives the package that a name means in a cell that has neither
// declared nor imported it.
func AutoImport(name string) (importPath string, ok bool) {
	if slices.Contains(genericPaths, name) {
		return name, true
	}
	for _, t := range tables() {
		if t.name == name {
			return t.path, true
		}
	}
	return "", false
}
