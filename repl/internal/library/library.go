// Package library presents the packages that cells can import to go/types. A
// member is translated only when a cell names it.
package library

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"reflect"

	"github.com/gosos-lab/gosos/repl/internal/mirror"
	"github.com/gosos-lab/gosos/repl/internal/symbols"
)

// A Library holds the packages that one session has used.
type Library struct {
	Mirror *mirror.Mirror

	files    *token.FileSet
	packages map[string]*types.Package
	tables   map[*types.Package]map[string]reflect.Value
	values   map[types.Object]reflect.Value
	sources  map[*types.Func]Source
}

// A Source is a function of a generic package, which is compiled like a cell's.
type Source struct {
	Decl *ast.FuncDecl
	Info *types.Info
}

// New gives a library whose source packages are positioned in files.
func New(files *token.FileSet) *Library {
	return &Library{
		Mirror:   mirror.New(),
		files:    files,
		packages: map[string]*types.Package{},
		tables:   map[*types.Package]map[string]reflect.Value{},
		values:   map[types.Object]reflect.Value{},
		sources:  map[*types.Func]Source{},
	}
}

// NewInfo gives a record of everything that lowering needs from go/types.
func NewInfo() *types.Info {
	return &types.Info{
		Types:      map[ast.Expr]types.TypeAndValue{},
		Defs:       map[*ast.Ident]types.Object{},
		Uses:       map[*ast.Ident]types.Object{},
		Implicits:  map[ast.Node]types.Object{},
		Selections: map[*ast.SelectorExpr]*types.Selection{},
		Instances:  map[*ast.Ident]types.Instance{},
	}
}

// Import gives a package. If it is compiled, it has only the members that have
// been loaded.
func (l *Library) Import(path string) (*types.Package, error) {
	if pkg, ok := l.packages[path]; ok {
		return pkg, nil
	}
	if source, ok := symbols.Source(path); ok {
		return l.checkSource(path, source)
	}
	table, ok := symbols.Lookup(path)
	if !ok {
		return nil, fmt.Errorf("the package %q is not built into gosos, so cells cannot import it", path)
	}
	pkg := types.NewPackage(path, symbols.Name(path))
	pkg.MarkComplete()
	l.packages[path], l.tables[pkg] = pkg, table
	return pkg, nil
}

// Load adds the named member to a package, if it has one.
func (l *Library) Load(pkg *types.Package, name string) {
	if v, ok := l.tables[pkg][name]; ok && pkg.Scope().Lookup(name) == nil {
		pkg.Scope().Insert(l.Object(pkg, name, v))
	}
}

// LoadAll adds all its members to a package.
func (l *Library) LoadAll(pkg *types.Package) {
	for name := range l.tables[pkg] {
		l.Load(pkg, name)
	}
}

// Object translates an entry of a symbol table.
func (l *Library) Object(pkg *types.Package, name string, v reflect.Value) types.Object {
	if c, untyped := v.Interface().(constant.Value); untyped {
		kind := untypedKinds[c.Kind()]
		if symbols.IsRune(pkg.Path(), name) {
			kind = types.UntypedRune
		}
		return types.NewConst(token.NoPos, pkg, name, types.Typ[kind], c)
	}
	var obj types.Object
	switch c := constantOf(v); {
	case v.CanAddr():
		obj, v = types.NewVar(token.NoPos, pkg, name, l.Mirror.Import(v.Type())), v.Addr()
	case v.Kind() == reflect.Pointer && v.IsNil():
		return types.NewTypeName(token.NoPos, pkg, name, l.Mirror.Import(v.Type().Elem()))
	case v.Kind() == reflect.Func:
		obj = types.NewFunc(token.NoPos, pkg, name, l.Mirror.Import(v.Type()).Underlying().(*types.Signature))
	case c != nil:
		return types.NewConst(token.NoPos, pkg, name, l.Mirror.Import(v.Type()), c)
	default:
		variable := reflect.New(v.Type()).Elem()
		variable.Set(v)
		return l.Object(pkg, name, variable)
	}
	l.values[obj] = v
	return obj
}

var untypedKinds = map[constant.Kind]types.BasicKind{
	constant.Bool: types.UntypedBool, constant.String: types.UntypedString, constant.Int: types.UntypedInt,
	constant.Float: types.UntypedFloat, constant.Complex: types.UntypedComplex,
}

func constantOf(v reflect.Value) constant.Value {
	switch {
	case v.CanInt():
		return constant.MakeInt64(v.Int())
	case v.CanUint():
		return constant.MakeUint64(v.Uint())
	case v.CanFloat():
		return constant.MakeFloat64(v.Float())
	case v.Kind() == reflect.String:
		return constant.MakeString(v.String())
	case v.Kind() == reflect.Bool:
		return constant.MakeBool(v.Bool())
	}
	return nil
}

// Value gives a compiled function, or a pointer to a compiled variable.
func (l *Library) Value(obj types.Object) (reflect.Value, bool) {
	v, ok := l.values[obj]
	return v, ok
}

// Source gives the declaration of a function of a generic package.
func (l *Library) Source(f *types.Func) (Source, bool) {
	s, ok := l.sources[f]
	return s, ok
}

func (l *Library) checkSource(path, source string) (*types.Package, error) {
	file, err := parser.ParseFile(l.files, path, source, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	selected := Selections(file)
	for _, spec := range file.Imports {
		imported, err := l.Import(spec.Path.Value[1 : len(spec.Path.Value)-1])
		if err != nil {
			return nil, err
		}
		for _, name := range selected[imported.Name()] {
			l.Load(imported, name)
		}
	}
	info := NewInfo()
	pkg, err := (&types.Config{Importer: l}).Check(path, l.files, []*ast.File{file}, info)
	if err != nil {
		return nil, err
	}
	for _, d := range file.Decls {
		if f, ok := d.(*ast.FuncDecl); ok {
			l.sources[info.Defs[f.Name].(*types.Func)] = Source{f, info}
		}
	}
	l.packages[path] = pkg
	return pkg, nil
}

// Selections has an entry for each name in the nodes, which lists the names
// that follow it after a dot.
func Selections[N ast.Node](nodes ...N) map[string][]string {
	selected := map[string][]string{}
	var visit func(ast.Node) bool
	visit = func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			if _, seen := selected[n.Name]; !seen {
				selected[n.Name] = nil
			}
		case *ast.SelectorExpr:
			if x, ok := n.X.(*ast.Ident); ok {
				selected[x.Name] = append(selected[x.Name], n.Sel.Name)
			}
			ast.Inspect(n.X, visit)
			return false
		}
		return true
	}
	for _, node := range nodes {
		ast.Inspect(node, visit)
	}
	return selected
}
