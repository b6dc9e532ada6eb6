// Package textfile opens text as people save it: compressed with gzip or not,
// in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and with any
// of the three line endings. What it hands on has no mark, and lines that end
// in "\n". Bytes of a legacy code page pass through unchanged.
package textfile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ErrTruncated is the error for compressed data that stops short.
var ErrTruncated = errors.New("the gzip data is cut short")

// Open opens the named file for reading as text.
func Open(path string) (io.ReadCloser, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	r, err := NewReader(f)
	if err != nil {
		f.Close()
		return nil, withPath(path, err)
	}
	return struct {
		io.Reader
		io.Closer
	}{r, f}, nil
}

// ReadFile gives the text of the named file.
func ReadFile(path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	text, err := ReadAll(f)
	return text, withPath(path, err)
}

// ReadAll gives all the text of r.
func ReadAll(r io.Reader) (string, error) {
	r, err := NewReader(r)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	if _, err := io.Copy(&text, r); err != nil {
		return "", err
	}
	return text.String(), nil
}

func withPath(path string, err error) error {
	if _, named := errors.AsType[*os.PathError](err); named || err == nil {
		return err
	}
	return fmt.Errorf("%s: %w", path, err)
}

// NewReader gives a reader of the text in r. It looks at the first bytes of r
// at once, to tell the compression and the encoding.
func NewReader(r io.Reader) (io.Reader, error) {
	in, head, err := peek(r)
	if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(head, []byte{0x1f, 0x8b}) {
		z, err := gzip.NewReader(in)
		if err != nil {
			return nil, gzipError(err)
		}
		if in, head, err = peek(gzipReader{z}); err != nil {
			return nil, err
		}
	}
	if kind := archiveKind(head); kind != "" {
		return nil, fmt.Errorf("this is %s data, not text: unpack it first", kind)
	}
	if enc := wideEncoding(head); enc != nil {
		if in, head, err = peek(enc.NewDecoder().Reader(in)); err != nil {
			return nil, err
		}
	}
	const mark = "\ufeff"
	if _, err := in.Discard(len(head) - len(bytes.TrimLeft(head, mark))); err != nil {
		return nil, err
	}
	return &newlineReader{in: in}, nil
}

func peek(r io.Reader) (*bufio.Reader, []byte, error) {
	const sampleSize = 256
	in := bufio.NewReader(r)
	head, err := in.Peek(sampleSize)
	if err == io.EOF {
		err = nil
	}
	return in, head, err
}

func archiveKind(head []byte) string {
	switch s := string(head); {
	case strings.HasPrefix(s, "PK\x03\x04"):
		return "zip"
	case strings.HasPrefix(s, "\xfd7zXZ\x00"):
		return "xz"
	case strings.HasPrefix(s, "\x28\xb5\x2f\xfd"):
		return "zstd"
	case strings.HasPrefix(s, "BZh") && len(s) > 4 && strings.HasPrefix(s[4:], "1AY&SY"):
		return "bzip2"
	}
	return ""
}

// wideEncoding recognises UTF-16 and UTF-32, and gives nil for anything else.
// Without a mark, UTF-16 shows in the zero half of each ASCII character: text
// in a narrow encoding has no zero bytes.
func wideEncoding(head []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch s := string(head); {
	case strings.HasPrefix(s, "\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(s, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(s, "\xff\xfe"), zeros[1] > 4*zeros[0] && zeros[1] > len(s)/32:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case strings.HasPrefix(s, "\xfe\xff"), zeros[0] > 4*zeros[1] && zeros[0] > len(s)/32:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

type gzipReader struct{ z *gzip.Reader }

func (g gzipReader) Read(p []byte) (int, error) {
	n, err := g.z.Read(p)
	if err != nil && err != io.EOF {
		err = gzipError(err)
	}
	return n, err
}

func gzipError(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return ErrTruncated
	}
	return fmt.Errorf("the gzip data is damaged: %w", err)
}

// newlineReader turns CRLF and CR into LF.
type newlineReader struct {
	in      io.Reader
	afterCR bool
}

func (r *newlineReader) Read(p []byte) (int, error) {
	for {
		n, err := r.in.Read(p)
		if !r.afterCR && bytes.IndexByte(p[:n], '\r') < 0 {
			return n, err
		}
		out := p[:0]
		for _, b := range p[:n] {
			switch {
			case b == '\r':
				out = append(out, '\n')
			case b != '\n' || !r.afterCR:
				out = append(out, b)
			}
			r.afterCR = b == '\r'
		}
		if len(out) > 0 || n == 0 || err != nil {
			return len(out), err
		}
	}
}
