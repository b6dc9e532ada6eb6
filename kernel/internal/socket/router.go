package socket

import (
	"crypto/rand"
	"net"
	"sync"

	"github.com/go-zeromq/zmq4"
)

// A Router exchanges messages with peers that it tells apart by identity.
type Router struct {
	server
	deliver func(from string, frames [][]byte)

	routesMu sync.Mutex
	routes   map[string]*peer
}

// NewRouter serves l. It calls deliver on the goroutine of the sender's
// connection, so one peer's messages arrive in order. Peers that break a limit
// are passed to report.
func NewRouter(l net.Listener, deliver func(from string, frames [][]byte), report func(error)) *Router {
	r := &Router{deliver: deliver, routes: map[string]*peer{}}
	r.start(l, zmq4.Router, r.route, report)
	return r
}

// route serves one peer. A client that reconnects takes over its identity.
func (r *Router) route(p *peer) error {
	identity := p.conn.Peer.Meta["Identity"]
	if identity == "" {
		identity = rand.Text()
	}
	r.routesMu.Lock()
	r.routes[identity] = p
	r.routesMu.Unlock()
	defer func() {
		r.routesMu.Lock()
		defer r.routesMu.Unlock()
		if r.routes[identity] == p {
			delete(r.routes, identity)
		}
	}()
	return p.receive(func(frames [][]byte) { r.deliver(identity, frames) })
}

// Send queues a message for a peer, and reports whether that peer is connected.
func (r *Router) Send(to string, frames [][]byte) bool {
	r.routesMu.Lock()
	p := r.routes[to]
	r.routesMu.Unlock()
	if p != nil {
		p.send(frames)
	}
	return p != nil
}
