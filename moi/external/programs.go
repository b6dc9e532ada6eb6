package external

import (
	"fmt"
	"io"
	"regexp"
	"strconv"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/moi/internal/sdpa"
)

// The files of a run.
const problemFile, solutionFile = "problem.dat-s", "solution"

// A program is what differs between the solvers.
type program struct {
	name, debianPackage string
	arguments           func(moi.Settings) []string
	parameters          func(moi.Settings) string // the text of the file "param." + name
	// iteration matches a line of the log. Its groups are named n, x and y: the
	// number, and the objectives of the problems in x and in Y.
	iteration *regexp.Regexp
	// ending matches the line that says how the run ended, and noSolution one that
	// claims that one of the two problems is infeasible.
	ending, noSolution *regexp.Regexp
	read               func(*sdpa.Program, io.Reader) (*sdpa.Solution, error)
}

func csdpProgram() program {
	return program{
		name: "csdp", debianPackage: "coinor-csdp",
		arguments: func(moi.Settings) []string { return []string{problemFile, solutionFile} },
		parameters: func(s moi.Settings) string {
			return fmt.Sprintf("axtol=%[1]e\natytol=%[1]e\nobjtol=%[1]e\npinftol=1e8\ndinftol=1e8\nmaxiter=%d\n", s.Tolerance, s.IterationLimit)
		},
		iteration:  regexp.MustCompile(`^Iter: *(?P<n>\d+) .*Pobj: *(?P<y>\S+) .*Dobj: *(?P<x>\S+)`),
		ending:     regexp.MustCompile(`^(Success|Partial Success|Failure)`),
		noSolution: regexp.MustCompile(`infeasible`),
		read:       (*sdpa.Program).ReadCSDP,
	}
}

// sdpaParameters has one value on each line, in an order that is fixed. The bounds on
// the objective and the region of search are wide, so that when SDPA gives up on a
// problem as infeasible, its iterate has gone far enough to be checked as a ray.
const sdpaParameters = `%d maxIteration
%[2]e epsilonStar
1e4 lambdaStar
1e6 omegaStar
-1e14 lowerBound
1e14 upperBound
0.1 betaStar
0.2 betaBar
0.9 gammaStar
%[2]e epsilonDash
%%+.17e xPrint
%%+.17e XPrint
%%+.17e YPrint
%%+.17e infPrint
`

func sdpaProgram() program {
	return program{
		name: "sdpa", debianPackage: "sdpa",
		arguments: func(s moi.Settings) []string {
			args := []string{"-ds", problemFile, "-o", solutionFile, "-p", "param.sdpa"}
			if s.Threads > 0 {
				args = append(args, "-numThreads", strconv.Itoa(s.Threads))
			}
			return args
		},
		parameters: func(s moi.Settings) string { return fmt.Sprintf(sdpaParameters, s.IterationLimit, s.Tolerance) },
		iteration:  regexp.MustCompile(`^ *(?P<n>\d+) \S+ \S+ \S+ (?P<x>[-+]\S+) (?P<y>[-+]\S+) `),
		ending:     regexp.MustCompile(`^phase.value`),
		noSolution: regexp.MustCompile(`INF|UNBD`),
		read:       (*sdpa.Program).ReadSDPA,
	}
}
