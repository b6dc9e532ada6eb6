package socket

import (
	"net"
	"strings"
	"sync"

	"github.com/go-zeromq/zmq4"
)

// maxEarly is the most bytes kept for a first subscriber that has yet to come.
const maxEarly = 32 << 20

// A Publisher sends each message to the peers that subscribe to a prefix of its
// first frame.
//
// A client's requests may overtake its subscription, because each connection is
// retried on its own timer. So what is published before anyone has subscribed is
// kept, and the first subscriber gets it.
type Publisher struct {
	server

	topicsMu   sync.Mutex
	topics     map[*peer]topicSet
	subscribed bool // someone has, at some time
	early      [][][]byte
	earlyBytes int
}

type topicSet map[string]bool

func (s topicSet) matches(topic []byte) bool {
	for prefix := range s {
		if strings.HasPrefix(string(topic), prefix) {
			return true
		}
	}
	return false
}

// NewPublisher serves l. Peers that break a limit are passed to report.
func NewPublisher(l net.Listener, report func(error)) *Publisher {
	pub := &Publisher{topics: map[*peer]topicSet{}}
	pub.start(l, zmq4.Pub, pub.follow, report)
	return pub
}

// follow tracks one peer's subscriptions: a byte 1 or 0, for on or off, then a topic.
func (pub *Publisher) follow(p *peer) error {
	defer func() {
		pub.topicsMu.Lock()
		defer pub.topicsMu.Unlock()
		delete(pub.topics, p)
	}()
	return p.receive(func(frames [][]byte) {
		if len(frames) != 1 || len(frames[0]) == 0 {
			return
		}
		pub.topicsMu.Lock()
		defer pub.topicsMu.Unlock()
		switch topic := string(frames[0][1:]); frames[0][0] {
		case 0:
			delete(pub.topics[p], topic)
		case 1:
			pub.subscribe(p, topic)
		}
	})
}

func (pub *Publisher) subscribe(p *peer, topic string) {
	if pub.topics[p] == nil {
		pub.topics[p] = topicSet{}
	}
	pub.topics[p][topic] = true
	for _, frames := range pub.early {
		pub.broadcast(frames)
	}
	pub.subscribed, pub.early = true, nil
}

// Publish queues a message, which the caller must not change afterwards.
func (pub *Publisher) Publish(frames [][]byte) {
	pub.topicsMu.Lock()
	defer pub.topicsMu.Unlock()
	if pub.subscribed {
		pub.broadcast(frames)
	} else if pub.earlyBytes < maxEarly {
		pub.early = append(pub.early, frames)
		for _, frame := range frames {
			pub.earlyBytes += len(frame)
		}
	}
}

func (pub *Publisher) broadcast(frames [][]byte) {
	for p, topics := range pub.topics {
		if topics.matches(frames[0]) {
			p.send(frames)
		}
	}
}
