package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/gosos-lab/gosos/repl/internal/cell"
)

// tolerates reports whether an error of Go is none in a cell.
func (c *checker) tolerates(err types.Error) bool {
	switch {
	case c.cell.Draft:
		return true
	case strings.Contains(err.Msg, "declared and not used"):
		return true
	case strings.HasSuffix(err.Msg, "is not used") && len(c.unit.Stmts) > 0:
		last, ok := c.unit.Stmts[len(c.unit.Stmts)-1].(*ast.ExprStmt)
		return ok && (err.Pos == last.Pos() || err.Pos == ast.Unparen(last.X).Pos())
	}
	return false
}

// A pendingExpr is mathematics that has not been rewritten, because the types of some
// operands are unknown. What go/types says about the rest of it is beside the point.
type pendingExpr struct {
	whole   ast.Expr
	unknown []ast.Expr
}

// firstError gives the first error in the cell's text, if there is any.
func (c *checker) firstError(errs []types.Error, waiting []pendingExpr) error {
	errs = slices.DeleteFunc(errs, func(err types.Error) bool { return strings.HasPrefix(err.Msg, "\t") })
	if len(errs) == 0 {
		return nil
	}
	slices.SortStableFunc(errs, func(a, b types.Error) int { return int(a.Pos - b.Pos) })
	muted := make([]bool, len(errs))
	mark := func(n ast.Node, mute bool) {
		i, _ := slices.BinarySearchFunc(errs, n.Pos(), func(err types.Error, pos token.Pos) int { return int(err.Pos - pos) })
		for end := n.End(); i < len(errs) && errs[i].Pos < end; i++ {
			muted[i] = mute
		}
	}
	for _, w := range slices.Backward(waiting) { // from the outside in
		mark(w.whole, true)
		for _, operand := range w.unknown {
			mark(operand, false)
		}
	}
	first := errs[max(0, slices.Index(muted, false))]
	message := c.inUserTerms(first.Msg)
	if names := twoTypes.FindStringSubmatch(message); names != nil && names[1]+names[3] == names[2]+names[4] {
		message += "\nhint: the type has been declared again, which makes a new type; run the cells that use it again"
	}
	return &cell.Error{Kind: cell.TypeError, Pos: first.Pos, Message: message}
}

var (
	ownPackage    = regexp.MustCompile(`\bmain\.`)
	twoTypes      = regexp.MustCompile(`type (\S+)\) as (\S+) value|mismatched types (\S+) and (\S+)\)`)
	qualifiedName = regexp.MustCompile(`\*?\b[a-z]+\.[A-Z]\w*`)
	syntheticMark = regexp.MustCompile(mark + `(\d+)`)
)

// inUserTerms takes out of a message what rewriting put into the cell.
func (c *checker) inUserTerms(message string) string {
	for {
		at := syntheticMark.FindStringSubmatchIndex(message)
		if at == nil {
			return c.Plain(message)
		}
		rest, text := message[at[1]:], ""
		if i, _ := strconv.Atoi(message[at[2]:at[3]]); i < len(c.made) && c.made[i].call != nil {
			s := c.made[i]
			rest = strings.TrimPrefix(rest, strings.TrimPrefix(types.ExprString(s.call), s.object.Name()))
			if text = s.text; text == "" {
				rest = strings.TrimPrefix(rest, ", ")
			}
		}
		message = message[:at[0]] + text + rest
	}
}

// Plain rewrites the names of types in a text as a cell would write them.
func (e *Env) Plain(text string) string {
	return qualifiedName.ReplaceAllStringFunc(ownPackage.ReplaceAllString(text, ""), func(name string) string {
		for _, t := range e.vocabulary.Types {
			if star, ok := strings.CutSuffix(name, t.Type.String()); ok && (star == "" || star == "*") {
				return star + t.Name
			}
		}
		return name
	})
}

// TypeString writes a type as a cell would.
func (e *Env) TypeString(t types.Type) string {
	return e.Plain(types.TypeString(t, (*types.Package).Name))
}
