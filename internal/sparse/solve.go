package sparse

import "github.com/gosos-lab/gosos/internal/dense"

// narrow is the width up to which a panel is solved by plain loops.
const narrow = 3

// Solve sets x = A⁻¹x, after a successful Factorize.
func (f *Factor) Solve(x []float64) {
	f.permuted = f.permute(f.permuted, x)
	y := f.permuted
	for k := range int32(len(f.supernodes)) {
		f.forward(k, y)
	}
	for i, sign := range f.signs {
		y[i] *= sign
	}
	for k := int32(len(f.supernodes)) - 1; k >= 0; k-- {
		f.backward(k, y)
	}
	for k, v := range y {
		x[f.order[k]] = v
	}
}

// forward is the step of y = L⁻¹y for one panel.
func (f *Factor) forward(k int32, y []float64) {
	width, l, rows := int(f.supernodes[k].width), f.l[f.offset[k]:], f.rows.at(int(k))
	if width <= narrow {
		for j, column := range rows[:width] {
			v := y[column] / l[j*width+j]
			y[column] = v
			for i := j + 1; i < len(rows); i++ {
				y[rows[i]] -= l[i*width+j] * v
			}
		}
		return
	}
	own, below := f.supernodes[k].of(y), rows[width:]
	dense.Trsv(dense.NoTrans, dense.Wrap(width, width, l), own)
	dense.Gemv(dense.NoTrans, 1, dense.Wrap(len(below), width, l[width*width:]), own, 0, f.gathered)
	for i, row := range below {
		y[row] -= f.gathered[i]
	}
}

// backward is the step of y = L⁻ᵀy for one panel.
func (f *Factor) backward(k int32, y []float64) {
	width, l, rows := int(f.supernodes[k].width), f.l[f.offset[k]:], f.rows.at(int(k))
	if width <= narrow {
		for j := width - 1; j >= 0; j-- {
			v := y[rows[j]]
			for i := j + 1; i < len(rows); i++ {
				v -= l[i*width+j] * y[rows[i]]
			}
			y[rows[j]] = v / l[j*width+j]
		}
		return
	}
	own, below := f.supernodes[k].of(y), rows[width:]
	for i, row := range below {
		f.gathered[i] = y[row]
	}
	dense.Gemv(dense.Trans, -1, dense.Wrap(len(below), width, l[width*width:]), f.gathered, 1, own)
	dense.Trsv(dense.Trans, dense.Wrap(width, width, l), own)
}
