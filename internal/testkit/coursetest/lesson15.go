package coursetest

func init() {
	register("15", lesson{
		shows: []answer{
			shows("1, 2, 5 at order 1: #, optimal", 4),
			shows("order 1: #, optimal", 0), shows("order 2: #, optimal", 0), shows("order 3: #, optimal", 1),
			shows("n=3 d=1 true"), shows("n=3 d=2 false"), shows("n=5 d=2 true"), shows("n=5 d=3 false"), shows("n=7 d=3 true"),
		},
		solutionsShow: []answer{shows("pseudo-expectation #", 0)},
		trials: []Trial{
			right("15.1", "Matrix{{1, 1/4, -11/16}, {1/4, 1, -7/8}, {-11/16, -7/8, 1}}"),
			wrong("15.1", "Matrix{{1, 1, -1}, {1, 1, -1}, {-1, -1, 1}}", "should be 0"),
			wrong("15.1", "zeros(3, 3)", "diagonal"),
			right("15.2", "[]Poly{((x + y + z)^2 - 1)/4, (x*y + y*z + z*x + 1)/2}"),
			wrong("15.2", "[]Poly{x + y + z}", "add up to 9"),
		},
	})
}
