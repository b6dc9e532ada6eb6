package vocab

import (
	"fmt"
	"strings"

	"github.com/gosos-lab/gosos/internal/session"
)

// Display lays out the documentation, for help and for inspection alike.
func (d Doc) Display() session.Display {
	example := "    " + strings.ReplaceAll(d.Example, "\n", "\n    ")
	return session.Display{
		Text:     fmt.Sprintf("%s\n\n%s\n\nExample:\n%s", d.Signature, d.Text, example),
		Markdown: fmt.Sprintf("```text\n%s\n```\n\n%s\n\n```go\n%s\n```\n", d.Signature, d.Text, d.Example),
	}
}
