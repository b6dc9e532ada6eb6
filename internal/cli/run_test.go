package cli

import (
	"io"
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

func TestRunningCode(t *testing.T) {
	t.Chdir(t.TempDir())
	const foreign = `{"nbformat": 4, "metadata": {"kernelspec": {"name": "python3"}}, "cells": [{"cell_type": "code", "source": "6*7"}]}`
	if err := os.CopyFS(".", fstest.MapFS{
		"s.gosos":        {Data: []byte("a := 6\na\n// %%\nb := 7\nnope\n// %%\na\n")},
		"python.ipynb":   {Data: []byte(foreign)},
		"latin1.ipynb":   {Data: []byte(strings.Replace(foreign, "6*7", "`caf\xe9`", 1))},
		"folder.ipynb/f": {},
	}); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		stdin          string
		args           []string
		code           int
		stdout, stderr string
	}{
		{"", []string{"-e", "6*7"}, exitAnswer, "42\n", ""},
		{"", []string{"-e", "a := 6", "-e", "-a"}, exitAnswer, "-6\n", ""},
		{"6\n", []string{"-e", "var n int; fmt.Scan(&n); n*7"}, exitAnswer, "42\n", ""},
		{"", []string{"-e", "nope"}, exitNoAnswer, "", "nope"},
		{"\ufeffa := 6\r\n// %%\r\na*7\r\n", nil, exitAnswer, "42\n", ""},
		{"", nil, exitAnswer, "", ""},
		{"", []string{"run", "s.gosos", "--output", "s.ipynb"}, exitNoAnswer, "6\n", "s.gosos:5: "},
		{"", []string{"run", "s.ipynb"}, exitNoAnswer, "6\n", "s.ipynb, cell 2: "},
		{"", []string{"run", "s.gosos", "--output", "s.gosos"}, exitBadInput, "", "must end in .ipynb"},
		{"", []string{"run", "s.gosos", "--output", "absent/s.ipynb"}, exitBadInput, "", "no folder absent"},
		{"", []string{"run", "s.gosos", "--output", "folder.ipynb"}, exitBadInput, "", "is a folder"},
		{"", []string{"run", "python.ipynb", "--output", "./python.ipynb"}, exitBadInput, "", "kernel python3"},
		{"", []string{"run", "python.ipynb", "--output", "copy.ipynb"}, exitAnswer, "42\n", ""},
		{foreign, nil, exitAnswer, "42\n", ""},
		{"1\n// caf\xe9", nil, exitBadInput, "", "stdin:2: this is not Unicode text"},
		{"", []string{"run", "latin1.ipynb"}, exitBadInput, "", "save the file as UTF-8"},
		{"", []string{"run", "m.dat-s.gz"}, exitBadInput, "", "gosos solve m.dat-s.gz"},
		{"", []string{"run", "absent.gosos"}, exitBadInput, "", "absent.gosos"},
		{"", []string{"s.gosos"}, exitBadInput, "", "gosos run s.gosos"},
		{"", []string{"kernel", "s.gosos", "extra", "--Session.debug=True"}, exitBadInput, "", "not a Jupyter connection file"},
		{"", []string{"install", "--user", "--prefix", "p"}, exitBadInput, "", "only one of"},
		{"", []string{"install", "--prefix", ""}, exitBadInput, "", "it is empty"},
	} {
		code, stdout, stderr := gosos(t, c.stdin, c.args...)
		if code != c.code || stdout != c.stdout || !strings.Contains(stderr, c.stderr) || c.stderr == "" && stderr != "" {
			t.Errorf("%q: exit %d, output %q, errors %q", c.args, code, stdout, stderr)
		}
	}
}

func TestLostOutputIsAFailure(t *testing.T) {
	r, closed := io.Pipe()
	r.Close()
	var stderr strings.Builder
	code := Main(t.Context(), []string{"-e", "6*7"}, Streams{In: r, Out: closed, Err: &stderr})
	if code != exitNoAnswer || !strings.Contains(stderr.String(), "closed pipe") {
		t.Errorf("exit %d, errors %q", code, stderr.String())
	}
}

func TestInstallAndUninstall(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("JUPYTER_DATA_DIR", "data")
	t.Setenv("VIRTUAL_ENV", "env")
	for flag, dir := range map[string]string{"--user": "data", "--sys-prefix": "env/share/jupyter", "--prefix=a b": "a b/share/jupyter"} {
		for _, name := range []string{"install", "uninstall", "uninstall"} {
			code, _, stderr := gosos(t, "", name, flag)
			_, err := os.Stat(dir + "/kernels/gosos/kernel.json")
			if code != exitAnswer || (err == nil) != (name == "install") {
				t.Errorf("%s %s: exit %d, errors %q, and the kernelspec: %v", name, flag, code, stderr, err)
			}
		}
	}
}
