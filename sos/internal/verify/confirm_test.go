package verify

import (
	"slices"
	"testing"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/sos/internal/rational"
	"github.com/gosos-lab/gosos/sos/internal/standard"
)

// Each point has a term 2·log(0).
func TestEachConeShowsItsLogarithms(t *testing.T) {
	for set, point := range map[moi.Set][]float64{
		moi.ExponentialCone{}:           {-5, 2, 0},
		moi.DualExponentialCone{}:       {-2, 5, 0},
		moi.RelativeEntropyCone{Dim: 3}: {5, 0, 2},
		moi.LogDetConeTriangle{Side: 2}: {-5, 2, 1, 1, 1},
		moi.LogDetConeSquare{Side: 2}:   {-5, 2, 1, 1, 1, 1},
	} {
		k := standard.Cone{Set: set, Vars: []int{0, 1, 2, 3, 4, 5}[:len(point)]}
		if terms := logarithms(k, rational.FromFloats(point), standard.Bits(32)); !slices.Equal(terms, []logarithm{{2, 0}}) {
			t.Errorf("%s has the terms %v", set.Kind(), terms)
		}
	}
}
