package kernel

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/gosos-lab/gosos/internal/session"
)

// An envelope is a message as one JSON object, the form that it has between
// Jupyter's server and a browser.
type envelope struct {
	Channel  string          `json:"channel"`
	Header   json.RawMessage `json:"header"`
	Parent   json.RawMessage `json:"parent_header"`
	Metadata json.RawMessage `json:"metadata"`
	Content  json.RawMessage `json:"content"`
}

// relay runs a kernel on s for one client, until that shuts it down, in is closed or
// ctx ends. A message is a JSON object with the members channel, header, parent_header,
// metadata and content. Nothing is signed. Several goroutines may call out at once.
//
// The client is taken to be a page that has no other copy of the notebook, so a cell may
// show only as much as a page can hold.
func relay(ctx context.Context, in <-chan []byte, out func([]byte), s session.Session, opts Options) {
	unsigned, _ := newCodec(Connection{}) // the default scheme is supported
	k, ctx := newKernel(ctx, unsigned, s, opts)
	defer k.stop()
	k.inPage = true

	send := func(ch channel, frames [][]byte) {
		parts := frames[len(frames)-signedFrames:]
		out(fmt.Appendf(nil, `{"channel":"%s","header":%s,"parent_header":%s,"metadata":%s,"content":%s}`, ch, parts[0], parts[1], parts[2], parts[3]))
	}
	inboxes := map[channel]*inbox{}
	open := func(ch channel) *inbox {
		// The channels share one line, where an interrupt must not wait behind queued cells.
		inboxes[ch] = &inbox{make(chan *message, maxAhead), func(_ string, frames [][]byte) bool {
			send(ch, frames)
			return true
		}}
		return inboxes[ch]
	}
	k.control, k.shell, k.stdin = open(controlChannel), open(shellChannel), open(stdinChannel)
	k.iopub = func(frames [][]byte) { send(iopubChannel, frames) }

	go func() {
		defer k.stop()
		for {
			select {
			case text, more := <-in:
				if !more {
					return
				}
				k.route(ctx, inboxes, text)
			case <-ctx.Done():
				return
			}
		}
	}()
	k.run(ctx, opts.Interrupts)
}

// route delivers an envelope to the inbox that it names.
func (k *kernel) route(ctx context.Context, inboxes map[channel]*inbox, text []byte) {
	var e envelope
	if err := json.Unmarshal(text, &e); err != nil {
		k.log.Printf("ignored a malformed message: %v", err)
		return
	}
	for ch, in := range inboxes {
		if ch.String() == e.Channel {
			k.deliver(ctx, in, ch, "", [][]byte{[]byte(delimiter), nil, e.Header, e.Parent, e.Metadata, e.Content})
			return
		}
	}
	k.log.Printf("ignored a message on the unknown channel %.40q", e.Channel)
}
