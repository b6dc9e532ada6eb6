package sos_test

import (
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/sos"
)

// Each polynomial here has real zeros, so all its Gram matrices are singular.

func TestACheapFaceSparesASolve(t *testing.T) {
	r := optimum(sos.Objective{}, atLeastZero(read("(x + y - 1)^2*(x^2 + 2y^2 + 1) + (x^2 - y)^2")))
	if wantEvidence(t, r, moi.Optimal, sos.Proved); !strings.Contains(reasons(r), "on its face") || strings.Contains(reasons(r), "in doubt") {
		t.Error(reasons(r))
	}
}

func TestACostlyFaceTurnsConfirmedIntoProved(t *testing.T) {
	t.Parallel()
	r := optimum(sos.Objective{}, atLeastZero(read("(x - y/3 + z/7 + 1/11)^2*(x^4 + y^4 + z^4 + x*y + x/3 + 2)")))
	wantEvidence(t, r, moi.Optimal, sos.Proved)
}
