package render

import (
	"html"
	"strings"
	"unicode/utf8"

	"github.com/gosos-lab/gosos/internal/session"
)

// textWidth is how many characters fit on a line of a notebook's output.
const textWidth = 86

// prose shows a report. A notebook breaks long lines in the middle of a word, so it
// is given a form in which they are already wrapped.
func (r renderer) prose(text string) session.Display {
	d := session.Display{Text: text}
	if wrapped := wrap(text); r.medium == session.Notebook && wrapped != text {
		d.HTML = preformatted(wrapped)
	}
	return d
}

func preformatted(text string) string { return "<pre>" + html.EscapeString(text) + "</pre>" }

// wrap breaks long lines at spaces, and indents what follows.
func wrap(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		indent := len(line) - len(strings.TrimLeft(line, " ")) + 2
		var b strings.Builder
		width := 0
		for k, word := range strings.Split(line, " ") {
			size := utf8.RuneCountInString(word)
			if width > indent && width+1+size > textWidth {
				b.WriteString("\n" + strings.Repeat(" ", indent))
				width = indent
			} else if k > 0 {
				b.WriteByte(' ')
				width++
			}
			b.WriteString(word)
			width += size
		}
		lines[i] = b.String()
	}
	return strings.Join(lines, "\n")
}
