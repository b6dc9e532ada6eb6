package cone

import "math"

// vec is a vector of a three-dimensional cone.
type vec [3]float64

func (a vec) dot(b vec) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

func (a vec) times(k float64) vec { return vec{k * a[0], k * a[1], k * a[2]} }

// plus gives a + kb.
func (a vec) plus(k float64, b vec) vec { return vec{a[0] + k*b[0], a[1] + k*b[1], a[2] + k*b[2]} }

func (a vec) cross(b vec) vec {
	return vec{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]}
}

func (a vec) unit() vec { return a.times(1 / math.Sqrt(a.dot(a))) }

// upper is the rows of an upper triangular R, which stands for the matrix RᵀR.
type upper [3]vec

// add updates R so that RᵀR grows by aaᵀ. Rotations keep the small eigenvalues,
// which forming RᵀR would lose.
func (r *upper) add(a vec) {
	for i := range r {
		if a[i] == 0 {
			continue
		}
		length := math.Sqrt(r[i][i]*r[i][i] + a[i]*a[i])
		cos, sin := r[i][i]/length, a[i]/length
		r[i], a = r[i].times(cos).plus(sin, a), a.times(cos).plus(-sin, r[i])
		a[i] = 0
	}
}

// mul gives Ra.
func (r *upper) mul(a vec) vec { return vec{r[0].dot(a), r[1].dot(a), r[2].dot(a)} }

// mulT gives Rᵀa.
func (r *upper) mulT(a vec) vec { return r[0].times(a[0]).plus(a[1], r[1]).plus(a[2], r[2]) }

// solve gives R⁻¹a.
func (r *upper) solve(a vec) vec {
	a[2] /= r[2][2]
	a[1] = (a[1] - r[1][2]*a[2]) / r[1][1]
	a[0] = (a[0] - r[0][1]*a[1] - r[0][2]*a[2]) / r[0][0]
	return a
}

// solveT gives R⁻ᵀa.
func (r *upper) solveT(a vec) vec {
	a[0] /= r[0][0]
	a[1] = (a[1] - r[0][1]*a[0]) / r[1][1]
	a[2] = (a[2] - r[0][2]*a[0] - r[1][2]*a[1]) / r[2][2]
	return a
}
