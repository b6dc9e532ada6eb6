package coursetest

import "math"

func init() {
	register("21", lesson{
		shows: []answer{
			shows("classical ≈ #, optimal", 2), shows("quantum ≈ #, bound", 2*math.Sqrt2), shows("optimal with matrices of side 4"),
			shows("level 1 ≈ #, bound", 0.375), shows("level 1+AB ≈ #, bound", 0.2514709), shows("level 2 ≈ #, bound", 0.25093974),
		},
		solutionsShow: []answer{shows("bound #", 3*math.Sqrt(3))},
		trials: []Trial{
			right("21.1", "[]float64{1, 2.0472, 3.0944}, []float64{1.5236, 2.5708, 3.618}"),
			wrong("21.1", "[]float64{0, 0, 0}, []float64{0, 0, 0}", "score 4.0000"),
			right("21.2", "4, 4.4721"),
			wrong("21.2", "4, 6", "no operators reach"),
		},
	})
}
