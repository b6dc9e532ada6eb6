//go:build unix

package terminal

import (
	"fmt"
	"os"

	"github.com/mattn/go-runewidth"
	"github.com/peterh/liner"
	"golang.org/x/sys/unix"
)

// openLiner starts liner behind the paste filter.
func openLiner() (state *liner.State, restore func(), err error) {
	assumeSize(int(os.Stdout.Fd()))
	filtered, feed, err := os.Pipe()
	if err != nil {
		return nil, nil, err
	}
	// liner sets the modes of descriptor 0, but reads from whatever os.Stdin is
	// at this moment. It has no other way to be given a reader.
	keys := os.Stdin
	os.Stdin = filtered
	state = liner.NewLiner()
	os.Stdin = keys
	go func() {
		defer feed.Close()
		markPastes(feed, keys)
	}()
	fmt.Print(bracketPastes)
	return state, func() {
		fmt.Print(stopBracketPastes)
		filtered.Close()
	}, nil
}

// assumeSize gives the customary size to a terminal that reports none, as serial
// lines and new containers do. liner would not edit on it.
func assumeSize(fd int) {
	if size, err := unix.IoctlGetWinsize(fd, unix.TIOCGWINSZ); err == nil && size.Col == 0 {
		_ = unix.IoctlSetWinsize(fd, unix.TIOCSWINSZ, &unix.Winsize{Row: 24, Col: 80})
	}
}

// redraw replaces the line just entered by a slightly shorter one, unless it may have wrapped.
func redraw(line string) {
	const up, eraseRest = "\x1b[A", "\x1b[K"
	if size, err := unix.IoctlGetWinsize(int(os.Stdout.Fd()), unix.TIOCGWINSZ); err == nil && runewidth.StringWidth(line+tabMark) < int(size.Col) {
		fmt.Println(up + line + eraseRest)
	}
}
