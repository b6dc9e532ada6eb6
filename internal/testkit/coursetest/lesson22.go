package coursetest

func init() {
	register("22", lesson{
		shows: []answer{
			shows("length at most #", 0.977836),
			shows("order 2: #, optimal", 2.023715), shows("with Stokes #, optimal", 1.498852),
			shows("order 4: #, optimal", 1.896688), shows("with Stokes #, optimal", 0.997631),
			shows("at least #, optimal", 1.686141), shows("at least #, optimal", 2.837757), shows("at least #, optimal", 3.381513),
		},
		solutionsShow: []answer{shows("time at least #", 0.693)},
		setup: `w := polynomial("w", chebyshev(x, 0, 8))
w = optimize(minimize(integrate(w, x, -1, 1)), constraint(w >= 0, on(x^2 <= 1)), constraint(w >= 1, on(1/2 <= x <= 1))).Value(w)`,
		trials: []Trial{
			right("22.1", "w"),
			wrong("22.1", "4*x^2", "integral"),
			wrong("22.1", "x^2", "w ≥ 1"),
			right("22.2", "integrate(16/81*(2 - x)*(9/4 + (x - 1/2)^2), x)"),
			wrong("22.2", "x/2", "short of"),
			wrong("22.2", "x", "u = -1"),
		},
	})
}
