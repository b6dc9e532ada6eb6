package notebooks

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/fstest"
)

func TestUnpackKeepsChangesAndUpdatesTheRest(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "my lessons")
	edition := func(text string) fstest.MapFS {
		file := &fstest.MapFile{Data: []byte(text)}
		return fstest.MapFS{"changed": file, "deleted": file, "solutions/untouched": file}
	}
	if kept, err := unpack(edition("old"), dir); err != nil || kept != nil {
		t.Fatal(kept, err)
	}
	t.Chdir(dir)
	if os.WriteFile("changed", []byte("mine"), 0o666) != nil || os.Remove("deleted") != nil {
		t.Fatal("cannot change the lessons")
	}
	for _, ledger := range []string{"", "", "{damaged", "null"} {
		if ledger != "" && os.WriteFile(ledgerFile, []byte(ledger), 0o666) != nil {
			t.Fatal("cannot damage the ledger")
		}
		if kept, err := unpack(edition("new"), dir); err != nil || !slices.Equal(kept, []string{"changed"}) {
			t.Fatal(kept, err)
		}
		for name, want := range map[string]string{"changed": "mine", "deleted": "new", "solutions/untouched": "new"} {
			if got, _ := os.ReadFile(name); string(got) != want {
				t.Errorf("%s holds %q, want %q", name, got, want)
			}
		}
	}
}

func TestFirstLessonIsUnpacked(t *testing.T) {
	dir := t.TempDir()
	if _, err := Unpack(dir); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(filepath.Join(dir, First())); err != nil {
		t.Error(err)
	}
}
