//go:build !purego

package dense

import "golang.org/x/sys/cpu"

const hasAssembly = true

// bestKernel honours GODEBUG=cpu.avx512f=off and cpu.avx2=off.
func bestKernel() kernel {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return portable
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW:
		return avx512
	}
	return avx2
}

//go:noescape
func multiplyAVX512(t *tile)

//go:noescape
func substituteAVX512(t *tile)

//go:noescape
func multiplyAVX2(t *tile)

//go:noescape
func substituteAVX2(t *tile)

//go:noescape
func dotAVX2(x, y *float64, n int) float64

//go:noescape
func axpyAVX2(alpha float64, x, y *float64, n int)

//go:noescape
func dot4AVX2(a *float64, stride int, x *float64, n int, sums *[4]float64)

//go:noescape
func axpy4AVX2(a *float64, stride int, y *float64, n int, weights *[4]float64)

//go:noescape
func dotAxpy4AVX2(a *float64, stride int, x, y *float64, n int, weights, sums *[4]float64)

//go:noescape
func transposeAVX2(dst *float64, dstStride int, src *float64, srcStride, rows, cols int)

//go:noescape
func rotateAVX2(last *float64, rotations *rotation, n int)

//go:noescape
func combineAVX2(dst, base, m *float64, stride, cols int, v *Element, count int)

//go:noescape
func sampleAVX512(sums, vectors *float64, entries *Entry, ends, targets *int32, count, lanes int)

//go:noescape
func sampleAVX2(sums, vectors *float64, entries *Entry, ends, targets *int32, count, lanes int)

//go:noescape
func scaleAVX2(alpha float64, x *float64, n int)

//go:noescape
func averageAVX2(rows, cols *float64, stride, n int)
