package sos_test

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/gosos-lab/gosos/internal/testkit/testenv"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/sos"
)

// TestCorpusAsPrograms poses the problems of the public collection as plain
// programs, in both forms.
func TestCorpusAsPrograms(t *testing.T) {
	t.Parallel()
	var problems []struct {
		Name, Task, Polynomial string
		Constraints            []string
		Order                  int
		Tol                    float64
		Expect                 struct {
			SOS    bool
			Bound  float64
			Status string
		}
	}
	if err := json.Unmarshal(got(os.ReadFile(testenv.Data(t, "polynomials.json"))), &problems); err != nil {
		t.Fatal(err)
	}
	// An empty domain allows any bound, and a function that is unbounded has none.
	statuses := map[string]moi.Status{"no_bound": moi.Infeasible, "unbounded": moi.Infeasible, "infeasible": moi.Unbounded}
	grades := map[sos.Evidence]int{}
	for _, p := range problems {
		for _, form := range bothForms {
			if p.Order > 3 || p.Order > 2 && form == sos.Image {
				continue // slow, and other tests have these problems
			}
			t.Run(p.Name+"/"+form.String(), func(t *testing.T) {
				if p.Task == "is_sos" {
					v := got(sos.IsSOS(background, read(p.Polynomial), sos.WithForm(form)))
					if grades[v.Evidence]++; !v.Decided || v.OK != p.Expect.SOS {
						t.Error(v)
					}
					return
				}
				r, c := lowerBound(read(p.Polynomial), domain(p.Constraints...), sos.Order(p.Order), sos.WithForm(form))
				if grades[r.Evidence]++; p.Expect.Status != "" {
					wantStatus(t, r, statuses[p.Expect.Status])
					return
				}
				wantOptimum(t, r, p.Expect.Bound, p.Tol)
				wantCertificate(t, r, c, 1e-5)
			})
		}
	}
	if t.Log(grades); grades[sos.Proved] < 9*grades[sos.Confirmed] || grades[sos.Numerical] > 0 {
		t.Error("fewer than nine in ten are proved")
	}
}
