// Package socket is the listening side of the three ZeroMQ patterns that a
// Jupyter kernel needs: a router, a publisher and an echo.
//
// zmq4 speaks the wire protocol (ZMTP 3.0) on each connection. Its own sockets
// are not used, because they shake hands and write on one goroutine for all
// peers, so that one silent or stalled peer holds up the rest, and because they
// allocate whatever size a peer announces. Here each connection has one
// goroutine that reads and one that writes, and sending never blocks.
package socket

import (
	"errors"
	"fmt"
	"maps"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

const (
	handshakeTimeout = 30 * time.Second
	acceptRetry      = 50 * time.Millisecond
)

// A peer is one connection that has shaken hands.
type peer struct {
	wire *wire
	conn *zmq4.Conn
	mu   sync.Mutex // keeps the frames of one message together
}

// send queues a message. A peer that is gone or too far behind misses it.
func (p *peer) send(frames [][]byte) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if err := p.conn.SendMsg(zmq4.NewMsgFrom(frames...)); err != nil {
		p.wire.Close()
	}
}

// receive calls handle on each message until the connection ends, and says why it did.
func (p *peer) receive(handle func(frames [][]byte)) error {
	for {
		msg, err := p.conn.RecvMsg()
		if err != nil {
			return err
		}
		handle(msg.Frames)
	}
}

// A server accepts connections and runs one pattern on each.
type server struct {
	listener net.Listener
	kind     zmq4.SocketType
	serve    func(*peer) error
	report   func(error)

	mu    sync.Mutex
	wires map[*wire]bool // nil once closed
}

func (s *server) start(l net.Listener, kind zmq4.SocketType, serve func(*peer) error, report func(error)) {
	s.listener, s.kind, s.serve, s.report = l, kind, serve, report
	s.wires = map[*wire]bool{}
	go s.accept()
}

func (s *server) accept() {
	for {
		conn, err := s.listener.Accept()
		switch {
		case errors.Is(err, net.ErrClosed):
			return
		case err != nil:
			time.Sleep(acceptRetry) // out of descriptors, which passes
		default:
			go s.run(newWire(conn))
		}
	}
}

func (s *server) run(w *wire) {
	defer w.Close()
	if !s.add(w) {
		return
	}
	defer s.remove(w)
	conn, err := handshake(w, s.kind)
	if err != nil {
		return // a port scan or a client that gave up
	}
	if err := s.serve(&peer{wire: w, conn: conn}); errors.Is(err, errTooLarge) {
		s.report(errTooLarge)
	}
}

func handshake(w *wire, kind zmq4.SocketType) (conn *zmq4.Conn, err error) {
	defer func() {
		// zmq4 indexes the peer's metadata without checking its lengths.
		if r := recover(); r != nil {
			err = fmt.Errorf("malformed handshake: %v", r)
		}
	}()
	limit := time.AfterFunc(handshakeTimeout, func() { w.Close() })
	defer limit.Stop()
	return zmq4.Open(w, null.Security(), kind, nil, true, nil)
}

func (s *server) add(w *wire) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.wires != nil {
		s.wires[w] = true
	}
	return s.wires != nil
}

func (s *server) remove(w *wire) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.wires, w)
}

// Close stops listening, lets each connection take what is queued for it until
// the deadline, and disconnects.
func (s *server) Close(deadline time.Time) {
	s.listener.Close()
	s.mu.Lock()
	wires := slices.Collect(maps.Keys(s.wires))
	s.wires = nil
	s.mu.Unlock()
	var draining sync.WaitGroup
	for _, w := range wires {
		draining.Go(func() { w.drain(deadline) })
	}
	draining.Wait()
}

// An Echo returns each message to its sender.
type Echo struct{ server }

// NewEcho serves l. Peers that break a limit are passed to report.
func NewEcho(l net.Listener, report func(error)) *Echo {
	e := new(Echo)
	e.start(l, zmq4.Rep, func(p *peer) error { return p.receive(p.send) }, report)
	return e
}
