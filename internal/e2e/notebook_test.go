//go:build unix

package e2e

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/testkit/testenv"
	"github.com/gosos-lab/gosos/notebooks"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// limitPath leaves only the given programs on the user's PATH.
func (u *user) limitPath(programs ...string) (bin string) {
	bin = u.t.TempDir()
	for _, path := range programs {
		check(u.t, os.Symlink(path, filepath.Join(bin, filepath.Base(path))))
	}
	u.env = append(u.env, "PATH="+bin)
	return bin
}

func TestNotebookWithoutJupyterStartsTheREPL(t *testing.T) {
	u := withKernel(t)
	u.limitPath()
	lesson := filepath.Join(u.home, "class", notebooks.First())
	if out := u.run("6*7", program(), "notebook", "class"); !strings.Contains(out, "install jupyterlab") || !strings.HasSuffix(out, "42\n") {
		t.Errorf("the output is %s", out)
	}
	check(t, os.WriteFile(lesson, []byte("my work"), 0o666))
	out := u.run("", program(), "notebook", "class")
	if text, _ := os.ReadFile(lesson); string(text) != "my work" || !strings.Contains(out, "Kept your changes") {
		t.Errorf("the lesson now holds %.40q; the output is %s", text, out)
	}
}

func TestNotebookOpensTheFirstLesson(t *testing.T) {
	u := withKernel(t)
	const jupyter = "#!/bin/sh\n[ \"$1\" = notebook ] && echo \"started in ${PWD##*/}: $*\"\n"
	check(t, os.WriteFile(filepath.Join(u.limitPath(), "jupyter"), []byte(jupyter), 0o755))
	out := u.run("", program(), "notebook", "--", "--no-browser")
	if !strings.Contains(out, "started in gosos-lessons: notebook ") || !strings.HasSuffix(out, notebooks.First()+" --no-browser\n") {
		t.Errorf("the output is %s", out)
	}
}

// checkHandedOut checks a copy of the program as a student would get it: with
// Jupyter and no Go. The kernel must still run once the copy has been deleted.
func checkHandedOut(t *testing.T, gosos string) {
	u := newUser(t)
	u.limitPath(testenv.Tool(t, "jupyter"), testenv.Tool(t, "jupyter-notebook"))
	u.env = append(u.env, "GOSOS="+gosos)
	u.unittest("notebook", "server")
}

func inFolder(t *testing.T, dir string, env []string, name string, args ...string) (output string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), env...)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, out)
	}
	return string(out)
}

func TestReleaseArchive(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	dist, name := t.TempDir(), fmt.Sprintf("gosos_9.9.9_%s_%s", runtime.GOOS, runtime.GOARCH)
	inFolder(t, testenv.Root(), nil, "go", "run", "./internal/release", "-version", "9.9.9", "-out", dist, runtime.GOOS+"/"+runtime.GOARCH)
	archive, err := os.ReadFile(filepath.Join(dist, name+".tar.gz"))
	check(t, err)
	if sums, _ := os.ReadFile(filepath.Join(dist, "SHA256SUMS")); string(sums) != fmt.Sprintf("%x  %s.tar.gz\n", sha256.Sum256(archive), name) {
		t.Errorf("the checksums are %s", sums)
	}
	inFolder(t, dist, nil, testenv.Tool(t, "tar"), "xzf", name+".tar.gz")
	gosos := filepath.Join(dist, name, "gosos")
	if out := newUser(t).run("", gosos, "version"); !strings.HasPrefix(out, "gosos 9.9.9 ") {
		t.Errorf("the version is %s", out)
	}
	checkHandedOut(t, gosos)
}

func TestGoInstallFromACloneThatIsThenDeleted(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	if _, err := os.Stat(filepath.Join(testenv.Root(), ".git")); err != nil {
		t.Skip("the source is not a git repository")
	}
	clone, bin := t.TempDir(), t.TempDir()
	inFolder(t, clone, nil, testenv.Tool(t, "git"), "clone", "--quiet", "file://"+testenv.Root(), ".")
	// With the settings of a release, the two tests share their compiled packages.
	inFolder(t, clone, []string{"GOBIN=" + bin, "CGO_ENABLED=0"}, "go", "install", "-trimpath", "-ldflags=-s -w", ".")
	check(t, os.RemoveAll(clone))
	checkHandedOut(t, filepath.Join(bin, "gosos"))
}
