package kernel

import (
	"cmp"
	"context"
	"errors"
	"io"
	"maps"
	"os"
	"slices"

	"github.com/gosos-lab/gosos/internal/session"
)

type executeRequest struct {
	Code         *string           `json:"code"`
	Silent       bool              `json:"silent"`
	StoreHistory bool              `json:"store_history"`
	Expressions  map[string]string `json:"user_expressions"`
	AllowStdin   bool              `json:"allow_stdin"`
	StopOnError  bool              `json:"stop_on_error"`
}

func (k *kernel) execute(ctx context.Context, m *message) (object, error) {
	if m.aborted {
		return object{"status": "aborted"}, nil
	}
	req := executeRequest{StoreHistory: true, StopOnError: true}
	err := m.parse(&req)
	if err == nil && req.Code == nil {
		err = errors.New("malformed execute_request: it has no code")
	}
	if err == nil {
		err = k.runCell(ctx, m, req)
	}
	if err == nil {
		return object{"payload": []object{}, "user_expressions": k.evaluate(ctx, req.Expressions)}, nil
	}
	if !req.Silent {
		if req.StopOnError {
			k.queue.abortWaiting()
		}
		k.publish(m, "error", describeFailure(err))
	}
	return failed(err), nil
}

func (k *kernel) runCell(ctx context.Context, m *message, req executeRequest) error {
	cell := &cellOutput{publish: func(kind string, content object) int { return k.publish(m, kind, content) }}
	if !k.inPage && (m.cellID != "" || os.Getenv("JPY_SESSION_NAME") != "") { // only what runs on Jupyter's server sets these
		cell.tokenBucket = &tokenBucket{stop: ctx.Done()}
	}
	defer cell.close()
	out := mute(session.Plain)
	if !req.Silent {
		record := new(entry)
		if req.StoreHistory {
			k.count++
			record = k.history.add(k.count, *req.Code)
		}
		k.publish(m, "execute_input", object{"code": *req.Code, "execution_count": k.count})
		identity := cmp.Or(m.cellID, *req.Code)
		k.closePanels(m, func(p *panel) bool { return p.cell == identity || slices.Contains(m.deletedCells, p.cell) })
		out = cell.output(k.count, record)
		out.Interact = func(in session.Interaction) { k.openPanel(m, identity, cell, in) }
		if k.inPage {
			out = withQuota(out)
		}
	}
	if req.AllowStdin {
		out.Input = func(ctx context.Context, prompt string) (string, error) {
			cell.flush()
			return k.ask(ctx, m, prompt)
		}
	}
	return k.session.Execute(ctx, *req.Code, out)
}

func mute(medium session.Medium) session.Output {
	return session.Output{Medium: medium, Stdout: io.Discard, Stderr: io.Discard}
}

// evaluate gives the value of each user expression, or its error.
func (k *kernel) evaluate(ctx context.Context, expressions map[string]string) object {
	values := object{}
	for _, name := range slices.Sorted(maps.Keys(expressions)) {
		var shown session.Display
		out := mute(session.Notebook)
		out.Result = func(d session.Display) { shown = d }
		if err := k.session.Execute(ctx, expressions[name], out); err != nil {
			values[name] = failed(err)
			continue
		}
		value := describeDisplay(shown)
		value["status"] = "ok"
		values[name] = value
	}
	return values
}
