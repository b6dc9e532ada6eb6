package vocab

import (
	"fmt"
	"strings"

	"github.com/gosos-lab/gosos/internal/session"
)

// Display lays out the documentation, for help and for inspection alike.
func (d Doc) Display() session.Display {
	text, markdown := d.Signature, fmt.Sprintf("```text\n%s\n```\n", d.Signature)
	if d.Text != "" {
		text, markdown = text+"\n\n"+d.Text, markdown+"\n"+d.Text+"\n"
	}
	if d.Example != "" {
		text += "\n\nExample:\n    " + strings.ReplaceAll(d.Example, "\n", "\n    ")
		markdown += fmt.Sprintf("\n```go\n%s\n```\n", d.Example)
	}
	return session.Display{Text: text, Markdown: markdown}
}
