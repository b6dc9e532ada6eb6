package kernel

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gosos-lab/gosos/internal/testkit/sessiontest"
)

func TestRelay(t *testing.T) {
	in, out, stopped := make(chan []byte), make(chan []byte, 10_000), make(chan struct{})
	var log strings.Builder
	go func() {
		defer close(stopped)
		relay(t.Context(), in, func(m []byte) { out <- m }, new(sessiontest.Fake), Options{Log: &log})
	}()
	send := func(channel, id, kind, content string) {
		in <- fmt.Appendf(nil, `{"channel":%q,"header":{"msg_id":%q,"msg_type":%q},"parent_header":{},"metadata":{},"content":%s}`, channel, id, kind, content)
	}
	// await skips to a message, given as channel, parent and type, whose content has some text.
	await := func(want, text string) {
		t.Helper()
		for {
			select {
			case data := <-out:
				var e envelope
				var own, parent header
				if json.Unmarshal(data, &e) != nil || json.Unmarshal(e.Header, &own) != nil || json.Unmarshal(e.Parent, &parent) != nil {
					t.Fatalf("malformed: %s", data)
				}
				if slices.Equal(strings.Fields(want), []string{e.Channel, parent.ID, own.Type}) && strings.Contains(string(e.Content), text) {
					return
				}
			case <-time.After(time.Minute):
				t.Fatalf("no %s with %s", want, text)
			}
		}
	}

	in <- []byte("{")
	send("iopub", "astray", "execute_request", `{"code":"crash"}`)
	send("shell", "a", "execute_request", `{"code":"ask name\nblock","allow_stdin":true}`)
	await("stdin a input_request", `"name"`)
	send("stdin", "b", "input_reply", `{"value":"Ada"}`)
	await("iopub a stream", "got Ada")
	for i := range 3 * queueLength {
		send("shell", fmt.Sprint(i), "execute_request", `{"code":"print late"}`)
	}
	send("control", "c", "interrupt_request", "{}")
	await("shell a execute_reply", "interrupted")
	await(fmt.Sprint("shell ", 3*queueLength-1, " execute_reply"), "aborted")
	send("shell", "d", "execute_request", `{"code":"count 100000\nresult 7"}`)
	await("iopub d stream", "the rest is not shown")
	await("iopub d execute_result", "7")
	close(in)
	<-stopped
	if text := log.String(); !strings.Contains(text, "malformed") || !strings.Contains(text, `unknown channel "iopub"`) {
		t.Errorf("the log is %q", text)
	}
}
