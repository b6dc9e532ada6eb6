package cli

import (
	"encoding/json"
	"math"
	"math/big"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/testkit/testenv"
)

type solvedToDigits struct {
	Status    string
	Objective float64
	Digits    string `json:"objective_digits"`
}

func solveFile(t *testing.T, args ...string) (s solvedToDigits) {
	t.Helper()
	_, stdout, stderr := gosos(t, "", append([]string{"solve", "--json"}, args...)...)
	if err := json.Unmarshal([]byte(stdout), &s); err != nil {
		t.Fatalf("%v: %v; %s", args, err, stderr)
	}
	return s
}

func write(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// The numbers of these files differ only beyond the digits of a float64.
var exactFiles = map[string]struct{ text, want string }{
	// x·1.00000000000000000001 ≥ 1.00000000000000000003
	"a.dat-s": {"1\n1\n-1\n1\n0 1 1 1 1.00000000000000000003D0\n1 1 1 1 1.00000000000000000001\n", "1.00000000000000000002"},
	"a.cbf": {"VER\n3\nOBJSENSE\nMAX\nVAR\n1 1\nF 1\nCON\n1 1\nL- 1\nOBJACOORD\n1\n0 1/3\nACOORD\n1\n0 0 1\nBCOORD\n1\n0 -0.10000000000000000001\n",
		"0.0333333333333333333366666666667"},
	"range.mps": {"NAME\nROWS\n N c\n G r\nCOLUMNS\n x c -1 r 1\nRHS\n b r 1\nRANGES\n s r 1e-25\nENDATA\n", "-1.0000000000000000000000001"},
	"sum.lp":    {"min x\nst\n0.1 x + 0.2 x + 1e-22 + 1 >= 4\nend\n", "9.99999999999999999999966666667"},
	// The least of 0.1x² + 0.1xy + 0.1y² - x is -10/3.
	"square.lp":     {"min [ 0.2 x^2 + 0.2 x * y + 0.2 y^2 ] / 2 - x\nbounds\nx free\ny free\nend\n", "-3.33333333333333333333333333333"},
	"disc.lp":       {"max x + y\nst\n[ x^2 + y^2 ] <= 0.01\nend\n", "0.141421356237309504880168872421"},
	"tiny.lp":       {"min x\nst\n3 x >= 1e-20\nend\n", "3.33333333333333333333333333333e-21"},
	"tinier.lp":     {"min x\nst\n3 x >= 1e-290\nend\n", "3.33333333333333333333333333333e-291"},
	"cancelling.lp": {"min x - y - z\nst\nx >= 1\ny <= 1\n3 z - x <= -1\nx - y >= 1e-70\nz <= 0\nend\n", "1e-70"},
	"cone.lp":       {"min t\nst\nx + y = 1\n[ x^2 + y^2 - t^2 ] <= 0\nend\n", "0.707106781186547524400844362105"},
	"lower half.lp": {"max t\nst\nx >= 2\n[ x^2 - 3 t^2 ] <= 0\nbounds\n-inf <= t <= 0\nend\n", "-1.154700538379251529018297561"},
	"rotated.lp":    {"min s + 3 t\nst\nx >= 0.1\n[ 2 s * t - x^2 ] >= 0\nend\n", "0.244948974278317809819728407471"},
	"shifted.lp":    {"min t\nst\n[ x^2 - t^2 ] - 2 x + 2 t <= -3\nbounds\nt >= 1\nend\n", "2.73205080756887729352744634151"},
	"hyperbola.lp":  {"min x + 2 y\nst\n[ x * y ] >= 1\nend\n", "2.82842712474619009760337744842"},
	"fixed.lp":      {"max x\nst\n[ p * x + p^2 ] <= 1\nbounds\np = 0.3\nend\n", "3.03333333333333333333333333333"},
	"zero.lp":       {"min x\nst\nx + y >= 1\nend\n", "0"},
	"a.mof.json": {`{"version": {"major": 1, "minor": 7}, "variables": [{"name": "x"}],
		"objective": {"sense": "min", "function": {"type": "ScalarAffineFunction", "terms": [{"coefficient": 1.00000000000000000001, "variable": "x"}], "constant": 1e-25}},
		"constraints": [{"function": {"type": "Variable", "name": "x"}, "set": {"type": "GreaterThan", "lower": 1.00000000000000000002}}]}`, "1.0000000000000000000300001"},
}

func TestDigitsOfEveryFormat(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, c := range exactFiles {
		write(t, name, c.text)
		if s := solveFile(t, name, "--digits", "30"); s.Status != "optimal" || s.Digits != c.want {
			t.Errorf("%s: %+v, want %s", name, s, c.want)
		}
	}
}

// Asking for few digits must not change the answer.
func TestFewDigitsOfDelicateModels(t *testing.T) {
	t.Chdir(t.TempDir())
	const nearOne = "1.0000000000000000000000000001"
	squares := "min g\nst\na >= 10\n"
	for v := 'a'; v < 'g'; v++ {
		squares += "[ " + string(v) + "^2 ] - " + string(v+1) + " <= 0\n"
	}
	for text, want := range map[string]string{
		squares: "optimal 1e+64",
		"min x\nst\nx - y >= 1\n" + nearOne + " y - x >= 0\n":       "optimal 1e+28",
		"max x\nst\nx - y <= 1\n" + nearOne + " y - x <= 0\n":       "optimal 1e+28",
		"min x\nst\nx >= " + nearOne + "\nx <= 1\n":                 "infeasible ",
		"min x - 1e-30 y\nst\nx + y >= 1\n":                         "unbounded ",
		"min x\nst\n3 x >= 1e-20\n":                                 "optimal 3.3333e-21",
		"min 1e-20 x - 1e-20 y\nst\nx >= 1.0000000000003\ny <= 1\n": "optimal 3e-33",
	} {
		write(t, "a.lp", text+"end\n")
		if s := solveFile(t, "a.lp", "--digits", "5"); s.Status+" "+s.Digits != want {
			t.Errorf("%s: %+v, want %s", text, s, want)
		}
	}
}

func TestManyDigits(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "root.dat-s", "1\n1\n2\n1\n0 1 1 1 -1\n0 1 1 2 -1\n0 1 2 2 1\n1 1 1 1 1\n1 1 2 2 1\n")
	root := new(big.Float).SetPrec(4000).Sqrt(big.NewFloat(2))
	for flag, digits := range map[string]int{"1": 1, "100": 100, "400": 400} {
		if _, stdout, _ := gosos(t, "", "solve", "root.dat-s", "--digits", flag); !strings.Contains(stdout, " "+root.Text('g', digits)+"\n") {
			t.Errorf("%s digits of √2: %s", flag, stdout)
		}
	}
}

func TestDigitsEndings(t *testing.T) {
	inFolderWithModels(t)
	// [x 1; 1 0] ⪰ 0 has no solution, and no ray that says so.
	write(t, "weak.dat-s", "1\n1\n2\n1\n0 1 1 2 -1\n1 1 1 1 1\n")
	write(t, "barely.lp", "min x\nst\nx >= 1.000000000001\nx <= 1\nend\n")
	write(t, "halves.lp", "min t\nst\n[ x^2 - t^2 ] <= 0\nbounds\nt free\nend\n")
	write(t, "sheet.lp", "min t\nst\n[ x^2 - t^2 ] <= 1e-40\nend\n")
	for name, want := range map[string]string{"infeasible.lp": "infeasible", "unbounded.lp": "unbounded", "barely.lp": "infeasible"} {
		if s := solveFile(t, name, "--digits", "30"); s.Status != want || s.Digits != "" {
			t.Errorf("%s: %+v", name, s)
		}
	}
	if s := solveFile(t, "weak.dat-s", "--digits", "10"); s.Status != "inaccurate" || s.Digits != "" {
		t.Errorf("a weakly infeasible model: %+v", s)
	}
	if s := solveFile(t, "hyperbola.dat-s", "--digits", "1000", "--time-limit", "1e-9"); s.Status != "limit" {
		t.Errorf("with no time: %+v", s)
	}
	for line, cause := range map[string]string{
		"solve plan.lp --digits 1000000":             "from 1 to 1000",
		"solve plan.lp --digits 20 --tolerance 1e-3": "--tolerance",
		"solve endless.lp --digits 20":               "Integer",
		"solve concave.lp --digits 20":               "not convex",
		"solve halves.lp --digits 20":                "a sign",
		"solve sheet.lp --digits 20":                 "not convex",
		"convert unbounded.lp out.xml --fixed":       "--fixed",
	} {
		if code, stdout, stderr := gosos(t, "", strings.Fields(line)...); code == 0 || stdout != "" || !strings.Contains(stderr, cause) {
			t.Errorf("%s: exit code %d, output %q and %q", line, code, stdout, stderr)
		}
	}
}

// The values are those of SDPB at 448 bits, and of SDPA-GMP.
func TestDigitsOfSDPLIB(t *testing.T) {
	for _, c := range []struct {
		name, digits, want string
		slow               bool
	}{
		{"control1", "25", "17.78462671752340475650937", false},
		{"hinf3", "14", "56.940778009669", false},
		{"hinf9", "14", "236.24925825292", false},
		{"hinf1", "14", "0", false},
		{"qap5", "14", "-436", false},
		{"control3", "14", "13.633266228377", true},
		{"qap7", "14", "-424.819710232", true},
	} {
		if c.slow && !testenv.IsLong() {
			continue
		}
		if s := solveFile(t, testenv.Data(t, "sdplib", c.name+".dat-s.gz"), "--digits", c.digits); s.Digits != c.want {
			t.Errorf("%s: %+v, want %s", c.name, s, c.want)
		}
	}
}

func TestMoreDigitsAfterAStall(t *testing.T) {
	if s := solveFile(t, testenv.Data(t, "sdplib", "hinf7.dat-s.gz")); s.Status != "optimal" || math.Abs(s.Objective-154.9047017) > 1e-6 {
		t.Errorf("hinf7: %+v", s)
	}
	testenv.Long(t)
	if s := solveFile(t, testenv.Data(t, "dialects", "infeas_cplex2.mps")); s.Status != "infeasible" {
		t.Errorf("cplex2: %+v", s)
	}
}

// The least of 1000(x⁴ - x) + 1/3 is 1/3 - 750·∛(1/4).
func TestSavedProgramsKeepTheirDigits(t *testing.T) {
	sdpb := testenv.Tool(t, "sdpb")
	t.Chdir(t.TempDir())
	code, _, problem := gosos(t, "", "-e", `x, t := polyvar("x"), variable("t"); save(optimize(maximize(t), 1000*(x^4 - x) + 1/3 >= t), "out.xml")`)
	out, err := exec.CommandContext(t.Context(), sdpb, "-s", "out.xml", "--precision", "448", "--noFinalCheckpoint", "--maxThreads", "1").CombinedOutput()
	match := regexp.MustCompile(`(?s)found primal-dual optimal.*primalObjective = (\S+)`).FindSubmatch(out)
	if code != 0 || err != nil || match == nil {
		t.Fatalf("%s %v %s", problem, err, out)
	}
	root, _ := new(big.Rat).SetString(string(match[1]))
	root.Sub(root, big.NewRat(1, 3)).Quo(root, big.NewRat(-750, 1))
	cube := new(big.Rat).Mul(root, root)
	if miss, _ := cube.Mul(cube, root).Sub(cube, big.NewRat(1, 4)).Float64(); math.Abs(miss) > 1e-27 {
		t.Errorf("sdpb gives %s, whose cube misses by %g", match[1], miss)
	}
}

func TestSDPBAgrees(t *testing.T) {
	sdpb := testenv.Tool(t, "sdpb")
	t.Chdir(t.TempDir())
	files := map[string]string{
		// An equation, a variable that appears nowhere, and two that appear only together.
		"eliminated.lp": "max x + 2 y + u + v\nst\n3 x + 7 y = 1\nu + v <= 0.1\nbounds\nz free\nu free\nv free\nend\n",
	}
	for _, name := range []string{"a.dat-s", "a.cbf", "sum.lp", "square.lp", "disc.lp", "a.mof.json"} {
		files[name] = exactFiles[name].text
	}
	for name, text := range files {
		write(t, name, text)
		code, _, notes := gosos(t, "", "convert", name, "out.xml")
		out, err := exec.CommandContext(t.Context(), sdpb, "-s", "out.xml", "--precision", "448", "--noFinalCheckpoint", "--maxThreads", "1").CombinedOutput()
		match := regexp.MustCompile(`(?s)found primal-dual optimal.*primalObjective = (\S+)`).FindSubmatch(out)
		if code != 0 || err != nil || match == nil {
			t.Fatalf("%s: %s %v %s", name, notes, err, out)
		}
		theirs, _ := new(big.Rat).SetString(string(match[1]))
		ours, _ := new(big.Rat).SetString(solveFile(t, name, "--digits", "30").Digits)
		if strings.Contains(notes, "changed its sign") {
			theirs.Neg(theirs)
		}
		if difference, _ := theirs.Sub(theirs, ours).Float64(); math.Abs(difference) > 1e-27 {
			t.Errorf("%s: sdpb gives %s, which differs by %g", name, match[1], difference)
		}
	}
}

func TestLongWeightsAreNotGuessed(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "long.cbf", "VER\n3\nPOWCONES\n1 2\n2\n0.3333333333333333\n0.6666666666666667\nOBJSENSE\nMIN\nVAR\n3 1\n@0:POW 3\n")
	if code, _, problem := gosos(t, "", "solve", "long.cbf", "--digits", "30"); code == 0 || !strings.Contains(problem, "too long to be taken exactly") {
		t.Errorf("exit code %d: %s", code, problem)
	}
}
