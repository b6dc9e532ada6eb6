package coursetest

func init() {
	register("16", lesson{
		shows:         []answer{shows("optimal; least slope -3."), shows("optimal; least slope #, optimal", 0), shows("S-shaped misfit")},
		solutionsShow: []answer{shows("misfit #", 1.0/26), shows("slope #", 9.0/8)},
		trials: []Trial{
			right("16.1", "(22 + 14*x - 7*x^2)/26"),
			right("16.1", "0.8462 + 0.5385*x - 0.2692*x^2"),
			wrong("16.1", "1 + x/2 - x^2/2", "falls near x = 1"),
			wrong("16.1", "2/3 + x/2", "can do better"),
			wrong("16.1", "1 + (x - 1)^3*x^2/8", "degree at most 2"),
			right("16.2", "1/2 + (9*x - 10*x^3 + 5*x^5)/8"),
			wrong("16.2", "(x + 1)/2", "steeper"),
			wrong("16.2", "1/2 + 3*x/2 - x^3", "increasing"),
		},
	})
}
