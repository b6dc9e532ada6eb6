package terminal

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestHistorySurvivesDamageAndStaysShort(t *testing.T) {
	var text strings.Builder
	for i := range 2 * historyLength {
		fmt.Fprintf(&text, "\"%d\"\n", i)
	}
	h := &historyFile{path: filepath.Join(t.TempDir(), "history")}
	if err := os.WriteFile(h.path, []byte(text.String()+"\"torn\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if cells := h.load(); len(cells) != historyLength-1 || h.last != fmt.Sprint(2*historyLength-1) {
		t.Errorf("loaded %d cells, the last of them %q", len(cells), h.last)
	}
	if kept, _ := os.ReadFile(h.path); strings.Count(string(kept), "\n") != historyLength {
		t.Errorf("the file keeps %d lines", strings.Count(string(kept), "\n"))
	}
}

func TestUnwritableHistoryIsReportedOnce(t *testing.T) {
	h := &historyFile{path: t.TempDir()}
	if first, second := h.add("a"), h.add("b"); first == nil || second != nil {
		t.Errorf("the errors are %v and %v", first, second)
	}
}
