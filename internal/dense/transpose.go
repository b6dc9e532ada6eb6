package dense

// transposeBlock is the side of the blocks in which matrices are transposed:
// two of them fit in the first-level cache.
const transposeBlock = 32

// TransposeFrom sets m to aᵀ.
func (m Matrix) TransposeFrom(a Matrix) {
	if m.Rows != a.Cols || m.Cols != a.Rows {
		panic(errShape)
	}
	for i := 0; i < a.Rows; i += transposeBlock {
		for j := 0; j < a.Cols; j += transposeBlock {
			transpose(m.Data[j*m.Stride+i:], m.Stride, a.Data[i*a.Stride+j:], a.Stride,
				min(transposeBlock, a.Rows-i), min(transposeBlock, a.Cols-j))
		}
	}
}

// transpose copies a non-empty block of src, rows by cols, to its transpose.
func transpose(dst []float64, dstStride int, src []float64, srcStride, rows, cols int) {
	_, _ = dst[(cols-1)*dstStride+rows-1], src[(rows-1)*srcStride+cols-1]
	if vectorised() && rows >= 4 && cols >= 4 {
		transposeAVX2(&dst[0], dstStride, &src[0], srcStride, rows, cols)
		return
	}
	for i := range rows {
		for j, v := range src[i*srcStride:][:cols] {
			dst[j*dstStride+i] = v
		}
	}
}

// MirrorLower copies the lower triangle of a square matrix onto the upper.
func (m Matrix) MirrorLower() { transposeLower(m, m) }

// transposeLower sets the upper triangle of dst to the transposed lower
// triangle of src.
func transposeLower(dst, src Matrix) {
	n := src.Rows
	for i := 0; i < n; i += lineWords {
		rows := min(lineWords, n-i)
		if i > 0 {
			transpose(dst.Data[i:], dst.Stride, src.Data[i*src.Stride:], src.Stride, rows, i)
		}
		for r := i; r < i+rows; r++ {
			for j, v := range src.Data[r*src.Stride:][i : r+1] {
				dst.Data[(i+j)*dst.Stride+r] = v
			}
		}
	}
}

// transposeUpper sets the lower triangle of dst to the transposed upper
// triangle of src.
func transposeUpper(dst, src Matrix) {
	n := src.Rows
	for i := 0; i < n; i += lineWords {
		rows := min(lineWords, n-i)
		if i > 0 {
			transpose(dst.Data[i*dst.Stride:], dst.Stride, src.Data[i:], src.Stride, i, rows)
		}
		for r := i; r < i+rows; r++ {
			row := dst.Data[r*dst.Stride:][i : r+1]
			for j := range row {
				row[j] = src.Data[(i+j)*src.Stride+r]
			}
		}
	}
}

// Symmetrize sets a square matrix m to (m + mᵀ)/2.
func (m Matrix) Symmetrize() {
	for i0 := 0; i0 < m.Rows; i0 += transposeBlock {
		for j0 := 0; j0 <= i0; j0 += transposeBlock {
			for i := i0; i < min(i0+transposeBlock, m.Rows); i++ {
				row := m.Data[i*m.Stride:][j0:min(j0+transposeBlock, i)]
				across := j0*m.Stride + i
				for j, v := range row {
					mean := (v + m.Data[across]) / 2
					row[j], m.Data[across] = mean, mean
					across += m.Stride
				}
			}
		}
	}
}

// copyLower copies the lower triangle of src to that of dst.
func copyLower(dst, src Matrix) {
	for i := range src.Rows {
		copy(dst.Data[i*dst.Stride:][:i+1], src.Data[i*src.Stride:])
	}
}
