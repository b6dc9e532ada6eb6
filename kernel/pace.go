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
