// Package kernel serves a session to Jupyter, by version 5.3 of its messaging
// protocol. It knows nothing about what the cells mean. [Serve] carries the
// messages over ZeroMQ, and inside a browser they are relayed as JSON.
//
// # Lifecycle
//
// There is one stop signal, the context made by [Serve]. A shutdown request and
// the caller's context both end it; that interrupts the running cell and ends
// the two loops. Serve waits for them, lets the sockets write what is queued, and
// closes them.
//
// Serve owns the five sockets: it alone opens and closes them. Within a socket,
// each connection has one goroutine that reads and one that writes. Everything
// else only adds to a connection's queue, so no client can hold up the kernel.
// Readers check signatures and pass on what is authentic:
//
//   - shell requests to the shell loop, which alone touches the session, the
//     history, the widgets and the execution count;
//   - control requests to the control loop, which never waits for a cell;
//   - stdin replies to the cell that is asking;
//   - heartbeats straight back.
package kernel

import (
	"context"
	"io"
	"log"
	"os"
	"sync"
	"time"

	"github.com/gosos-lab/gosos/internal/session"
)

// stopGrace is how long a stopping kernel waits for its cell to end, and then
// again for its clients to take their last messages.
const stopGrace = time.Second

// Options are the optional settings of a kernel.
type Options struct {
	// Version is the version of gosos that clients are told.
	Version string
	// Interrupts delivers signals that interrupt the running cell.
	Interrupts <-chan os.Signal
	// Log receives a line for each message that is refused.
	Log io.Writer
}

type kernel struct {
	version string
	codec   *codec
	log     *log.Logger
	stop    context.CancelFunc
	inPage  bool // the client is the page that the kernel runs in

	shell, control, stdin *inbox
	iopub                 func(frames [][]byte)

	// Only the shell loop uses these.
	session   session.Session
	queue     queue
	history   history
	count     int        // of the executions that were stored
	panels    []*panel   // oldest first
	coalesced []*message // comm messages that have been obeyed, and still need their statuses

	mu         sync.Mutex
	cancelCell context.CancelFunc // of the latest cell
}

// An inbox is one of the channels on which clients write to the kernel.
type inbox struct {
	messages chan *message // authentic ones
	// send queues a message for a client, and reports whether that one is connected.
	send func(to string, frames [][]byte) bool
}

// newKernel gives a kernel with no channels yet, and its stop signal.
func newKernel(ctx context.Context, c *codec, s session.Session, opts Options) (*kernel, context.Context) {
	if opts.Log == nil {
		opts.Log = io.Discard
	}
	ctx, stop := context.WithCancel(ctx)
	return &kernel{
		version: opts.Version, codec: c, log: log.New(opts.Log, "gosos kernel: ", 0),
		stop: stop, session: s, cancelCell: func() {},
	}, ctx
}

// deliver passes a client's message on to a loop, if it is authentic.
func (k *kernel) deliver(ctx context.Context, to *inbox, ch channel, from string, frames [][]byte) {
	m, err := k.codec.decode(from, frames)
	if err != nil {
		k.log.Printf("ignored a message on the %s channel: %v", ch, err)
		return
	}
	select {
	case to.messages <- m:
	case <-ctx.Done():
	}
}

// run answers messages until the stop signal.
func (k *kernel) run(ctx context.Context, interrupts <-chan os.Signal) {
	k.queue.arriving = k.shell.messages
	k.publishStatus(nil, "starting")
	shellDone := make(chan struct{})
	go func() {
		defer close(shellDone)
		k.shellLoop(ctx)
	}()
	k.controlLoop(ctx, interrupts)
	select {
	case <-shellDone:
	case <-time.After(stopGrace): // the cell is stuck in a call that cannot be interrupted
	}
}

func (k *kernel) shellLoop(ctx context.Context) {
	for ctx.Err() == nil {
		if m := k.queue.next(ctx); m != nil && !k.coalesce(ctx, m) {
			k.handle(k.nextCellContext(ctx), k.shell, m, k.answerShell)
		}
	}
}

func (k *kernel) controlLoop(ctx context.Context, interrupts <-chan os.Signal) {
	for {
		select {
		case m := <-k.control.messages:
			k.handle(ctx, k.control, m, k.answerControl)
		case <-interrupts:
			k.interrupt()
		case <-ctx.Done():
			return
		}
	}
}

// nextCellContext returns the context that interrupts cancel from now on. It is
// made before the kernel says that it is busy, so that no interrupt falls between.
func (k *kernel) nextCellContext(ctx context.Context) context.Context {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.cancelCell()
	ctx, k.cancelCell = context.WithCancel(ctx)
	return ctx
}

func (k *kernel) interrupt() {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.cancelCell()
}

// publish sends a message to every subscriber, and gives the size of its content.
func (k *kernel) publish(parent *message, kind string, content any) (bytes int) {
	frames, _ := k.codec.encode([][]byte{[]byte(kind)}, parent, kind, object{}, content)
	k.iopub(frames)
	return len(frames[len(frames)-1])
}

func (k *kernel) publishStatus(parent *message, state string) {
	k.publish(parent, "status", object{"execution_state": state})
}
