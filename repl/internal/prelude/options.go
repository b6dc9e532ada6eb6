package prelude

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/repl/internal/vocab"
	"github.com/gosos-lab/gosos/sos"
)

const (
	oneX    = "x := polyvar(\"x\")\n"
	quartic = "x^4 + y^4 - 4*x*y"
)

func optionHelpers() []vocab.Helper {
	return []vocab.Helper{
		{Name: "on", Forms: forms(sos.On, on), Doc: vocab.Doc{
			Topic: topicOptions, Signature: `on(relations ...Relation) Option`,
			Text:    "Restricts the indeterminates to the set where all the relations hold. It also takes slices of relations, `psd(M)`, and `in` of a second-order cone.",
			Example: xy + "globalmin(x + y, on(x^2 + y^2 == 1, -1 <= x <= 0))",
		}},
		{Name: "order", Forms: forms(sos.Order), Doc: vocab.Doc{
			Topic: topicOptions, Signature: `order(d int) Option`,
			Text:    "Asks for a certificate of degree at most 2d. A higher order is stronger and slower.",
			Example: xy + "globalmin(x*y, on(x >= 0, y >= 0, x + y <= 1), order(2))",
		}},
		{Name: "cone", Forms: forms(sos.WithCone), Doc: vocab.Doc{
			Topic: topicOptions, Signature: `cone(SOS | SDSOS | DSOS | SAGE) Option`,
			Text:    "Chooses the kind of certificate. The default is `SOS`.",
			Example: xy + "issos(x^2 + x*y + y^2, cone(DSOS))",
		}},
		{Name: "products", Forms: forms(sos.Products), Doc: vocab.Doc{
			Topic: topicOptions, Signature: `products() Option`,
			Text:    "Gives a multiplier to each product of the domain's inequalities (Schmüdgen), not only to each one (Putinar).",
			Example: xy + "globalmin(x*y, on(x >= 0, y >= 0, x + y <= 1), order(1), products())",
		}},
		{Name: "basis", Forms: forms(sos.WithBasis), Doc: vocab.Doc{
			Topic: topicOptions, Signature: `basis(Monomial | Scaled | Chebyshev) Option`,
			Text:    "Chooses the polynomials that index the Gram matrices. The default is `Monomial`.",
			Example: oneX + "issos(chebyshev(x, 40) + 1, basis(Chebyshev)).OK",
		}},
		{Name: "form", Forms: forms(sos.WithForm), Doc: vocab.Doc{
			Topic: topicOptions, Signature: `form(Kernel | Image) Option`,
			Text:    "Chooses how a Gram matrix reaches the solver. The answer is the same, and the default is the smaller form.",
			Example: xy + "explain(issos(" + quartic + " + 3, form(Image)))",
		}},
		{Name: "sparsity", Forms: forms(sos.WithSparsity), Doc: vocab.Doc{
			Topic: topicOptions, Signature: `sparsity(Dense | Correlative | Term | Combined) Option`,
			Text:    "Splits the Gram matrices into small blocks. Any choice but the default, `Dense`, can weaken the answer.",
			Example: "x := polyvars(\"x\", 30)\nvar p Poly\nfor i := 1; i < 30; i++ {\n\tp += (x[i] - x[i-1]^2)^2 + (1 - x[i])^2\n}\nglobalmin(p, sparsity(Correlative)).Status",
		}},
		{Name: "steps", Forms: forms(sos.Steps), Doc: vocab.Doc{
			Topic: topicOptions, Signature: `steps(n int) Option`,
			Text:    "Takes n steps of term sparsity, from the default 1. Each merges more blocks, and can improve the bound. For `alternate` it limits the solves.",
			Example: xy + "globalmin(x^4 + y^4 + x*y + y, sparsity(Term), steps(2))",
		}},
		{Name: "chordal", Forms: forms(sos.Chordal), Doc: vocab.Doc{
			Topic: topicOptions, Signature: `chordal(BlockClosure | MinDegree) Option`,
			Text:    "Chooses how term sparsity makes blocks of its graph. By default, a component of up to 16 monomials is one block, and a larger one is split.",
			Example: xy + "globalmin(" + quartic + ", sparsity(Term), chordal(MinDegree))",
		}},
		{Name: "level", Forms: forms(sos.Level), Doc: vocab.Doc{
			Topic: topicOptions, Signature: `level(l int) Option`,
			Text:    "Chooses the level of the SAGE hierarchy, from the default 0.",
			Example: oneX + "globalmin(exp(3*x) - 4*exp(2*x) + 7*exp(x) + exp(-x), level(1))",
		}},
		{Name: "tolerance", Forms: forms(sos.Tolerance), Doc: vocab.Doc{
			Topic: topicOptions, Signature: `tolerance(e float64) Option`,
			Text:    "Sets the relative residuals and gap at which the solver stops. The default is 1e-8.",
			Example: xy + "globalmin(" + quartic + ", tolerance(1e-10))",
		}},
		{Name: "digits", Forms: forms(sos.Digits), Doc: vocab.Doc{
			Topic: topicOptions, Signature: `digits(n int) Option`,
			Text:    "Solves to n significant digits, in as much precision as that takes. `Exact` reads them all.",
			Example: "t := variable(\"t\")\nr := optimize(maximize(t), t^2 <= 2, digits(30))\nr.Exact(t).FloatString(30)",
		}},
		{Name: "effort", Forms: forms(sos.WithEffort), Doc: vocab.Doc{
			Topic: topicOptions, Signature: `effort(Full | Quick) Option`,
			Text:    "Says how far to go for a verdict. The default is `Full`.",
			Example: xy + "globalmin(" + quartic + ", effort(Quick))",
		}},
		{Name: "method", Forms: forms(sos.WithMethod), Doc: vocab.Doc{
			Topic: topicOptions, Signature: `method(Automatic | InteriorPoint | FirstOrder) Option`,
			Text:    "Chooses the method of the solve in float64. The default is `Automatic`. Every answer is verified in the same way.",
			Example: xy + "globalmin(" + quartic + ", method(FirstOrder))",
		}},
		{Name: "timelimit", Forms: forms(timeLimit), Doc: vocab.Doc{
			Topic: topicOptions, Signature: `timelimit(seconds float64) Option`,
			Text:    "Ends all the work after so many seconds, with the status `limit`. A limit above 100 also allows longer solves in more digits.",
			Example: xy + "globalmin(" + quartic + ", timelimit(10))",
		}},
		{Name: "verbose", Forms: forms(verbose), Doc: vocab.Doc{
			Topic: topicOptions, Signature: `verbose() Option`,
			Text:    "Prints a line for each iteration of the solver.",
			Example: xy + "issos(" + quartic + " + 3, verbose()).OK",
		}},
		{Name: "solver", Forms: forms(sos.WithSolver, sos.WithOptimizer), Doc: vocab.Doc{
			Topic: topicOptions, Signature: "solver(name string) Option\nsolver(o moi.Optimizer) Option",
			Text:    "Chooses the solver: `\"gosos\"`, the default, or an installed `\"csdp\"` or `\"sdpa\"` to cross-check an answer.",
			Example: xy + "globalmin(" + quartic + ", solver(\"gosos\"))",
		}},
	}
}

func on(args ...any) (sos.Option, error) {
	var sets []sos.Constraint
	args = slices.Clone(args)
	for i, arg := range args {
		if c, is := arg.(sos.Constraint); is {
			sets, args[i] = append(sets, c), poly.Relation{}
		}
	}
	relations, err := relationsOf("on", args)
	domain := sos.On(relations...)
	for _, c := range slices.Backward(sets) {
		domain = sos.OnSet(c, domain)
	}
	return domain, err
}

// relationsOf flattens relations and slices of them.
func relationsOf(helper string, args []any) ([]poly.Relation, error) {
	var relations []poly.Relation
	for i, arg := range args {
		switch arg := arg.(type) {
		case poly.Relation:
			relations = append(relations, arg)
		case []poly.Relation:
			relations = append(relations, arg...)
		default:
			return nil, fmt.Errorf("argument %d of %s is not a relation, such as g >= 0 or h == 0, or a slice of them", i+1, helper)
		}
	}
	return relations, nil
}

func timeLimit(seconds float64) (sos.Option, error) {
	const century = 100 * 365 * 24 * 3600
	if !(seconds > 0) {
		return sos.Option{}, fmt.Errorf("the time limit %v is not a positive number of seconds", seconds)
	}
	return sos.TimeLimit(max(time.Duration(min(seconds, century)*float64(time.Second)), time.Nanosecond)), nil
}

func verbose(ctx context.Context) sos.Option { return sos.Verbose(printer{vocab.HostOf(ctx)}) }

type printer struct{ host vocab.Host }

func (p printer) Write(text []byte) (int, error) {
	p.host.Print(string(text))
	return len(text), nil
}
