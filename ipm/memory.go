package ipm

import (
	"fmt"

	"github.com/gosos-lab/gosos/internal/cost"
	"github.com/gosos-lab/gosos/internal/sysmem"
	"github.com/gosos-lab/gosos/ipm/internal/hsd"
)

// A TooLargeError says that a model was refused because its solve cannot fit in
// memory.
type TooLargeError struct {
	Rows              int // of the Schur complement
	LargestSide       int // of a PSD cone; 0 if there is none
	Needed, Available uint64
}

func (e *TooLargeError) Error() string {
	size, advice := fmt.Sprintf("%d rows in its Schur complement", e.Rows), "use fewer constraints, or sparser ones"
	if e.LargestSide > 0 {
		size += fmt.Sprintf(" and a PSD block of side %d", e.LargestSide)
		advice = "split the blocks by sparsity or symmetry, lower the degree, or use a cheaper cone such as SDSOS or DSOS"
	}
	return fmt.Sprintf("the problem has %s, and needs about %.1f GB of memory where %.1f GB is available: %s",
		size, float64(e.Needed)/1e9, float64(e.Available)/1e9, advice+sysmem.Advice)
}

// reserve is [hsd.Settings.Reserve].
func reserve(size hsd.Size) error {
	if (cost.Estimate{Bytes: size.Bytes}).Fits() {
		return nil
	}
	return &TooLargeError{Rows: size.Rows, LargestSide: size.LargestSide, Needed: uint64(min(size.Bytes, 1<<63)), Available: sysmem.Limit()}
}
