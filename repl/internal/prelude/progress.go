package prelude

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/repl/internal/vocab"
	"github.com/gosos-lab/gosos/sos"
)

// A solve shows its progress once it has taken this long, and then this often.
const progressDelay, progressPeriod = 500 * time.Millisecond, 100 * time.Millisecond

// withProgress runs a solve with one live line of progress. The line has its own clock,
// because one iteration of a large problem can take seconds.
func withProgress[T any](ctx context.Context, solve func(context.Context) (T, error)) (T, error) {
	latest, finished, cleared := make(chan moi.Iteration, 1), make(chan struct{}), make(chan struct{})
	go func() {
		defer close(cleared)
		showProgress(vocab.HostOf(ctx), latest, finished)
	}()
	defer func() {
		close(finished)
		<-cleared
	}()
	return solve(sos.WithProgress(ctx, func(it moi.Iteration) {
		select {
		case <-latest: // not yet shown, and now stale
		default:
		}
		latest <- it
	}))
}

func showProgress(host vocab.Host, latest <-chan moi.Iteration, finished <-chan struct{}) {
	start, state, shown := time.Now(), "preparing", false
	timer := time.NewTimer(progressDelay)
	defer timer.Stop()
	for {
		select {
		case <-finished:
			if shown {
				host.Progress("")
			}
			return
		case <-timer.C:
		}
		select {
		case it := <-latest:
			state = fmt.Sprintf("iteration %d", it.Number)
			if it.Digits > 0 {
				state += fmt.Sprintf(" in %d digits", it.Digits)
			}
			if gap := it.Errors.Gap; !math.IsNaN(gap) && !math.IsInf(gap, 0) {
				state += fmt.Sprintf(", gap %.1e", gap)
			}
		default:
		}
		host.Progress(fmt.Sprintf("solving: %s, %.1f s", state, time.Since(start).Seconds()))
		shown = true
		timer.Reset(progressPeriod)
	}
}
