package kernel

import (
	"context"
	"os"
	"strconv"
	"time"
)

const parentPoll = 250 * time.Millisecond

// WithParent returns a context that ends when the process that started this one
// does, so that a Jupyter that crashes leaves no kernels behind. Jupyter names
// itself in JPY_PARENT_PID, which matters when a script stands in between. The
// value 1 asks for a kernel that outlives its parent.
func WithParent(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	named, _ := strconv.Atoi(os.Getenv("JPY_PARENT_PID"))
	if named == 1 {
		return ctx, cancel
	}
	alive := watchParent(named)
	go func() {
		defer cancel()
		for ctx.Err() == nil && alive() {
			time.Sleep(parentPoll)
		}
	}()
	return ctx, cancel
}
