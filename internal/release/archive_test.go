package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"testing"
)

func TestZipHoldsOneFolder(t *testing.T) {
	data, err := packZip("gosos_1", []file{{"gosos.exe", 0o755, []byte("program")}, {"docs/a.md", 0o644, []byte("text")}})
	if err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"gosos_1/gosos.exe": "program", "gosos_1/docs/a.md": "text"} {
		if got, err := fs.ReadFile(archive, name); string(got) != want {
			t.Errorf("%s holds %q, %v", name, got, err)
		}
	}
}
