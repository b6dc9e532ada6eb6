package differential

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Generated programs work on a fixed set of variables. Functions that are called
// inside an expression change none of them, because Go leaves open whether a
// variable is read before or after a call beside it.
const (
	generatedDeclarations = `type cell struct {
	n int
	w [2]int16
}
func (c cell) get() int { return c.n + int(c.w[1]) }
func (c *cell) put(n int) { c.n, c.w[n&1] = n, int16(c.n) }
func twice(n int) (r int) { r += n; r += n; return }
func flip(a, b int) (x, y int) { x, y = a, b; return y, x }
func noted(n int) bool { fmt.Print(n&7); return n&1 == 0 }
`
	generatedVariables = `a, b, c := 1, -7, 12345
var i8 int8 = -100
var u8 uint8 = 200
var i32 int32 = 1 << 30
var u64 uint64 = 1<<63 + 5
f, ok, text := 0.75, true, "go"
array, slice, table := [4]int{1, 2, 3, 4}, []int{5, 6, 7, 8}, map[int]int{}
one, other := cell{n: 3}, &cell{n: 4}
ptr := &c
var later []func() int
`
	generatedReport = "fmt.Println(a, b, c, i8, u8, i32, u64, f, ok, text, array, slice, table, one, *other, *ptr)\n"
	generatedEnding = "for _, f := range later {\nfmt.Print(f(), \" \")\n}\n"
)

var narrowVariables = map[string]string{"int8": "i8", "uint8": "u8", "int32": "i32", "uint64": "u64", "int16": "one.w[0]"}

// A generator writes a random program that ends and does not panic.
type generator struct {
	*rand.Rand
	loops  []string // the labels of the enclosing loops, whose counters are label+"i"
	labels int
}

func generate(name string, seed, index uint64) program {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, index))}
	statements := generatedVariables
	for range 6 {
		statements += g.block(2) + generatedReport
	}
	return program{name, generatedDeclarations, statements + generatedEnding}
}

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

// expand picks a template and replaces each ‹word› in it with a random phrase.
func (g *generator) expand(typ string, depth int, templates ...string) string {
	var b strings.Builder
	rest := g.pick(templates...)
	for {
		before, after, found := strings.Cut(rest, "‹")
		if b.WriteString(before); !found {
			return b.String()
		}
		var word string
		word, rest, _ = strings.Cut(after, "›")
		b.WriteString(g.phrase(word, typ, depth))
	}
}

func (g *generator) phrase(word, typ string, depth int) string {
	switch word {
	case "same":
		return g.integer(typ, depth-1)
	case "int":
		return g.integer("int", depth-1)
	case "any":
		return g.integer(g.integerType(), depth-1)
	case "place":
		return g.place(typ, depth-1)
	case "bool":
		return g.condition(depth - 1)
	case "float":
		return g.float(depth - 1)
	case "type":
		return typ
	case "small":
		return fmt.Sprint(1 + g.IntN(9))
	case "op":
		return g.pick("+", "-", "*", "&", "|", "^", "&^")
	case "cmp":
		return g.pick("<", "<=", "==", "!=", ">", ">=")
	}
	panic("no phrase " + word)
}

func (g *generator) integerType() string {
	return g.pick("int", "int", "int", "int8", "uint8", "int16", "int32", "uint64")
}

// place gives an integer that can be assigned to.
func (g *generator) place(typ string, depth int) string {
	if typ != "int" {
		return narrowVariables[typ]
	}
	if depth <= 0 {
		return g.pick("a", "b", "c", "one.n", "other.n", "(*ptr)")
	}
	return g.expand(typ, depth, "a", "b", "array[(‹int›)&3]", "slice[(‹int›)&3]", "table[(‹int›)%3]")
}

func (g *generator) integer(typ string, depth int) string {
	if depth <= 0 {
		if len(g.loops) > 0 && g.IntN(3) == 0 {
			return typ + "(" + g.pick(g.loops...) + "i)"
		}
		return g.place(typ, 0)
	}
	return g.expand(typ, depth, "‹place›", "‹same› ‹op› ‹same›", "(‹same› ‹op› ‹same›)", "(‹same› ‹op› ‹small›)", "(‹small› ‹op› ‹same›)",
		"‹same› / (‹same› | 1)", "‹same› % ‹small›", "‹same› << ((‹any›) & 15)", "‹same› >> ‹small›", "-(‹same›)", "^(‹same›)", "‹type›(‹any›)",
		"min(‹same›, ‹same›)", "max(‹same›, ‹small›)", "‹type›(twice(‹int›))", "‹type›(one.get())", "‹type›(len(text))")
}

// float converts each product, which forbids the compiler to fuse it with a sum.
func (g *generator) float(depth int) string {
	if depth <= 0 {
		return "f"
	}
	return g.expand("int", depth, "float64(‹any›)", "‹float› + ‹float›", "(‹float› - ‹small›/‹small›)", "float64(‹float› * ‹small›.5)",
		"‹float› / ‹small›", "float64(float32(‹float›))", "-(‹float›)")
}

func (g *generator) condition(depth int) string {
	if depth <= 0 {
		return g.expand(g.integerType(), 1, "ok", "‹same› ‹cmp› ‹same›")
	}
	return g.expand(g.integerType(), depth, "‹same› ‹cmp› ‹same›", "‹float› ‹cmp› ‹float›", "‹bool› && ‹bool›", "(‹bool› || ‹bool›)",
		"!(‹bool›)", "noted(‹int›)", "((‹bool›) != ok)", "one == *other")
}

func (g *generator) assignment() string {
	return g.expand(g.integerType(), 3, "‹place› = ‹same›", "‹place› ‹op›= ‹same›", "‹place›++", "‹place›--", "‹place› >>= ‹small›",
		"‹place›, ‹place› = ‹same›, ‹same›", "a, ‹place›, b = ‹int›, ‹same›, ‹int›", "a, slice[a&3] = flip(‹int›, ‹int›)",
		"table[b&1], b = flip(‹int›, ‹int›)", "c, ok = table[(‹int›)%3]", "f = ‹float›", "f -= ‹float›", "ok = ‹bool›", "ok, a = ‹bool›, ‹int›",
		"one, *other = *other, one", "one = cell{‹int›, [2]int16{one.w[1], one.w[0]}}", "one.put(‹int›)", "other.put(‹int›)",
		"array = [4]int{array[3], ‹int›, array[0]}", "ptr = &slice[(‹int›)&3]", "ptr = &a", "slice = append(slice[1:4:4], ‹int›)",
		"slice = array[:]", "text = text[1:] + string(rune('a'+(‹int›)&7))", "delete(table, (‹int›)%3)",
		"later = append(later, func() int { return ‹int› })")
}

func (g *generator) block(depth int) string {
	var b strings.Builder
	for range 1 + g.IntN(3) {
		b.WriteString(g.statement(depth) + "\n")
	}
	return b.String()
}

func (g *generator) statement(depth int) string {
	if len(g.loops) > 0 && g.IntN(6) == 0 {
		return fmt.Sprintf("if %s {\n%s %s\n}", g.condition(1), g.pick("break", "continue"), g.pick("", g.pick(g.loops...)))
	}
	if depth == 0 {
		return g.assignment()
	}
	body := func() string { return g.block(depth - 1) }
	switch g.IntN(10) {
	case 0:
		return fmt.Sprintf("if %s {\n%s} else if a := %s; a&1 == 0 {\n%s} else {\n%s}", g.condition(2), body(), g.integer("int", 1), body(), body())
	case 1:
		return g.switchOn("("+g.integer("int", 2)+") & 3", []string{"case 0", "case 1, 2", "default"}, body)
	case 2:
		return g.switchOn("", []string{"case " + g.condition(1), "case " + g.condition(1) + ", " + g.condition(1), "default"}, body)
	case 3, 4:
		return g.loop(body)
	case 5:
		return fmt.Sprintf("{\nb, c := %s, b\n%sa += b - c\n}", g.integer("int", 2), body())
	case 6:
		outer := g.loops
		g.loops = nil
		defer func() { g.loops = outer }()
		return fmt.Sprintf("func(b int) {\ndefer func(c int) {\n%s}(%s)\n%s}(%s)", body(), g.integer("int", 1), body(), g.integer("int", 1))
	}
	return g.assignment()
}

func (g *generator) switchOn(tag string, clauses []string, body func() string) string {
	text := "switch " + tag + " {\n"
	for i, k := range g.Perm(len(clauses)) {
		text += clauses[k] + ":\n" + body()
		if i < len(clauses)-1 && g.IntN(4) == 0 {
			text += "fallthrough\n"
		}
	}
	return text + "}"
}

func (g *generator) loop(body func() string) string {
	g.labels++
	label := fmt.Sprint("loop", g.labels)
	header := g.pick("# := 0; # < 3; #++", "# := range 3", "_, # := range array", "#, b := range slice", "# := range text", "_, # := range slices.All(slice)")
	g.loops = append(g.loops, label)
	defer func() { g.loops = g.loops[:len(g.loops)-1] }()
	// The first statement of the body uses the label and the variables.
	header += " {\nif # == b {\ncontinue " + label + "\n}\n"
	return label + ":\nfor " + strings.ReplaceAll(header, "#", label+"i") + body() + "}"
}
