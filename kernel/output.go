package kernel

import (
	"crypto/rand"
	"fmt"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/gosos-lab/gosos/internal/session"
)

// Clients spend far longer on a message than on its bytes, so printed text goes
// out in batches.
const (
	batchInterval = 50 * time.Millisecond
	batchBytes    = 1 << 20
	// batchRuns is how many changes between stdout and stderr a batch keeps in
	// order. Beyond it, only each stream's own order is kept.
	batchRuns = 32
)

// A cellOutput publishes what one cell produces, in the cell's order.
type cellOutput struct {
	publish     func(kind string, content object) (bytes int)
	progressID  string // of the display that holds the live line
	liveLine    string
	tokenBucket *tokenBucket // nil if the client takes text at any rate

	mu     sync.Mutex
	pace   pace
	runs   []run
	size   int
	timer  *time.Timer // set while text is waiting
	closed bool
}

// A run is text printed to one stream.
type run struct {
	stream string
	text   []byte
}

// output connects a session to c. The result's text is also kept in record.
func (c *cellOutput) output(count int, record *entry) session.Output {
	return session.Output{
		Medium:  session.Notebook,
		Columns: session.NotebookColumns,
		Stdout:  stream{c, "stdout"},
		Stderr:  stream{c, "stderr"},
		Result: func(d session.Display) {
			record.result = &d.Text
			content := describeDisplay(d)
			content["execution_count"] = count
			c.show("execute_result", content)
		},
		Display:  func(d session.Display) { c.show("display_data", describeDisplay(d)) },
		Progress: c.progress,
	}
}

func (c *cellOutput) show(kind string, content object) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.publishBatch()
	c.send(kind, content)
}

// send publishes a message, and holds up a cell that is too far ahead of its clients.
func (c *cellOutput) send(kind string, content object) {
	if bytes := c.publish(kind, content); !c.closed {
		time.Sleep(c.pace.pause(time.Now(), bytes))
	}
}

// progress keeps the live line in one display. The protocol cannot remove a
// display, so the line is emptied instead, and the cell's next solve reuses it.
func (c *cellOutput) progress(line string) {
	if line == c.liveLine {
		return
	}
	c.liveLine = line
	kind := "update_display_data"
	if c.progressID == "" {
		kind, c.progressID = "display_data", rand.Text()
	}
	content := describeDisplay(session.Display{Text: line})
	content["transient"] = object{"display_id": c.progressID}
	c.show(kind, content)
}

type stream struct {
	cell *cellOutput
	name string
}

func (s stream) Write(p []byte) (int, error) {
	c := s.cell
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.closed || len(p) == 0 {
		return len(p), nil
	}
	r := c.runFor(s.name)
	r.text = append(r.text, p...)
	if c.size += len(p); c.size >= batchBytes {
		c.publishBatch()
	} else if c.timer == nil {
		c.timer = time.AfterFunc(batchInterval, c.flush)
	}
	return len(p), nil
}

func (c *cellOutput) runFor(name string) *run {
	n := len(c.runs)
	switch {
	case n > 0 && c.runs[n-1].stream == name:
		return &c.runs[n-1]
	case n >= batchRuns:
		return &c.runs[n-2] // runs alternate between the two streams
	}
	c.runs = append(c.runs, run{stream: name})
	return &c.runs[n]
}

func (c *cellOutput) flush() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.publishBatch()
}

// close publishes the rest. Nothing follows it, so the reply comes after all output.
func (c *cellOutput) close() {
	c.progress("") // a solve that was abandoned has not removed its line
	c.mu.Lock()
	defer c.mu.Unlock()
	c.closed = true
	c.publishBatch()
}

// publishBatch sends the waiting text, but for a last character that is only
// partly written: JSON would turn each part into U+FFFD.
func (c *cellOutput) publishBatch() {
	if c.timer != nil {
		c.timer.Stop()
	}
	runs := c.runs
	c.runs, c.size, c.timer = nil, 0, nil
	for i, r := range runs {
		whole := len(r.text)
		if lastOfItsStream := i >= len(runs)-2; lastOfItsStream && !c.closed {
			whole = wholeCharacters(r.text)
		}
		c.sendText(r.stream, r.text[:whole])
		if whole < len(r.text) {
			c.runs = append(c.runs, run{r.stream, r.text[whole:]})
		}
	}
}

// sendText publishes printed text, in pieces if it must keep to a rate.
func (c *cellOutput) sendText(stream string, text []byte) {
	for len(text) > 0 {
		piece := text
		if c.tokenBucket != nil {
			if len(text) > pieceBytes {
				piece = text[:wholeCharacters(text[:pieceBytes])]
			}
			if !c.tokenBucket.await(len(marshal(string(piece)))) {
				c.send("stream", object{"name": "stderr", "text": fmt.Sprintf("\n[the interrupt discarded %d bytes of output]\n", len(text))})
				return
			}
		}
		c.send("stream", object{"name": stream, "text": string(piece)})
		text = text[len(piece):]
	}
}

// wholeCharacters returns the length of text without an unfinished last character.
func wholeCharacters(text []byte) int {
	for i := len(text) - 1; i >= max(0, len(text)-utf8.UTFMax); i-- {
		if utf8.RuneStart(text[i]) && !utf8.FullRune(text[i:]) {
			return i
		}
	}
	return len(text)
}
