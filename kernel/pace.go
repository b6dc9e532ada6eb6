package kernel

import "time"

// A cell can make messages thirty times faster than a client takes them. Left
// alone, an endless loop would bury the client, which would see an interrupt only
// minutes later. So a cell is held to a pace that clients keep up with, and that
// is below the 1,000 messages a second from which Jupyter's server drops output.
const (
	messageTime = time.Second / 800
	byteTime    = time.Second / (32 << 20)
	// maxLead is how far a cell may run ahead of that pace.
	maxLead = 500 * time.Millisecond
	// maxPause keeps one huge message from delaying an interrupt.
	maxPause = 100 * time.Millisecond
)

// A pace estimates when a client will have taken all that was sent.
type pace struct{ taken time.Time }

// pause accounts for a message sent now, and says how long to wait before the next.
func (p *pace) pause(now time.Time, bytes int) time.Duration {
	if p.taken.Before(now) {
		p.taken = now
	}
	p.taken = p.taken.Add(messageTime + time.Duration(bytes)*byteTime)
	return min(max(p.taken.Sub(now)-maxLead, 0), maxPause)
}

// Jupyter's server drops printed text once a cell has sent 3 MB of it, as JSON and
// with its headers, in 3 s. Any window of 3 s gets at most the burst and 3 s at the
// rate, which leaves a fifth for messages that the server reads late and in a bunch.
const (
	textBurst   = 900_000 // bytes
	textRate    = 500_000 // bytes a second
	headerBytes = 700
	pieceBytes  = 100_000 // JSON can make a byte into six, and that must fit the burst
)

// A tokenBucket keeps a cell's printed text within that limit.
type tokenBucket struct {
	full time.Time // when the bucket will be full again
	stop <-chan struct{}
}

// delay accounts for text that is ready now, and says how long it must wait.
func (a *tokenBucket) delay(now time.Time, bytes int) time.Duration {
	const perByte = time.Second / textRate
	if a.full.Before(now) {
		a.full = now
	}
	a.full = a.full.Add(time.Duration(bytes+headerBytes) * perByte)
	return a.full.Sub(now) - textBurst*perByte
}

// await waits until text may be sent. It reports false if the cell is interrupted first.
func (a *tokenBucket) await(bytes int) bool {
	wait := a.delay(time.Now(), bytes)
	if wait <= 0 {
		return true
	}
	select {
	case <-time.After(wait):
		return true
	case <-a.stop:
		return false
	}
}
