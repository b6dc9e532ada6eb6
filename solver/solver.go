// Package solver composes the optimizers of gosos into ones that take any model.
package solver

import (
	"fmt"

	"github.com/gosos-lab/gosos/bridges"
	"github.com/gosos-lab/gosos/ipm"
	"github.com/gosos-lab/gosos/mip"
)

// Default gives the optimizer that gosos uses unless told otherwise. Each call
// gives a new one, to which bridges may be added.
func Default() *bridges.Optimizer {
	return bridges.Full(mip.New(ipm.New()))
}

// Named gives the optimizer with the given name.
func Named(name string) (*bridges.Optimizer, error) {
	if name != "gosos" {
		return nil, fmt.Errorf("there is no solver named %q", name)
	}
	return Default(), nil
}
