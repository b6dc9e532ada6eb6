// Package machine is the run-time support of lowered cells: calls, panics and
// deferred calls, goroutines, channels, maps, and stopping all of them.
//
// Code is stopped with runtime.Goexit, which no recover can catch and which
// leaves the interpreter intact.
package machine

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gosos-lab/gosos/internal/preempt"
)

// grace is how long a stopped cell is given to leave compiled code. After that
// it is abandoned, and ends as soon as it returns to the code of a cell.
const grace = 400 * time.Millisecond

// ErrInterrupted is the result of a run whose context was cancelled.
var ErrInterrupted = errors.New("interrupted")

// A Machine runs the code of one session.
type Machine struct {
	epoch      atomic.Pointer[epoch]
	depth      atomic.Int64 // calls in progress, on all goroutines
	goroutines atomic.Int64
	maps       sync.Mutex // an unguarded race on a map would end the process
	deferrers  deferrers
}

// An epoch lasts until the next stop, which ends all the code started in it.
type epoch struct {
	ctx    context.Context
	cancel context.CancelCauseFunc
	// flag holds an element once the epoch is over. Its length is the cheapest
	// test that interpreted code can make without a data race.
	flag     chan struct{}
	reported atomic.Bool
}

// New gives an idle machine.
func New() *Machine {
	headroom() // measured before any cell has run
	m := &Machine{}
	m.begin()
	return m
}

func (m *Machine) begin() {
	e := &epoch{flag: make(chan struct{}, 1)}
	e.ctx, e.cancel = context.WithCancelCause(context.Background())
	m.epoch.Store(e)
}

func (e *epoch) stop(cause error) {
	select {
	case e.flag <- struct{}{}:
		e.cancel(cause)
	default:
	}
}

func (e *epoch) check() {
	preempt.Point()
	if len(e.flag) != 0 {
		runtime.Goexit()
	}
}

// Context is cancelled when the running code is stopped.
func (m *Machine) Context() context.Context { return preempt.Context(m.epoch.Load().ctx) }

// Stop ends all running code. The run in progress fails with the cause.
func (m *Machine) Stop(cause error) { m.epoch.Load().stop(cause) }

// Resume lets code run again after a stop. It gives the cause of that stop if no
// run has reported it, as when a goroutine panics between two cells.
func (m *Machine) Resume() error {
	e := m.epoch.Load()
	if len(e.flag) == 0 {
		return nil
	}
	m.begin()
	if e.reported.Load() {
		return nil
	}
	<-e.ctx.Done()
	return context.Cause(e.ctx)
}

// Run calls f on a goroutine of its own and waits until it ends or is stopped.
// The error is ErrInterrupted, a *Panic, an Exit or another cause given to Stop.
func (m *Machine) Run(ctx context.Context, f func()) error {
	e := m.epoch.Load()
	done := make(chan *Panic, 1)
	go func() {
		var p *Panic
		defer func() { done <- p }()
		p = catch(f)
	}()
	defer m.watchMemory(e)()
	select {
	case p := <-done:
		if p != nil {
			return p
		}
		if len(e.flag) == 0 {
			return nil
		}
		return e.report()
	case <-ctx.Done():
		e.stop(ErrInterrupted)
	case <-e.ctx.Done():
	}
	select {
	case <-done:
	case <-time.After(grace):
	}
	return e.report()
}

func (e *epoch) report() error {
	<-e.ctx.Done()
	e.reported.Store(true)
	return context.Cause(e.ctx)
}

// Guard runs f as the body of a goroutine. As in Go, a panic that escapes ends
// everything that is running; here the session goes on.
func (m *Machine) Guard(f func()) {
	e := m.epoch.Load()
	defer m.goroutines.Add(-1)
	if m.goroutines.Add(1) > MaxGoroutines {
		e.stop(&Panic{Value: errGoroutines})
	} else if p := catch(f); p != nil {
		p.InGoroutine = true
		e.stop(p)
	}
}

// An Exit is a call of os.Exit with this status.
type Exit int

func (Exit) Error() string { return "exit" }

// Exit ends all running code, and the calling goroutine at once.
func (m *Machine) Exit(status int) {
	m.Stop(Exit(status))
	runtime.Goexit()
}

// Sleep is time.Sleep, ended by a stop.
func (m *Machine) Sleep(d time.Duration) {
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-timer.C:
	case <-m.Context().Done():
		runtime.Goexit()
	}
}
