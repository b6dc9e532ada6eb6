package terminal

import "github.com/peterh/liner"

// openLiner starts liner, which on Windows reads the console's events itself.
func openLiner() (state *liner.State, restore func(), err error) {
	return liner.NewLiner(), func() {}, nil
}

// redraw leaves the line as it was typed: the console may not know ANSI sequences.
func redraw(string) {}
