package textfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func compress(data []byte) []byte {
	var buf bytes.Buffer
	z := gzip.NewWriter(&buf)
	z.Write(data)
	z.Close()
	return buf.Bytes()
}

func TestEverySavedFormReadsTheSame(t *testing.T) {
	encodings := map[string]encoding.Encoding{
		"utf8":         unicode.UTF8,
		"utf8 mark":    unicode.UTF8BOM,
		"utf16le":      unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"utf16be":      unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"utf16le mark": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"utf16be mark": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"utf32le mark": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"utf32be mark": utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	}
	for _, want := range []string{"", "x", strings.Repeat("x² ≥ 0\n\n𝑦 := 1\n", 400)} {
		for name, enc := range encodings {
			for _, ending := range []string{"\n", "\r\n", "\r"} {
				saved, err := enc.NewEncoder().Bytes([]byte(strings.ReplaceAll(want, "\n", ending)))
				if err != nil {
					t.Fatal(err)
				}
				for _, data := range [][]byte{saved, compress(saved)} {
					got, err := ReadAll(iotest.OneByteReader(bytes.NewReader(data)))
					if err != nil || got != want {
						t.Errorf("%s, %q: got %.30q, %v", name, ending, got, err)
					}
				}
			}
		}
	}
}

func TestDamagedFilesAreRefused(t *testing.T) {
	whole := compress([]byte(strings.Repeat("1 2 3\n", 1000)))
	for n := 2; n < len(whole); n++ {
		if _, err := ReadAll(bytes.NewReader(whole[:n])); !errors.Is(err, ErrTruncated) {
			t.Errorf("%d of %d bytes: got %v", n, len(whole), err)
		}
	}
	path := filepath.Join(t.TempDir(), "model.mps")
	if err := os.WriteFile(path, []byte("PK\x03\x04..."), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := ReadFile(path); err == nil || !strings.Contains(err.Error(), "model.mps: this is zip data") {
		t.Errorf("got %v", err)
	}
}
