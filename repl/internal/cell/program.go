package cell

import (
	"go/ast"
	"go/token"
	"slices"
)

// completeProgram makes a pasted program run as it would when compiled: its
// variables are set in the order of their dependencies, then the init functions
// are called, and then main. A cell with statements of its own keeps their order.
func (c *Cell) completeProgram() {
	var calls []ast.Stmt
	var main *ast.FuncDecl
	for _, d := range c.Decls {
		switch f, _ := d.(*ast.FuncDecl); {
		case f == nil || f.Recv != nil || f.Body == nil:
		case f.Name.Name == "init" && f.Type.TypeParams == nil:
			calls = append(calls, call(&ast.FuncLit{Type: f.Type, Body: f.Body}, f))
		case f.Name.Name == "main":
			main = f
		}
	}
	if len(c.Decls) == 0 {
		return
	}
	c.Decls = slices.DeleteFunc(c.Decls, func(d ast.Decl) bool {
		f, ok := d.(*ast.FuncDecl)
		return ok && f.Recv == nil && f.Name.Name == "init"
	})
	if main != nil && !slices.ContainsFunc(c.Stmts, func(s ast.Stmt) bool { return slices.Contains(namesIn(s), "main") }) {
		calls = append(calls, call(&ast.Ident{NamePos: main.Name.Pos(), Name: "main"}, main))
	}
	if specs, onlyVariables := variableSpecs(c.Stmts); onlyVariables && distinct(specs) {
		c.Stmts = inDependencyOrder(specs, c.Decls)
	}
	c.Stmts = append(c.Stmts, calls...)
}

func call(fun ast.Expr, f *ast.FuncDecl) ast.Stmt {
	return &ast.ExprStmt{X: &ast.CallExpr{Fun: fun, Lparen: f.Name.Pos(), Rparen: f.Name.End()}}
}

func namesIn(node ast.Node) (names []string) {
	for n := range ast.Preorder(node) {
		if id, ok := n.(*ast.Ident); ok {
			names = append(names, id.Name)
		}
	}
	return names
}

func variableSpecs(stmts []ast.Stmt) (specs []*ast.ValueSpec, onlyVariables bool) {
	for _, s := range stmts {
		decl, ok := s.(*ast.DeclStmt)
		if !ok {
			return nil, false
		}
		for _, spec := range decl.Decl.(*ast.GenDecl).Specs {
			specs = append(specs, spec.(*ast.ValueSpec))
		}
	}
	return specs, true
}

// distinct reports whether no variable is declared twice, as it may be in a cell.
func distinct(specs []*ast.ValueSpec) bool {
	seen := map[string]bool{}
	for _, spec := range specs {
		for _, id := range spec.Names {
			if seen[id.Name] && id.Name != "_" {
				return false
			}
			seen[id.Name] = true
		}
	}
	return true
}

// inDependencyOrder repeatedly takes the first variable that waits for no other.
func inDependencyOrder(specs []*ast.ValueSpec, decls []ast.Decl) (stmts []ast.Stmt) {
	uses := map[string][]string{}
	for _, d := range decls {
		if f, ok := d.(*ast.FuncDecl); ok && f.Body != nil {
			uses[f.Name.Name] = append(uses[f.Name.Name], freeNames(f)...)
		}
	}
	needs := map[*ast.ValueSpec]map[string]bool{}
	for _, spec := range specs {
		needs[spec] = map[string]bool{}
		for queue := freeNames(spec); len(queue) > 0; queue = queue[1:] {
			if name := queue[0]; !needs[spec][name] {
				needs[spec][name] = true
				queue = append(queue, uses[name]...)
			}
		}
	}
	ready := func(spec *ast.ValueSpec) bool {
		return !slices.ContainsFunc(specs, func(other *ast.ValueSpec) bool {
			return other != spec && slices.ContainsFunc(other.Names, func(id *ast.Ident) bool { return needs[spec][id.Name] })
		})
	}
	for len(specs) > 0 {
		i := max(0, slices.IndexFunc(specs, ready))
		stmts = append(stmts, &ast.DeclStmt{Decl: &ast.GenDecl{TokPos: specs[i].Pos(), Tok: token.VAR, Specs: []ast.Spec{specs[i]}}})
		specs = slices.Delete(specs, i, i+1)
	}
	return stmts
}

// freeNames lists the names that a declaration mentions and does not itself declare.
func freeNames(node ast.Node) []string {
	declared := map[string]bool{}
	declare := func(exprs ...ast.Expr) {
		for _, e := range exprs {
			if id, ok := e.(*ast.Ident); ok {
				declared[id.Name] = true
			}
		}
	}
	for n := range ast.Preorder(node) {
		var names []*ast.Ident
		switch n := n.(type) {
		case *ast.Field:
			names = n.Names
		case *ast.ValueSpec:
			names = n.Names
		case *ast.AssignStmt:
			if n.Tok == token.DEFINE {
				declare(n.Lhs...)
			}
		case *ast.RangeStmt:
			if n.Tok == token.DEFINE {
				declare(n.Key, n.Value)
			}
		}
		for _, id := range names {
			declare(id)
		}
	}
	return slices.DeleteFunc(namesIn(node), func(name string) bool { return declared[name] })
}
