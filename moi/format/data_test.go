package format_test

import (
	"path/filepath"
	"testing"

	"github.com/gosos-lab/gosos/internal/testenv"
	"github.com/gosos-lab/gosos/moi/format"
)

func TestPublicFilesAreRead(t *testing.T) {
	testenv.Long(t)
	for _, folder := range []string{"sdplib", "netlib", "qp", "cblib", "mip"} {
		paths, _ := filepath.Glob(filepath.Join(testenv.Data(t, folder), "*.gz"))
		for _, path := range paths {
			if m, err := format.ReadFile(path); err != nil || m.NumVariables() == 0 {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
}
