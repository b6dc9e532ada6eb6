package socket

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"net"
	"sync"
	"time"
)

const (
	// MaxMessage is the most bytes that a peer may send in one message. One
	// that announces more is disconnected.
	MaxMessage = 128 << 20
	// maxBacklog is the most bytes kept for a peer that is not reading.
	maxBacklog = 256 << 20
	// frameCost is charged for each frame, so that empty frames count too.
	frameCost = 64
)

// The framing of ZMTP 3.0, https://rfc.zeromq.org/spec/23/.
const (
	greetingSize = 64
	flagMore     = 1 << 0
	flagLong     = 1 << 1
	flagCommand  = 1 << 2
)

var (
	errTooLarge = fmt.Errorf("disconnected a client that sent a message of over %d MiB", MaxMessage>>20)
	errBacklog  = errors.New("the peer has stopped reading")
)

// A wire lies between zmq4 and the network. It vets each incoming frame's size
// before zmq4 allocates it, and queues outgoing bytes for its own writer.
type wire struct {
	net.Conn

	in      *bufio.Reader
	unread  int  // bytes of the vetted frame that zmq4 has yet to read
	charged int  // bytes of the current message
	ready   bool // the handshake's one command has been read

	mu      sync.Mutex
	wake    sync.Cond
	queue   []byte
	closing bool
	written chan struct{} // closed when the writer has ended
}

func newWire(conn net.Conn) *wire {
	w := &wire{Conn: conn, in: bufio.NewReader(conn), unread: greetingSize, written: make(chan struct{})}
	w.wake.L = &w.mu
	go w.writeQueue()
	return w
}

func (w *wire) Read(p []byte) (int, error) {
	for w.unread == 0 {
		if err := w.vetFrame(); err != nil {
			return 0, err
		}
	}
	n, err := w.in.Read(p[:min(len(p), w.unread)])
	w.unread -= n
	return n, err
}

// vetFrame admits the next frame. Commands after the handshake are skipped:
// ZMTP 3.0 has none, and zmq4 would answer a PING in the middle of another message.
func (w *wire) vetFrame() error {
	header, size, err := w.peekHeader()
	if err != nil {
		return err
	}
	if size > MaxMessage || w.charged+frameCost+int(size) > MaxMessage {
		return errTooLarge
	}
	flags, length := header[0], len(header)+int(size)
	if flags&flagCommand != 0 && w.ready {
		_, err := w.in.Discard(length)
		return err
	}
	w.unread, w.ready = length, true
	w.charged += frameCost + int(size)
	if flags&flagMore == 0 {
		w.charged = 0
	}
	return nil
}

func (w *wire) peekHeader() (header []byte, size uint64, err error) {
	if header, err = w.in.Peek(2); err != nil {
		return nil, 0, err
	}
	if header[0]&flagLong == 0 {
		return header, uint64(header[1]), nil
	}
	if header, err = w.in.Peek(9); err != nil {
		return nil, 0, err
	}
	return header, binary.BigEndian.Uint64(header[1:]), nil
}

// Write queues p and returns at once.
func (w *wire) Write(p []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	switch {
	case w.closing:
		return 0, net.ErrClosed
	case len(w.queue) > maxBacklog:
		return 0, errBacklog
	}
	w.queue = append(w.queue, p...)
	w.wake.Signal()
	return len(p), nil
}

func (w *wire) writeQueue() {
	defer close(w.written)
	for {
		w.mu.Lock()
		for len(w.queue) == 0 && !w.closing {
			w.wake.Wait()
		}
		batch := w.queue
		w.queue = nil
		w.mu.Unlock()
		if len(batch) == 0 {
			return
		}
		if _, err := w.Conn.Write(batch); err != nil {
			w.Close()
			return
		}
	}
}

func (w *wire) refuseWrites() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.closing = true
	w.wake.Signal()
}

// drain writes what is queued, giving up at the deadline, and closes.
func (w *wire) drain(deadline time.Time) {
	w.SetWriteDeadline(deadline)
	w.refuseWrites()
	<-w.written
	w.Close()
}

// Close disconnects at once.
func (w *wire) Close() error {
	w.refuseWrites()
	return w.Conn.Close()
}
