package kernel

import (
	"os"

	"golang.org/x/sys/windows"
)

// watchParent returns a test that the parent lives. On Windows, Jupyter names
// itself by an inherited handle and not by an id.
func watchParent(named int) (alive func() bool) {
	handle := windows.Handle(named)
	if _, err := windows.GetProcessId(handle); named <= 0 || err != nil {
		if handle, err = windows.OpenProcess(windows.SYNCHRONIZE, false, uint32(os.Getppid())); err != nil {
			return func() bool { return true }
		}
	}
	return func() bool {
		event, err := windows.WaitForSingleObject(handle, 0)
		return err != nil || event != windows.WAIT_OBJECT_0
	}
}
