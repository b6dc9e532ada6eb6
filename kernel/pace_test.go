package kernel

import (
	"testing"
	"time"
)

func TestPace(t *testing.T) {
	for _, c := range []struct {
		name            string
		messages, bytes int
		least, most     time.Duration
	}{
		{"an ordinary cell never waits", 300, 10_000, 0, 0},
		{"Jupyter's server allows 3,000 messages in 3 s", 3000, 100, 3 * time.Second, 4 * time.Second},
		{"large messages count by their bytes", 100, 1 << 20, 2 * time.Second, 4 * time.Second},
		{"one huge message", 1, 1 << 30, maxPause, maxPause},
	} {
		var p pace
		var waited time.Duration
		for range c.messages {
			waited += p.pause(time.Unix(0, 0).Add(waited), c.bytes)
		}
		if waited < c.least || waited > c.most {
			t.Errorf("%s: waited %v, want %v to %v", c.name, waited, c.least, c.most)
		}
	}
}
