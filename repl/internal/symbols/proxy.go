package symbols

import (
	"reflect"
	"slices"

	"github.com/gosos-lab/gosos/repl/internal/box"
)

// A proxy lets a type of a cell implement one interface of a compiled package.
type proxy struct {
	iface any // a nil pointer to the interface
	wrap  func(box.Value) any
}

// Proxy gives the function that makes a box implement an interface of one of the
// Paths. It gives nil for any other type, error included.
func Proxy(iface reflect.Type) func(box.Value) any {
	for _, p := range slices.Concat(gososProxies, standardProxies, gonumProxies) {
		if reflect.TypeOf(p.iface).Elem() == iface {
			return p.wrap
		}
	}
	return nil
}

// content is what a proxy embeds, under a name that no interface has for a method.
type content = box.Value
