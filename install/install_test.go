package install

import (
	"encoding/json"
	"errors"
	"image/png"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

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
		{"linux", nil, ""},
	} {
		got, err := userData(c.goos, func(name string) string { return c.env[name] })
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
	install := func(program string) *os.File {
		check(t, os.WriteFile("built", []byte(program), 0o755))
		check(t, Kernel(dir, "built"))
		check(t, os.Remove("built"))
		text, err := os.ReadFile(filepath.Join(dir, "kernel.json"))
		check(t, err)
		var s struct{ Argv []string }
		check(t, json.Unmarshal(text, &s))
		if len(s.Argv) != 3 || !filepath.IsAbs(s.Argv[0]) || s.Argv[2] != "{connection_file}" {
			t.Fatalf("the kernelspec is %s", text)
		}
		f, err := os.Open(s.Argv[0])
		check(t, err)
		return f
	}
	for want, f := range map[string]*os.File{"first": install("first"), "second": install("second")} {
		if got, _ := io.ReadAll(f); string(got) != want {
			t.Errorf("the %s program reads %q", want, got)
		}
		f.Close()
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
