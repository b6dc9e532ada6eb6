// Package iter is what a cell gets for the standard package of that name.
package iter

// A Seq passes values to yield until they run out or it returns false.
type Seq[V any] func(yield func(V) bool)

// A Seq2 passes pairs to yield until they run out or it returns false.
type Seq2[K, V any] func(yield func(K, V) bool)

// Pull gives a function that fetches the next value of seq, and one that ends it early.
func Pull[V any](seq Seq[V]) (next func() (V, bool), stop func()) {
	var (
		current       V
		started, done bool
		failure       any
	)
	// The caller and the goroutine of seq take turns, so neither needs a lock.
	resume, paused := make(chan bool), make(chan bool)
	run := func() {
		defer func() {
			failure, done = recover(), true
			paused <- true
		}()
		wanted := true
		seq(func(v V) bool {
			if wanted {
				current = v
				paused <- true
				wanted = <-resume
			}
			return wanted
		})
	}
	advance := func(wanted bool) {
		var zero V
		current = zero
		if done || (!started && !wanted) {
			done = true
			return
		}
		if started {
			resume <- wanted
		} else {
			started = true
			go run()
		}
		<-paused
		if failure != nil {
			panic(failure)
		}
	}
	next = func() (V, bool) {
		advance(true)
		return current, !done
	}
	return next, func() { advance(false) }
}

type pair[K, V any] struct {
	key   K
	value V
}

// Pull2 gives a function that fetches the next pair of seq, and one that ends it early.
func Pull2[K, V any](seq Seq2[K, V]) (next func() (K, V, bool), stop func()) {
	nextPair, stop := Pull(func(yield func(pair[K, V]) bool) {
		seq(func(k K, v V) bool { return yield(pair[K, V]{k, v}) })
	})
	return func() (K, V, bool) {
		p, ok := nextPair()
		return p.key, p.value, ok
	}, stop
}
