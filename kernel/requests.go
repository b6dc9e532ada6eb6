package kernel

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"unicode/utf8"

	"github.com/gosos-lab/gosos/internal/mimebundle"
	"github.com/gosos-lab/gosos/internal/session"
)

// An object is the content of an outgoing message.
type object map[string]any

// An answerer returns the content of the reply to m, or nil if it has none.
// The status is "ok" unless the content says otherwise.
type answerer func(ctx context.Context, m *message) (object, error)

var errUnsupported = errors.New("this channel has no such request")

// handle answers one message, between a busy and an idle status.
func (k *kernel) handle(ctx context.Context, in *inbox, m *message, answer answerer) {
	k.publishStatus(m, "busy")
	defer k.publishStatus(m, "idle")
	reply, err := recovering(ctx, m, answer)
	if err != nil {
		k.log.Printf("refused %.40q: %v", m.kind, err)
		reply = failed(err)
	}
	name, isRequest := strings.CutSuffix(m.kind, "_request")
	if reply == nil || !isRequest {
		return
	}
	if reply["status"] == nil {
		reply["status"] = "ok"
	}
	if name == "execute" && in == k.shell && !m.aborted { // a front end would show the count beside a cell that did not run
		reply["execution_count"] = k.count
	}
	frames, _ := k.codec.encode(m.route, m, name+"_reply", object{}, reply)
	in.send(m.from, frames)
}

// recovering keeps a fault in answering one request from costing the user's work.
func recovering(ctx context.Context, m *message, answer answerer) (reply object, err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("internal error: %v", r)
		}
	}()
	return answer(ctx, m)
}

func describeFailure(err error) object {
	f := mimebundle.FailureOf(err)
	return object{"ename": f.Name, "evalue": f.Value, "traceback": f.Traceback}
}

func failed(err error) object {
	reply := describeFailure(err)
	reply["status"] = "error"
	return reply
}

func describeDisplay(d session.Display) object {
	b := mimebundle.Of(d)
	return object{"data": b.Data, "metadata": b.Metadata}
}

func (k *kernel) answerShell(ctx context.Context, m *message) (object, error) {
	switch m.kind {
	case "execute_request":
		return k.execute(ctx, m)
	case "complete_request":
		return k.complete(m)
	case "inspect_request":
		return k.inspect(m)
	case "is_complete_request":
		return k.isComplete(m)
	case "history_request":
		return k.history.answer(m)
	case "comm_info_request", "comm_open", "comm_close":
		return k.answerComm(m)
	case "comm_msg":
		defer k.acknowledge()
		defer k.redraw(ctx, m)
		return k.answerComm(m)
	}
	return k.answerControl(ctx, m) // older clients send these on the shell channel
}

func (k *kernel) answerControl(_ context.Context, m *message) (object, error) {
	switch m.kind {
	case "kernel_info_request":
		return k.info(), nil
	case "interrupt_request":
		k.interrupt()
		return object{}, nil
	case "shutdown_request":
		var req struct{ Restart bool }
		if err := m.parse(&req); err != nil {
			return nil, err
		}
		k.stop() // Serve waits for this loop, so the reply still goes out
		k.publish(m, "shutdown_reply", object{"status": "ok", "restart": req.Restart})
		return object{"restart": req.Restart}, nil
	}
	return nil, errUnsupported
}

func (k *kernel) info() object {
	language := mimebundle.Language()
	language.Version = strings.TrimPrefix(runtime.Version(), "go")
	return object{
		"protocol_version":       protocolVersion,
		"implementation":         "gosos",
		"implementation_version": k.version,
		"language_info":          language,
		"banner":                 "gosos " + k.version + ": sum-of-squares optimisation in Go. help() lists the helpers.",
		"help_links":             []object{{"text": "The Go language", "url": "https://go.dev/ref/spec"}},
		"debugger":               false,
	}
}

// parseCursor reads a request's code and cursor. The protocol counts code
// points, and a session counts bytes.
func parseCursor(m *message) (code string, offset int, err error) {
	var req struct {
		Code   string
		Cursor *int `json:"cursor_pos"`
	}
	if err := m.parse(&req); err != nil {
		return "", 0, err
	}
	if req.Cursor != nil {
		points := 0
		for offset := range req.Code {
			if points >= *req.Cursor {
				return req.Code, offset, nil
			}
			points++
		}
	}
	return req.Code, len(req.Code), nil
}

func (k *kernel) complete(m *message) (object, error) {
	code, cursor, err := parseCursor(m)
	if err != nil {
		return nil, err
	}
	matches, start, end := k.session.Complete(code, cursor)
	return object{
		"matches":      append([]string{}, matches...),
		"cursor_start": utf8.RuneCountInString(code[:start]),
		"cursor_end":   utf8.RuneCountInString(code[:end]),
		"metadata":     object{},
	}, nil
}

func (k *kernel) inspect(m *message) (object, error) {
	code, cursor, err := parseCursor(m)
	if err != nil {
		return nil, err
	}
	doc, found := k.session.Inspect(code, cursor)
	if !found {
		return object{"found": false, "data": object{}, "metadata": object{}}, nil
	}
	reply := describeDisplay(doc)
	reply["found"] = true
	return reply, nil
}

func (k *kernel) isComplete(m *message) (object, error) {
	var req struct{ Code string }
	if err := m.parse(&req); err != nil {
		return nil, err
	}
	state, indent := k.session.Readiness(req.Code)
	if state == session.Incomplete {
		return object{"status": state, "indent": indent}, nil
	}
	return object{"status": state}, nil
}
