package hsd

import "github.com/gosos-lab/gosos/internal/dense"

// A border is the row and the column that θ adds to the Schur system. [newton] has the
// equations.
type border struct {
	w, g float64
	b, c []float64
	// Once all else is eliminated there is a row, the solution for the column, and
	// the pivot of θ.
	row, column []float64
	pivot       float64
}

// prepareBorder chooses the form of the equations, and eliminates everything but θ
// from its row and column.
func (n *newton) prepareBorder() {
	e, z, rows := &n.border, n.z, len(n.b)
	if e.row == nil {
		e.b, e.c = make([]float64, rows), make([]float64, len(n.c))
		e.row, e.column = make([]float64, rows+n.free), make([]float64, rows+n.free)
	}
	hc := n.entries
	if towardsRay := z.kappa > z.tau; towardsRay {
		e.w, e.g = 0, z.tau*z.kappa
		setScaled(e.b, z.tau, n.b)
		setScaled(e.c, z.tau, n.c)
		n.cones.Respond(hc, e.c, false)
		dense.Scale(-1, hc)
	} else {
		e.w, e.g = 1, n.gap
		copy(e.b, n.primalResidual)
		copy(e.c, n.dualResidual)
		copy(hc, n.hrd)
	}
	clear(hc[:n.free])

	// The row is B - AHC, and the column is B + A(HC + 2wx).
	copy(e.row, e.b)
	n.a.AddMul(e.row, -1, hc)
	setScaled(e.row[rows:], -1, e.c)
	dense.Axpy(2*e.w, z.x[n.free:len(hc)], hc[n.free:])
	copy(e.column, e.b)
	n.a.AddMul(e.column, 1, hc)
	copy(e.column[rows:], e.c)
	n.system.Solve(e.column)
	// In exact arithmetic the pivot is τκ plus a sum of squares.
	e.pivot = max(e.g+dot(e.c, hc)+dot(e.row, e.column), z.tau*z.kappa)
}

// lastRight gives R, for a target of τκ.
func (n *newton) lastRight(eta, target float64) float64 {
	if n.border.w == 1 {
		return 0
	}
	z := n.z
	return target - z.tau*z.kappa + eta*z.tau*(z.kappa-dot(n.b, z.y)+dot(n.c, z.x))
}
