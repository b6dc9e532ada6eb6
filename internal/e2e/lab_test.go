//go:build linux

package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/testkit/consoletest"
	"github.com/gosos-lab/gosos/notebooks"
)

// installer stands in for uv, pipx, Python and JupyterLab, by the name that it is run
// under. It notes what it is asked for, and puts programs where the real one does.
const installer = `#!/bin/sh
PATH=/usr/bin:/bin
name=${0##*/}
echo "$name $*" >>"$HOME/asked"
put() { mkdir -p "$1" && cp "$0" "$1/$2"; }
case "$name $*" in
*widgets*) [ -z "$OFFLINE" ] || { echo "no network"; exit 1; } ;;
esac
case "$name $*" in
"uv venv"*) put "$3/bin" python ;;
"uv pip install --python"*) put "${4%/*}" jupyter-lab ;;
"pipx install"*) put "$PIPX_BIN_DIR" jupyter-lab ;;
"python3 -I -m venv"*) put "$4/bin" python ;;
"python -I -m pip install"*) put "${0%/*}" jupyter-lab ;;
jupyter-lab*ipynb*) echo "lab in ${PWD##*/}: $*" ;;
esac
`

// withInstaller returns a user who has the named program and no Jupyter.
func withInstaller(t *testing.T, name string) *user {
	u := withKernel(t)
	check(t, os.WriteFile(filepath.Join(u.limitPath(), name), []byte(installer), 0o755))
	return u
}

func (u *user) asked() string {
	text, _ := os.ReadFile(filepath.Join(u.home, "asked")) // it is missing if nothing was
	return string(text)
}

func TestNotebookSetsUpAPrivateLab(t *testing.T) {
	t.Parallel()
	for _, tool := range []string{"uv", "pipx", "python3"} {
		u := withInstaller(t, tool)
		s := consoletest.Start(t, u.command(program(), "notebook", "--", "--no-browser"))
		s.Expect("[y/N]")
		s.Type("y\r")
		s.Expect("lab in gosos-lessons", notebooks.First()+" --no-browser")
		s.Wait()
		if out := u.run("", program(), "notebook"); !strings.Contains(out, "lab in gosos-lessons") || strings.Count(u.asked(), "jupyterlab_widgets") != 1 {
			t.Errorf("with %s, the second run gave %s after\n%s", tool, out, u.asked())
		}
	}
}

func TestNotebookFallsBackOnTheREPL(t *testing.T) {
	t.Parallel()
	for answer, remark := range map[string]string{"n\r": "", "\r": "", "\x04": "", "y\r": "no network"} {
		u := withInstaller(t, "pipx")
		u.env = append(u.env, "OFFLINE=1")
		s := consoletest.Start(t, u.command(program(), "notebook"))
		s.Expect("[y/N]")
		s.Type(answer)
		s.Expect(remark, "here is the REPL", "gosos> ")
		s.Type("6*7\r")
		s.Expect("42", "gosos> ")
		s.Type("\x04")
		s.Wait()
		if _, err := os.Stat(filepath.Join(u.home, ".cache", "gosos", "jupyterlab")); err == nil || (u.asked() == "") != (remark == "") {
			t.Errorf("after %q the folder gives %v, and pipx was asked %q", answer, err, u.asked())
		}
	}
	u := withInstaller(t, "uv")
	if out := u.run("y := 42; y", program(), "notebook"); !strings.HasSuffix(out, "42\n") || u.asked() != "" {
		t.Errorf("with no terminal the output is %s, and uv was asked %q", out, u.asked())
	}
}
