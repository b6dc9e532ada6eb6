package install

import (
	"encoding/json"
	"errors"
	"image/png"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/kernelspec"
)

// With the arguments of a kernel, the test's own program stands in for one: it repeats its input.
func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == "kernel" {
		io.Copy(os.Stdout, os.Stdin)
		return
	}
	m.Run()
}

// argv gives the command of the kernelspec in dir, as Jupyter expands it.
func argv(t *testing.T, dir string) []string {
	text, err := os.ReadFile(filepath.Join(dir, "kernel.json"))
	check(t, err)
	var s struct{ Argv []string }
	check(t, json.Unmarshal(text, &s))
	if len(s.Argv) != 3 || s.Argv[2] != "{connection_file}" {
		t.Fatalf("the kernelspec is %s", text)
	}
	dir, err = filepath.Abs(dir)
	check(t, err)
	s.Argv[0] = strings.Replace(s.Argv[0], "{resource_dir}", dir, 1)
	return s.Argv
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestUserData(t *testing.T) {
	type env = map[string]string
	for _, c := range []struct {
		goos string
		env  env
		want string
	}{
		{"linux", env{"HOME": "/home/a b"}, "/home/a b/.local/share/jupyter"},
		{"linux", env{"HOME": "/h", "XDG_DATA_HOME": "/x"}, "/x/jupyter"},
		{"darwin", env{"HOME": "/Users/a", "XDG_DATA_HOME": "/x"}, "/Users/a/Library/Jupyter"},
		{"windows", env{"APPDATA": "/Roaming", "USERPROFILE": "/u"}, "/Roaming/jupyter"},
		{"windows", env{"USERPROFILE": "/u"}, "/u/.jupyter/data"},
		{"windows", env{"APPDATA": "/Roaming", "JUPYTER_DATA_DIR": "/j"}, "/j"},
		{"darwin", env{"HOME": "/h", "JUPYTER_PLATFORM_DIRS": "1"}, "/h/Library/Application Support/Jupyter"},
		{"darwin", env{"HOME": "/h", "JUPYTER_PLATFORM_DIRS": "Off"}, "/h/Library/Jupyter"},
		{"windows", env{"APPDATA": "/Roaming", "LOCALAPPDATA": "/Local", "JUPYTER_PLATFORM_DIRS": "yes"}, "/Local/Jupyter"},
		{"linux", env{"HOME": "/h", "JUPYTER_PLATFORM_DIRS": "1"}, "/h/.local/share/jupyter"},
		{"linux", nil, ""},
	} {
		got, err := userData(c.goos, func(name string) (string, bool) { value, ok := c.env[name]; return value, ok })
		if filepath.ToSlash(got) != c.want || (err != nil) != (c.want == "") {
			t.Errorf("%s with %v: %q, %v", c.goos, c.env, got, err)
		}
	}
}

func TestSysPrefixPrefersTheActiveEnvironment(t *testing.T) {
	t.Setenv("PATH", "")
	t.Setenv("VIRTUAL_ENV", "")
	t.Setenv("CONDA_PREFIX", "")
	if prefix, err := SysPrefix(t.Context()); err == nil {
		t.Errorf("found %s with no Python", prefix)
	}
	for _, variable := range []string{"CONDA_PREFIX", "VIRTUAL_ENV"} {
		t.Setenv(variable, "/"+variable)
		if prefix, err := SysPrefix(t.Context()); prefix != "/"+variable {
			t.Errorf("%s: %q, %v", variable, prefix, err)
		}
	}
}

func TestInstallReinstallRemove(t *testing.T) {
	t.Chdir(t.TempDir())
	dir := PrefixDir("a prefix")
	self, err := os.Executable()
	check(t, err)
	check(t, Kernel(dir, self))
	command := argv(t, dir)
	running, output := exec.Command(command[0], command[1:]...), new(strings.Builder)
	running.Stdout = output
	input, err := running.StdinPipe()
	check(t, errors.Join(err, running.Start()))

	check(t, os.WriteFile("built", []byte("second"), 0o755))
	check(t, Kernel(dir, "built"))
	check(t, os.Remove("built"))
	if got, err := os.ReadFile(command[0]); string(got) != "second" || !filepath.IsAbs(command[0]) {
		t.Errorf("%s reads %.20q, %v", command[0], got, err)
	}
	_, err = io.WriteString(input, "alive")
	if err := errors.Join(err, input.Close(), running.Wait()); err != nil || output.String() != "alive" {
		t.Errorf("the kernel that was running gave %q, %v", output, err)
	}
	logo, err := os.Open(filepath.Join(dir, "logo-64x64.png"))
	check(t, err)
	if size, err := png.DecodeConfig(logo); err != nil || size.Width != 64 {
		t.Errorf("the logo is %v, %v", size, err)
	}
	logo.Close()
	if Remove(filepath.Dir(dir)) == nil {
		t.Error("the folder of all kernels was removed")
	}
	check(t, Remove(dir))
	if err := Remove(dir); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("removing twice gave %v", err)
	}
}

func TestSharedKernelCanBeMoved(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, os.WriteFile("built", []byte("program"), 0o755))
	check(t, kernelspec.WriteShared(PrefixDir("stage"), "built"))
	check(t, os.Rename("stage", "final"))
	if got, err := os.ReadFile(argv(t, PrefixDir("final"))[0]); string(got) != "program" {
		t.Errorf("the program reads %q, %v", got, err)
	}
}

func TestRemoveTakesWhatAFailureLeft(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, os.WriteFile("built", nil, 0o755))
	for dir, isKernel := range map[string]bool{PrefixDir("prefix"): true, filepath.Join("projects", "gosos"): false} {
		check(t, Kernel(dir, "built"))
		check(t, os.Remove(filepath.Join(dir, "kernel.json")))
		if err := Remove(dir); (err == nil) != isKernel || isMissing(dir) != isKernel {
			t.Errorf("%s: got %v, and it is gone: %v", dir, err, isMissing(dir))
		}
	}
}

func isMissing(path string) bool {
	_, err := os.Lstat(path)
	return errors.Is(err, fs.ErrNotExist)
}
