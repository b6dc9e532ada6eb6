package kernel

import (
	"context"
	"time"
)

const (
	// queueQuiet is how long no request must arrive before a client is taken to
	// have sent all the cells that it queued behind one that failed.
	queueQuiet = 50 * time.Millisecond
	// queueWait bounds that wait for a client that never pauses.
	queueWait = 2 * time.Second
	// maxAhead is the most requests that are read ahead during a redraw.
	maxAhead = 1 << 16
)

// A queue is the shell's requests, in order. The shell loop can look ahead in it.
type queue struct {
	arriving <-chan *message
	ahead    []*message
}

// next waits for a request, and gives nil if ctx ends first.
func (q *queue) next(ctx context.Context) *message {
	if len(q.ahead) > 0 {
		m := q.ahead[0]
		q.ahead[0], q.ahead = nil, q.ahead[1:]
		return m
	}
	select {
	case m := <-q.arriving:
		return m
	case <-ctx.Done():
		return nil
	}
}

// peek gives the request that is next, if it has arrived.
func (q *queue) peek() *message {
	if len(q.ahead) == 0 {
		select {
		case m := <-q.arriving:
			q.ahead = append(q.ahead, m)
		default:
			return nil
		}
	}
	return q.ahead[0]
}

// fillDuring reads ahead while f runs. A burst of requests would otherwise wait in
// the network, where peek does not see it.
func (q *queue) fillDuring(f func()) {
	finished, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		for len(q.ahead) < maxAhead {
			select {
			case m := <-q.arriving:
				q.ahead = append(q.ahead, m)
			case <-finished:
				return
			}
		}
	}()
	defer func() {
		close(finished)
		<-stopped
	}()
	f()
}

// abortWaiting marks the requests that were sent before the client could know of a
// failure. A cell may fail sooner than the client can send the next one, so an
// empty queue proves nothing until it has stayed empty for a while.
func (q *queue) abortWaiting() {
	for deadline, quiet := time.Now().Add(queueWait), false; !quiet && time.Now().Before(deadline); {
		select {
		case m := <-q.arriving:
			q.ahead = append(q.ahead, m)
		case <-time.After(queueQuiet):
			quiet = true
		}
	}
	for _, m := range q.ahead {
		m.aborted = true
	}
}
