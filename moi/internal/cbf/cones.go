package cbf

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/moi/internal/emit"
	"github.com/gosos-lab/gosos/moi/internal/scan"
)

// A cone is a run of dim scalars in a set or, if there is no set, in the
// power cone {(p, z) : Π pᵢ^αᵢ ≥ ‖z‖₂} or its dual, with α proportional to weights.
type cone struct {
	dim     int
	set     moi.Set
	weights []float64 // nil for the equal weights of a geometric mean
	dual    bool
}

func (p *reader) cone(name string, dim int) (cone, error) {
	c := cone{dim: dim, dual: strings.HasSuffix(name, "*")}
	switch name {
	case "F":
		c.set = moi.Reals{Dim: dim}
	case "L+":
		c.set = moi.Nonnegatives{Dim: dim}
	case "L-":
		c.set = moi.Nonpositives{Dim: dim}
	case "L=":
		c.set = moi.Zeros{Dim: dim}
	case "Q":
		c.set = moi.SecondOrderCone{Dim: dim}
	case "QR":
		c.set = moi.RotatedSecondOrderCone{Dim: dim}
	case "EXP":
		c.set = moi.ExponentialCone{}
	case "EXP*":
		c.set = moi.DualExponentialCone{}
	case "SVECPSD":
		c.set = moi.ScaledPositiveSemidefiniteConeTriangle{Side: int(math.Sqrt(float64(2 * dim)))}
	case "GMEANABS", "GMEANABS*":
		if dim < 2 {
			return c, fmt.Errorf("the cone %s cannot have size %d", name, dim)
		}
		return c, nil
	default:
		return p.powerCone(name, c)
	}
	if c.set.Dimension() != dim {
		return c, fmt.Errorf("the cone %s cannot have size %d", name, dim)
	}
	return c, moi.ValidateSet(c.set)
}

// powerCone reads a name such as "@0:POW".
func (p *reader) powerCone(name string, c cone) (cone, error) {
	number, kind, _ := strings.Cut(name, ":")
	if !strings.HasPrefix(number, "@") || kind != "POW" && kind != "POW*" {
		return c, fmt.Errorf("the cone %s is not supported", scan.Quote(name))
	}
	k, err := scan.Int([]byte(number[1:]), "the entry of "+kind+"CONES", 0, len(p.weights[kind])-1)
	if err != nil {
		return c, err
	}
	c.weights = p.weights[kind][k]
	if len(c.weights) == 0 || len(c.weights) > c.dim {
		return c, fmt.Errorf("the cone %s has %d weights, so it cannot have size %d", name, len(c.weights), c.dim)
	}
	if c.dim != 3 || len(c.weights) != 2 {
		return c, nil
	}
	three := moi.PowerCone{Exponent: c.weights[0] / (c.weights[0] + c.weights[1])}
	if c.set = three; c.dual {
		c.set = moi.DualPowerCone(three)
	}
	return c, moi.ValidateSet(c.set)
}

// vector is a function whose outputs can be sliced and reordered.
type vector[E any] interface {
	~[]E
	moi.Function
}

// constrain puts the members of a family in their cones.
func constrain[V vector[E], E any](m *moi.Model, f *family, members V) error {
	cones := slices.Clip(f.cones)
	for _, side := range f.sides {
		set := moi.PositiveSemidefiniteConeTriangle{Side: side}
		cones = append(cones, cone{dim: set.Dimension(), set: set})
	}
	for _, c := range cones {
		part := members[:c.dim:c.dim]
		members = members[c.dim:]
		var err error
		switch c.set.(type) {
		case moi.Reals:
		case nil:
			rows, _ := moi.Rows(part)
			err = addPowerCone(m, rows, c)
		default:
			_, err = m.AddConstraint(reorder(part, c.set), c.set)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// reorder takes entries from the order of the format to that of the set. The
// exponential cones run backwards, and SVECPSD is the lower triangle by columns.
func reorder[V ~[]E, E any](entries V, s moi.Set) V {
	switch s := s.(type) {
	case moi.ExponentialCone, moi.DualExponentialCone:
		return V{entries[2], entries[1], entries[0]}
	case moi.ScaledPositiveSemidefiniteConeTriangle:
		out := make(V, len(entries))
		for j := range s.Side {
			for i := j; i < s.Side; i++ {
				out[moi.TriangleIndex(j, i)], entries = entries[0], entries[1:]
			}
		}
		return out
	}
	return entries
}

// addPowerCone writes Π pᵢ^αᵢ ≥ ‖z‖₂ as a chain of three-dimensional cones. Each
// link bounds the weighted mean of the entries so far by that of one fewer.
// The dual cone is the same with pᵢ/αᵢ for pᵢ.
func addPowerCone(m *moi.Model, rows moi.VectorAffineFunction, c cone) error {
	weights := c.weights
	if weights == nil {
		weights = slices.Repeat([]float64{1}, c.dim-1)
	}
	total := 0.0
	for _, w := range weights {
		total += w
	}
	p := slices.Clone(rows[:len(weights)])
	if c.dual {
		for i := range p {
			p[i] = emit.Scaled(total/weights[i], p[i])
		}
	}
	mean, sum := p[0], weights[0]
	for i := 1; i < len(p); i++ {
		next := emit.Term(1, m.AddVariable(""), 0)
		link := moi.PowerCone{Exponent: sum / (sum + weights[i])}
		if _, err := m.AddConstraint(moi.VectorAffineFunction{mean, p[i], next}, link); err != nil {
			return err
		}
		mean, sum = next, sum+weights[i]
	}
	norm := append(moi.VectorAffineFunction{mean}, rows[len(p):]...)
	_, err := m.AddConstraint(norm, moi.SecondOrderCone{Dim: len(norm)})
	return err
}
