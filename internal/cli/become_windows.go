package cli

import (
	"os"
	"os/exec"
	"os/signal"
)

// become runs another program in this one's place. The console sends Ctrl-C to
// both, and only the other should act on it.
func become(argv []string) error {
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	cmd := exec.Command(argv[0], argv[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	return cmd.Run()
}
