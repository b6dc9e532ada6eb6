package format_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/moi/format"
)

func ExampleRead() {
	_, err := format.Read(context.Background(), strings.NewReader("Maximize x\nSubject To\n x <= two\nEnd\n"), format.LP)
	fmt.Println(err)
	// Output: line 3: expected a number, but found "two"
}

func ExampleWrite() {
	var m moi.Model
	t, x := m.AddVariable("t"), m.AddVariable("x")
	if _, err := m.AddConstraint(moi.VectorOfVariables{t, x}, moi.NormInfinityCone{Dim: 2}); err != nil {
		log.Fatal(err)
	}
	if err := m.SetObjective(moi.Minimize, t); err != nil {
		log.Fatal(err)
	}
	notes, err := format.Write(context.Background(), os.Stdout, format.LP, &m)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(notes)
	// Output:
	// Minimize
	//  obj: + t + 0 x
	// Subject To
	//  c1: + t - x >= 0
	//  c2: + t + x >= 0
	// Bounds
	//  t free
	//  x free
	// End
	// [what LP cannot hold was rewritten by the bridges NormInfinity]
}
