package session

import "image/color"

// XtermColour gives the number of the nearest colour in xterm's cube of 6×6×6.
func XtermColour(c color.NRGBA) int {
	level := func(channel uint8) int { return max(0, (int(channel)-35)/40) }
	return 16 + 36*level(c.R) + 6*level(c.G) + level(c.B)
}
