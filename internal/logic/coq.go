package logic

import (
	"path/filepath"
	"strings"
)

// IsCoqPath reports whether a proof that is saved under this name is written for Coq.
func IsCoqPath(path string) bool { return strings.EqualFold(filepath.Ext(path), ".v") }
