//go:build !amd64 || purego

package dense

const hasAssembly = false

func bestKernel() kernel { return portable }

// These stand in for the assembly routines, in branches that are never taken.

func multiplyAVX512(t *tile) { panic(errNoAssembly) }

func substituteAVX512(t *tile) { panic(errNoAssembly) }

func multiplyAVX2(t *tile) { panic(errNoAssembly) }

func substituteAVX2(t *tile) { panic(errNoAssembly) }

func dotAVX2(x, y *float64, n int) float64 { panic(errNoAssembly) }

func axpyAVX2(alpha float64, x, y *float64, n int) { panic(errNoAssembly) }

func dot4AVX2(a *float64, stride int, x *float64, n int, sums *[4]float64) { panic(errNoAssembly) }

func axpy4AVX2(a *float64, stride int, y *float64, n int, weights *[4]float64) { panic(errNoAssembly) }

func dotAxpy4AVX2(a *float64, stride int, x, y *float64, n int, weights, sums *[4]float64) {
	panic(errNoAssembly)
}

func transposeAVX2(dst *float64, dstStride int, src *float64, srcStride, rows, cols int) {
	panic(errNoAssembly)
}

func rotateAVX2(last *float64, rotations *rotation, n int) { panic(errNoAssembly) }

func combineAVX2(dst, base, m *float64, stride, cols int, v *Element, count int) {
	panic(errNoAssembly)
}

func sampleAVX512(sums, vectors *float64, entries *Entry, ends, targets *int32, count, lanes int) {
	panic(errNoAssembly)
}

func sampleAVX2(sums, vectors *float64, entries *Entry, ends, targets *int32, count, lanes int) {
	panic(errNoAssembly)
}

func scaleAVX2(alpha float64, x *float64, n int) { panic(errNoAssembly) }

func averageAVX2(rows, cols *float64, stride, n int) { panic(errNoAssembly) }

const errNoAssembly = "dense: no assembly in this build"
