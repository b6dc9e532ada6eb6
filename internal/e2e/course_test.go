//go:build unix

package e2e

import (
	"path/filepath"
	"testing"

	"github.com/gosos-lab/gosos/internal/testkit/coursetest"
	"github.com/gosos-lab/gosos/internal/testkit/testenv"
	"github.com/gosos-lab/gosos/notebooks"
)

func TestLessonsUnderNbclient(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	python, u := testenv.Python(t, "nbclient"), withKernel(t)
	_, err := notebooks.Unpack(u.home)
	check(t, err)
	names := coursetest.Names(t, u.home)
	t.Log(u.run("", python, append([]string{filepath.Join(testenv.Root(), "internal", "e2e", "testdata", "execute.py")}, names...)...))
	for _, name := range names {
		coursetest.Check(t, u.home, name)
	}
}
