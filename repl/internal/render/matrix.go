package render

import (
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"gonum.org/v1/gonum/mat"

	"github.com/gosos-lab/gosos/internal/session"
	"github.com/gosos-lab/gosos/repl/internal/figure"
)

const reset = "\x1b[0m"

// matrixOfNumbers writes a gonum matrix, with the middle of a large one left out.
func matrixOfNumbers(m mat.Matrix) string {
	if rows, cols := m.Dims(); rows == 0 || cols == 0 {
		return "[]"
	}
	return fmt.Sprintf("%.6g", mat.Formatted(m, mat.Excerpt(maxSide/2), mat.Squeeze()))
}

// colouredMatrix is a heat map for an 80-column terminal, in the colours of the
// figure. Up to a side of 12 it has its entries written in, and its columns labelled.
// In a large one each cell stands for the largest of the entries that it covers.
func colouredMatrix(m mat.Matrix, labels []string) string {
	const columns, numbered, longestLabel, mostCells = 79, 12, 12, 32
	n := len(labels)
	step := (n + mostCells - 1) / mostCells
	side := (n + step - 1) / step
	cells, largest := make([]float64, side*side), 0.0
	for i := range n {
		for j := range n {
			if v, cell := m.At(i, j), &cells[i/step*side+j/step]; math.Abs(v) > math.Abs(*cell) {
				*cell, largest = v, max(largest, math.Abs(v))
			}
		}
	}
	margin := 0
	for i := 0; i < n; i += step {
		margin = min(max(margin, utf8.RuneCountInString(labels[i])), longestLabel)
	}
	width := min(7, (columns-margin-1)/n-1)
	var b strings.Builder
	if n <= numbered {
		fmt.Fprintf(&b, "%*s ", margin, "")
		for _, label := range labels {
			fmt.Fprintf(&b, "%*.*s ", width, width, label)
		}
		b.WriteString("\n")
	}
	for i := range side {
		fmt.Fprintf(&b, "%*.*s ", margin, margin, labels[i*step])
		for _, v := range cells[i*side : (i+1)*side] {
			text := "  "
			if n <= numbered {
				text = fmt.Sprintf("%*s ", width, shortEntry(v, largest, width))
			}
			b.WriteString(paint(v/max(largest, math.SmallestNonzeroFloat64), text))
		}
		b.WriteString("\n")
	}
	fmt.Fprintf(&b, "%*s %s %s%s%s%s%s %s", margin, "", figure.Entry(-largest, largest),
		paint(-1, "  "), paint(-0.5, "  "), paint(0, " 0 "), paint(0.5, "  "), paint(1, "  "), figure.Entry(largest, largest))
	if step > 1 {
		fmt.Fprintf(&b, "   %d×%d, %d rows to a cell", n, n, step)
	}
	return b.String()
}

// shortEntry gives up digits, and then the zero before the point, to fit a width.
func shortEntry(v, largest float64, width int) string {
	text := figure.Entry(v, largest)
	for digits := 2; digits > 0 && utf8.RuneCountInString(text) > width; digits-- {
		text = strings.NewReplacer("-", "−", "e+0", "e", "e-0", "e−", "e+", "e").Replace(fmt.Sprintf("%.*g", digits, v))
		if utf8.RuneCountInString(text) > width {
			text = strings.Replace(text, "0.", ".", 1)
		}
	}
	return text
}

// paint uses the 256 colours that nearly every terminal has.
func paint(share float64, text string) string {
	const white, black = 231, 16
	fill, ink := figure.Signed(share)
	foreground := black
	if ink.R > math.MaxUint8/2 {
		foreground = white
	}
	return fmt.Sprintf("\x1b[48;5;%d;38;5;%dm%s%s", session.XtermColour(fill), foreground, text, reset)
}
