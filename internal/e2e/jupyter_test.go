//go:build unix

package e2e

import (
	"testing"

	"github.com/gosos-lab/gosos/internal/testkit/testenv"
)

func TestJupyterKernelTest(t *testing.T) {
	t.Parallel()
	withKernel(t).unittest("jupyter_kernel_test", "conformance")
}

func TestClassroom(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	withKernel(t).unittest("nbclient", "classroom")
}

func TestEndurance(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	withKernel(t).unittest("jupyter_client", "endurance")
}
