package hull

import (
	"slices"
	"testing"
)

func TestSquare(t *testing.T) {
	points := [][]float64{{-2, 0}, {2, 0}, {2, 4}, {-2, 4}, {0, 1}, {1, 0}}
	for _, test := range []struct {
		target []float64
		face   []int
	}{
		{[]float64{0, 2}, []int{0, 1, 2, 3, 4, 5}},
		{[]float64{-1.5, 0}, []int{0, 1, 5}},
		{[]float64{2, 1}, []int{1, 2}},
		{[]float64{2, 4}, []int{2}},
		{[]float64{2.001, 1}, nil},
		{[]float64{0, -1}, nil},
	} {
		if got := Face(points, test.target); !slices.Equal(got, test.face) {
			t.Errorf("the face of %v is %v, want %v", test.target, got, test.face)
		}
		if got := Contains(points, test.target); got != (test.face != nil) {
			t.Errorf("contains %v: %v", test.target, got)
		}
	}
	if Contains(nil, []float64{0}) {
		t.Error("no points contain the origin")
	}
}
