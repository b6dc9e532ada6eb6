package sos

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/standard"
)

var (
	plainStyle = poly.Style{Digits: 6, MaxTerms: 24, MaxSide: 12}
	latexStyle = poly.Style{Notation: poly.LaTeX, Digits: 4, MaxTerms: 12, MaxSide: 12}
)

func choose(s poly.Style, plain, latex string) string { return problem.Choose(s, plain, latex) }

// firstFew writes the first items, and then a line that counts the others.
func firstFew[T any](items []T, most int, noun string, write func(k int, item T) string) (lines []string) {
	for k, item := range items[:min(len(items), most)] {
		lines = append(lines, write(k, item))
	}
	if more := len(items) - most; more > 0 {
		lines = append(lines, "and "+problem.Counted(more, "more "+noun))
	}
	return lines
}

// sidesText writes sides in order, with runs folded: "10, 4 (3 times), 1".
func sidesText(sides []int) string {
	const most, spelledOut = 10, 2
	var texts []string
	for i, j := 0, 0; i < len(sides); i = j {
		if len(texts) == most {
			return strings.Join(texts, ", ") + ", ..."
		}
		for j < len(sides) && sides[j] == sides[i] {
			j++
		}
		if j-i <= spelledOut {
			j, texts = i+1, append(texts, fmt.Sprint(sides[i]))
		} else {
			texts = append(texts, fmt.Sprintf("%d (%d times)", sides[i], j-i))
		}
	}
	return strings.Join(texts, ", ")
}

// table aligns cells in columns: the first to the left, and the others to the right.
func table(rows [][]string) string {
	var widths []int
	for _, row := range rows {
		for j, cell := range row {
			if j == len(widths) {
				widths = append(widths, 0)
			}
			widths[j] = max(widths[j], utf8.RuneCountInString(cell))
		}
	}
	lines := make([]string, len(rows))
	for i, row := range rows {
		lines[i] = fmt.Sprintf("%-*s", widths[0], row[0])
		for j, cell := range row[1:] {
			lines[i] += fmt.Sprintf("  %*s", widths[j+1], cell)
		}
	}
	return strings.Join(lines, "\n")
}

func largestFirst(sides []int) []int {
	return slices.SortedFunc(slices.Values(sides), func(a, b int) int { return b - a })
}

// repeatedText writes sides with their multiplicities: "4×1, 3×2".
func repeatedText(sides, multiplicities []int) string {
	const most = 16
	var texts []string
	for k, side := range sides[:min(len(sides), most)] {
		texts = append(texts, fmt.Sprintf("%d×%d", side, multiplicities[k]))
	}
	if len(sides) > most {
		texts = append(texts, "...")
	}
	return strings.Join(texts, ", ") + " (side × multiplicity)"
}

func pointText(x []float64) string {
	const most = 8
	var texts []string
	for _, v := range x[:min(len(x), most)] {
		texts = append(texts, fmt.Sprintf("%.7g", v))
	}
	return tuple(texts, len(x))
}

// tuple writes the first of count entries, in brackets unless there is one.
func tuple(texts []string, count int) string {
	if count > len(texts) {
		texts = append(texts, "...")
	}
	if count == 1 {
		return texts[0]
	}
	return "(" + strings.Join(texts, ", ") + ")"
}

func precisionText(digits int) string {
	if digits == standard.Double {
		return "float64"
	}
	return fmt.Sprintf("%d digits", digits)
}

// residualText does not spell out what is only rounding.
func residualText(r float64) string {
	if r < 1e-12 {
		return "below 1e-12"
	}
	return fmt.Sprintf("%.1e", r)
}
