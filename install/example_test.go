package install_test

import (
	"fmt"
	"path/filepath"

	"github.com/gosos-lab/gosos/install"
)

func ExamplePrefixDir() {
	fmt.Println(filepath.ToSlash(install.PrefixDir("/usr/local")))
	// Output: /usr/local/share/jupyter/kernels/gosos
}
