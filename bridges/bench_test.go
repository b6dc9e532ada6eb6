package bridges_test

import (
	"fmt"
	"testing"

	"github.com/gosos-lab/gosos/bridges"
	"github.com/gosos-lab/gosos/moi"
)

// BenchmarkBuildAndBridge builds a model and bridges all of it: ranges, bounds and
// 1-norm cones, for an optimizer that takes only cones of affine functions.
func BenchmarkBuildAndBridge(b *testing.B) {
	const width = 10
	for _, nonzeros := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint(nonzeros), func(b *testing.B) {
			for b.Loop() {
				m := newModel(b)
				x := m.AddVariables(nonzeros / width)
				for i := range x {
					f := moi.ScalarAffineFunction{Terms: make([]moi.AffineTerm, width)}
					for k := range f.Terms {
						f.Terms[k] = moi.AffineTerm{Coef: float64(1 + k), Var: x[(i+k*k*97)%len(x)]}
					}
					m.add(x[i], moi.GreaterThan{Lower: -1})
					if i%width == 0 {
						m.add(moi.VectorAffineFunction{{Constant: 1}, f}, moi.NormOneCone{Dim: 2})
					} else {
						m.add(f, moi.Interval{Lower: -1, Upper: 1})
					}
				}
				m.objective(moi.Minimize, x[0])
				if _, err := bridges.Full(dualForm()).Reformulate(b.Context(), m.Model); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
