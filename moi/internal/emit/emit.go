// Package emit holds what the writers of model files share: buffered text, and
// functions in which no term is repeated.
package emit

import (
	"bufio"
	"io"
	"math"
	"strconv"
)

// A Writer writes lines of fields. After an error it writes nothing, and Flush
// reports that error.
type Writer struct {
	*bufio.Writer
	line []byte
}

// NewWriter writes to w.
func NewWriter(w io.Writer) *Writer { return &Writer{Writer: bufio.NewWriterSize(w, 1<<16)} }

// Line writes the fields with a space between them.
func (w *Writer) Line(fields ...string) {
	for i, field := range fields {
		if i > 0 {
			w.WriteByte(' ')
		}
		w.WriteString(field)
	}
	w.WriteByte('\n')
}

// Ints writes a line of whole numbers.
func (w *Writer) Ints(numbers ...int) {
	w.start(numbers)
	w.line[len(w.line)-1] = '\n'
	w.Write(w.line)
}

// Entry writes a line of indexes, followed by a value.
func (w *Writer) Entry(value float64, indexes ...int) {
	w.start(indexes)
	w.line = append(appendNumber(w.line, value), '\n')
	w.Write(w.line)
}

func (w *Writer) start(numbers []int) {
	w.line = w.line[:0]
	for _, n := range numbers {
		w.line = append(strconv.AppendInt(w.line, int64(n), 10), ' ')
	}
}

// Number gives x in the fewest digits that read back exactly.
func Number(x float64) string { return string(appendNumber(nil, x)) }

func appendNumber(b []byte, x float64) []byte {
	if a := math.Abs(x); a == 0 {
		return append(b, '0')
	} else if 1e-4 <= a && a < 1e12 {
		return strconv.AppendFloat(b, x, 'f', -1, 64)
	}
	return strconv.AppendFloat(b, x, 'e', -1, 64)
}

// Position is the inverse of moi.TriangleIndex, with i ≤ j.
func Position(index int) (i, j int) {
	j = int((math.Sqrt(8*float64(index)+1) - 1) / 2)
	return index - j*(j+1)/2, j
}
