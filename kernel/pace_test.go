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

// Jupyter's server adds up the bytes of the last 3 s, and drops text above 3 MB.
func TestTheTokenBucketKeepsToTheServersLimit(t *testing.T) {
	for _, bytes := range []int{10, 30_000, 6 * pieceBytes} {
		var a tokenBucket
		now, sent := time.Unix(0, 0), []time.Time{}
		for range 10_000_000 / (bytes + headerBytes) {
			now = now.Add(max(a.delay(now, bytes), 0))
			for sent = append(sent, now); now.Sub(sent[0]) > 3*time.Second; {
				sent = sent[1:]
			}
			if window := len(sent) * (bytes + headerBytes); window > 3_000_000 {
				t.Fatalf("messages of %d bytes: %d in 3 s", bytes, window)
			}
		}
		if took := now.Sub(time.Unix(0, 0)); took > 20*time.Second {
			t.Errorf("messages of %d bytes: 10 MB took %v", bytes, took)
		}
	}
}
