package prelude

import (
	"fmt"
	"strings"

	"github.com/gosos-lab/gosos/repl/internal/vocab"
	"github.com/gosos-lab/gosos/sos"
)

func values() []vocab.Value {
	choice := func(option string, value fmt.Stringer, text string) vocab.Value {
		call := fmt.Sprintf("%s(%v)", option, value)
		return vocab.Value{Name: value.String(), Value: value, Doc: vocab.Doc{
			Topic: topicChoices, Signature: call, Text: text, Example: xy + "issos(x^4 + y^4 - x*y + 1, " + call + ").OK",
		}}
	}
	extension := func(e sos.Extension, text string) vocab.Value {
		v := choice("chordal", e, text)
		v.Doc.Example = strings.Replace(v.Doc.Example, "chordal", "sparsity(Term), chordal", 1)
		return v
	}
	return []vocab.Value{
		choice("cone", sos.SOS, "Sums of squares, found by a semidefinite program."),
		choice("cone", sos.SDSOS, "Sums of squares of binomials, found by a second-order cone program."),
		choice("cone", sos.DSOS, "Sums of multiples of m² and (m ± n)², for monomials m and n, found by a linear program."),
		choice("cone", sos.SAGE, "Sums of AM/GM inequalities, found by a relative entropy program. It also bounds signomials."),
		choice("effort", sos.Full, "As many solves as the verdict needs, in more digits if float64 leaves it in doubt."),
		choice("effort", sos.Quick, "One solve, for loops. It answers `inaccurate` more often, and never wrongly."),
		choice("method", sos.Automatic, "The first-order method where its estimated cost is far lower, and else, or if that fails, the interior-point method."),
		choice("method", sos.InteriorPoint, "A few dear iterations. Its memory grows with the square of the number of coefficients."),
		choice("method", sos.FirstOrder, "Many cheap iterations, each an eigendecomposition of the Gram matrices. On a degenerate problem it may not converge."),
		choice("basis", sos.Monomial, "Powers of the indeterminates."),
		choice("basis", sos.Scaled, "Monomials times the square roots of their multinomial coefficients."),
		choice("basis", sos.Chebyshev, "Products of Chebyshev polynomials, which stay well conditioned at high degree."),
		choice("form", sos.Kernel, "A Gram matrix of variables, with an equation for each coefficient."),
		choice("form", sos.Image, "A Gram matrix that is affine in the coefficients and in free variables."),
		choice("sparsity", sos.Dense, "Only the reductions that lose nothing: the Newton polytope, diagonal inconsistency and sign symmetry."),
		choice("sparsity", sos.Correlative, "A block for each clique of variables that occur together."),
		choice("sparsity", sos.Term, "Blocks of the monomials whose products occur in the problem."),
		choice("sparsity", sos.Combined, "Term sparsity within each clique."),
		extension(sos.BlockClosure, "One block for each connected component of the graph of term sparsity."),
		extension(sos.MinDegree, "Small overlapping blocks: the cliques of a chordal graph with few added edges."),
	}
}
