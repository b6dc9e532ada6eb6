package kernel

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/gosos-lab/gosos/internal/session"
	"github.com/gosos-lab/gosos/kernel/internal/widget"
)

// maxPanels bounds what is kept for a client that does not name its cells, since
// the kernel cannot tell then that an edited cell has replaced its widgets.
const maxPanels = 200

// A panel is an interaction whose widgets are open.
type panel struct {
	*widget.Panel
	models map[string]*widget.Model
	cell   string // that made it: its id, or else its code
	draw   func(ctx context.Context, positions []int) session.Frame
	drawn  []int           // the positions of the frame that is shown
	moves  map[string]move // the newest of each model, until it has been answered
}

// A move is a front end's change to a control.
type move struct {
	request *message
	state   widget.State
}

func (p *panel) move(m *message, model *widget.Model, change map[string]json.RawMessage) {
	if state := p.Move(model, change); state != nil {
		p.moves[model.ID] = move{m, state}
	}
}

// openPanel shows an interaction in the output of a cell.
func (k *kernel) openPanel(m *message, cell string, out *cellOutput, in session.Interaction) {
	if len(k.panels) == maxPanels {
		oldest := k.panels[0]
		k.closePanels(m, func(p *panel) bool { return p == oldest })
	}
	p := &panel{Panel: widget.NewPanel(in), models: map[string]*widget.Model{}, cell: cell, draw: in.Draw, moves: map[string]move{}}
	p.drawn = slices.Clone(p.Positions)
	k.panels = append(k.panels, p)
	for _, model := range p.Models {
		p.models[model.ID] = model
		k.openComm(m, model)
	}
	out.show("display_data", object{"data": p.View(), "metadata": object{}})
	out.show("display_data", describeDisplay(p.Still(in.First)))
}

func (k *kernel) closePanels(parent *message, which func(*panel) bool) {
	k.panels = slices.DeleteFunc(k.panels, func(p *panel) bool {
		if !which(p) {
			return false
		}
		for _, model := range slices.Backward(p.Models) {
			k.closeComm(parent, model.ID)
		}
		return true
	})
}

// inBurst reports whether the next request is a comm message, and so may be a newer position.
func (k *kernel) inBurst() bool {
	next := k.queue.peek()
	return next != nil && next.kind == "comm_msg" && len(k.coalesced) < maxAhead
}

// coalesce obeys a comm message in the middle of a burst, and reports whether it has.
// It draws nothing and sends no status yet: a client would have to read thousands of
// those before it came to the frame that it is waiting for.
func (k *kernel) coalesce(ctx context.Context, m *message) bool {
	if m.kind != "comm_msg" || !k.inBurst() {
		return false
	}
	if _, err := recovering(ctx, m, func(context.Context, *message) (object, error) { return k.answerComm(m) }); err != nil {
		k.log.Printf("refused %q: %v", m.kind, err)
	}
	k.coalesced = append(k.coalesced, m)
	return true
}

// acknowledge sends the statuses that a burst is owed, once it is over. A front end
// holds back its next move until it has them.
func (k *kernel) acknowledge() {
	if k.inBurst() {
		return
	}
	for _, m := range k.coalesced {
		k.publishStatus(m, "busy")
		k.publishStatus(m, "idle")
	}
	k.coalesced = nil
}

// redraw draws the panels whose controls have moved.
func (k *kernel) redraw(ctx context.Context, m *message) {
	for _, p := range k.panels {
		for id, move := range p.moves {
			k.sendComm(move.request, id, object{"method": "echo_update", "state": move.state}) // for other front ends
		}
		clear(p.moves)
		if slices.Equal(p.drawn, p.Positions) {
			continue
		}
		copy(p.drawn, p.Positions)
		k.queue.fillDuring(func() {
			output, change := p.Show(p.draw(ctx, p.drawn))
			k.sendComm(m, output.ID, object{"method": "update", "state": change})
		})
	}
}
