package install

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/internal/kernelspec"
)

// UserDir returns the kernelspec's folder for the current user. As in Jupyter,
// JUPYTER_DATA_DIR overrides the system's usual place, and JUPYTER_PLATFORM_DIRS
// chooses another on macOS and Windows.
func UserDir() (string, error) {
	data, err := userData(runtime.GOOS, os.LookupEnv)
	if err != nil {
		return "", err
	}
	return filepath.Join(data, "kernels", kernelspec.Name), nil
}

// userData follows jupyter_core's jupyter_data_dir.
func userData(goos string, lookup func(string) (string, bool)) (string, error) {
	type place struct{ variable, below string }
	places := []place{{"JUPYTER_DATA_DIR", ""}}
	setting, set := lookup("JUPYTER_PLATFORM_DIRS")
	platformDirs := set && !slices.Contains([]string{"no", "n", "false", "off", "0", "0.0"}, strings.ToLower(setting))
	switch {
	case goos == "darwin" && platformDirs:
		places = append(places, place{"HOME", "Library/Application Support/Jupyter"})
	case goos == "windows" && platformDirs:
		places = append(places, place{"LOCALAPPDATA", "Jupyter"}, place{"USERPROFILE", "AppData/Local/Jupyter"})
	case goos == "darwin":
		places = append(places, place{"HOME", "Library/Jupyter"})
	case goos == "windows":
		places = append(places, place{"APPDATA", "jupyter"}, place{"JUPYTER_CONFIG_DIR", "data"}, place{"USERPROFILE", ".jupyter/data"})
	default:
		places = append(places, place{"XDG_DATA_HOME", "jupyter"}, place{"HOME", ".local/share/jupyter"})
	}
	for _, p := range places {
		if dir, _ := lookup(p.variable); dir != "" {
			return filepath.Join(dir, p.below), nil
		}
	}
	return "", errors.New("the home folder is unknown; set JUPYTER_DATA_DIR")
}

// PrefixDir returns the kernelspec's folder under an installation prefix, such
// as /usr/local or a Python environment.
func PrefixDir(prefix string) string {
	return filepath.Join(prefix, "share", "jupyter", "kernels", kernelspec.Name)
}

// SysPrefix returns the prefix of the active virtual or conda environment, or
// else that of the Python on PATH.
func SysPrefix(ctx context.Context) (string, error) {
	for _, variable := range []string{"VIRTUAL_ENV", "CONDA_PREFIX"} {
		if prefix := os.Getenv(variable); prefix != "" {
			return prefix, nil
		}
	}
	for _, python := range []string{"python3", "python"} {
		out, err := exec.CommandContext(ctx, python, "-X", "utf8", "-c", "import sys; print(sys.prefix)").Output()
		if prefix := strings.TrimSpace(string(out)); err == nil && prefix != "" {
			return prefix, nil
		}
	}
	return "", errors.New("no Python environment is active, and no Python is on PATH")
}
