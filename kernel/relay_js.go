package kernel

import (
	"context"

	"github.com/gosos-lab/gosos/internal/session"
)

// Relay runs a kernel on s whose messages travel as JSON. It exists only in WebAssembly,
// for the site that web/build makes.
func Relay(ctx context.Context, in <-chan []byte, out func([]byte), s session.Session, opts Options) {
	relay(ctx, in, out, s, opts)
}
