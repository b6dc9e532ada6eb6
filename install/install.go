// Package install tells Jupyter about gosos by writing a kernelspec.
//
// The kernelspec's folder holds its own copy of the program, so it keeps working
// when the original is moved or deleted, as the one that "go run" builds is.
package install

import "github.com/gosos-lab/gosos/internal/kernelspec"

// Kernel writes a kernelspec into dir, which comes from [UserDir] or
// [PrefixDir], with a copy of the gosos program at the path executable. It
// replaces an earlier installation, whose running kernels carry on.
func Kernel(dir, executable string) error {
	return kernelspec.Write(dir, executable)
}

// Remove deletes the kernelspec in dir, or what a removal that failed has left of
// it. If dir holds neither, nothing is deleted and the error wraps [fs.ErrNotExist].
func Remove(dir string) error {
	return kernelspec.Remove(dir)
}
