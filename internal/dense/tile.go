package dense

import "unsafe"

// kernel names an instruction set and the largest tile that fits its registers.
type kernel struct {
	name       string
	rows, cols int
}

var (
	portable = kernel{"portable", 4, 4}
	avx2     = kernel{"AVX2", 4, 12}
	avx512   = kernel{"AVX-512", 8, 24}

	active = bestKernel()
)

// vectorised reports whether the AVX2 vector routines may be called.
func vectorised() bool { return hasAssembly && active.cols >= avx2.cols }

// noDiagonal is the value of tile.diag that leaves every entry in.
const noDiagonal = 24

// tile holds the operands of the two micro-kernels. A(i, p) is at
// a[i*aRow+p*aStep], B(p, j) at b[p*bStep+j] and C(i, j) at c[i*cRow+j]. Free
// strides let small operands be used where they lie, transposed or not.
type tile struct {
	a, b, c                  *float64
	aRow, aStep, bStep, cRow int
	m, n, k                  int // all positive; m and n within the kernel's tile
	diag                     int // in (-m, noDiagonal]
	alpha, beta              float64
}

// multiply sets C = αAB + βC on the entries with j ≤ i+diag. The operations
// that make an entry do not depend on its place in the tile.
func (t *tile) multiply() {
	switch {
	case !vectorised():
		t.multiplyPortable()
	case active.cols == avx512.cols:
		multiplyAVX512(t)
	default:
		multiplyAVX2(t)
	}
}

// substitute sets C = A⁻¹C, for A lower triangular of side m.
func (t *tile) substitute() {
	switch {
	case !vectorised():
		t.substitutePortable()
	case active.cols == avx512.cols:
		substituteAVX512(t)
	default:
		substituteAVX2(t)
	}
}

func at(p *float64, i int) *float64 { return (*float64)(unsafe.Add(unsafe.Pointer(p), 8*i)) }

func (t *tile) multiplyPortable() {
	// A short tile repeats its last row and column, and does not store them.
	j1, j2, j3 := min(1, t.n-1), min(2, t.n-1), min(3, t.n-1)
	for i := 0; i < t.m; i += 2 {
		row0, row1 := at(t.a, i*t.aRow), at(t.a, min(i+1, t.m-1)*t.aRow)
		var s0, s1, s2, s3, u0, u1, u2, u3 float64
		for p := range t.k {
			a0, a1, b := *at(row0, p*t.aStep), *at(row1, p*t.aStep), at(t.b, p*t.bStep)
			s0, u0 = s0+a0**b, u0+a1**b
			s1, u1 = s1+a0**at(b, j1), u1+a1**at(b, j1)
			s2, u2 = s2+a0**at(b, j2), u2+a1**at(b, j2)
			s3, u3 = s3+a0**at(b, j3), u3+a1**at(b, j3)
		}
		t.storeRow(i, [4]float64{s0, s1, s2, s3})
		if i+1 < t.m {
			t.storeRow(i+1, [4]float64{u0, u1, u2, u3})
		}
	}
}

func (t *tile) storeRow(i int, sums [4]float64) {
	for j := range min(t.n, i+t.diag+1) {
		c := at(t.c, i*t.cRow+j)
		if t.beta == 0 {
			*c = t.alpha * sums[j]
		} else {
			*c = t.alpha*sums[j] + t.beta**c
		}
	}
}

func (t *tile) substitutePortable() {
	for i := range t.m {
		inverse := 1 / *at(t.a, i*(t.aRow+t.aStep))
		for j := range t.n {
			x := at(t.c, i*t.cRow+j)
			for p := range i {
				*x -= *at(t.a, i*t.aRow+p*t.aStep) * *at(t.c, p*t.cRow+j)
			}
			*x *= inverse
		}
	}
}
