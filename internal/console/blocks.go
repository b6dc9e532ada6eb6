package console

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"

	"github.com/gosos-lab/gosos/internal/session"
)

// blockPicture paints two pixels with each character, and writes the labels over them.
func blockPicture(img *image.NRGBA, labels []session.Label) string {
	deep := slices.Contains([]string{"truecolor", "24bit"}, os.Getenv("COLORTERM"))
	var lines []string
	for row, letters := range placeLabels(labels, img.Rect.Dx(), (img.Rect.Dy()+1)/2) {
		var line strings.Builder
		style := "0"
		for x, letter := range letters {
			glyph, front, back := blockCell(img.NRGBAAt(x, 2*row), img.NRGBAAt(x, 2*row+1), letter)
			if next := "0" + colourCode(38, front, deep) + colourCode(48, back, deep); next != style {
				style = next
				fmt.Fprintf(&line, "\x1b[%sm", style)
			}
			line.WriteRune(glyph)
		}
		if style != "0" {
			line.WriteString("\x1b[0m")
		}
		lines = append(lines, strings.TrimRight(line.String(), " "))
	}
	return strings.Trim(strings.Join(lines, "\n"), "\n")
}

// blockCell chooses a character and its colours. A clear colour is the terminal's own.
func blockCell(upper, lower color.NRGBA, letter rune) (glyph rune, front, back color.NRGBA) {
	switch filled := upper.A > 0 && lower.A > 0; {
	case letter != 0 && filled && color.GrayModel.Convert(upper).(color.Gray).Y < 128:
		return letter, color.NRGBA{255, 255, 255, 255}, upper
	case letter != 0 && filled:
		return letter, color.NRGBA{A: 255}, upper
	case letter != 0:
		return letter, front, back
	case upper.A > 0:
		return '▀', upper, lower
	case lower.A > 0:
		return '▄', lower, upper
	}
	return ' ', front, back
}

// colourCode sets the foreground, 38, or the background, 48. Without 24 bits it takes
// the nearest of xterm's cube.
func colourCode(layer int, c color.NRGBA, deep bool) string {
	switch {
	case c.A == 0:
		return ""
	case deep:
		return fmt.Sprintf(";%d;2;%d;%d;%d", layer, c.R, c.G, c.B)
	case max(c.R, c.G, c.B)-min(c.R, c.G, c.B) < 16 && c.G > 8 && c.G < 240: // the ramp of greys is finer
		return fmt.Sprintf(";%d;5;%d", layer, 232+(int(c.G)-3)/10)
	}
	return fmt.Sprintf(";%d;5;%d", layer, session.XtermColour(c))
}

// placeLabels gives the letter in each cell, or 0. A label that would touch an earlier
// one is left out.
func placeLabels(labels []session.Label, columns, rows int) [][]rune {
	letters := make([][]rune, rows)
	for i := range letters {
		letters[i] = make([]rune, columns)
	}
	for _, l := range labels {
		text := []rune(strings.Map(func(r rune) rune {
			if !unicode.IsPrint(r) || runewidth.RuneWidth(r) != 1 {
				return '?'
			}
			return r
		}, l.Text))
		text = text[:min(len(text), columns)]
		left := min(max(int(math.Round(l.X*float64(columns)-l.Align*float64(len(text)))), 0), columns-len(text))
		row := min(max(int(l.Y*float64(rows)), 0), rows-1)
		if !slices.ContainsFunc(letters[row][max(left-1, 0):min(left+len(text)+1, columns)], func(r rune) bool { return r != 0 }) {
			copy(letters[row][left:], text)
		}
	}
	return letters
}
