package certificate

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/gosos-lab/gosos/internal/atomicfile"
	"github.com/gosos-lab/gosos/internal/logic"
	"github.com/gosos-lab/gosos/internal/textfile"
	"github.com/gosos-lab/gosos/poly"
)

// The name of the file format, and the limit on a file's size.
const (
	formatName = "gosos-certificate"
	maxBytes   = 64 << 20
)

// ErrUnreadable is wrapped by the error for a file that cannot be opened or is
// not a certificate at all, as opposed to a certificate that is refused.
var ErrUnreadable = errors.New("cannot read the certificate")

type header struct {
	Format  string          `json:"format"`
	Version json.RawMessage `json:"version"`
}

func newHeader(version int) header { return header{formatName, json.RawMessage(fmt.Sprint(version))} }

// A file is the JSON of one version.
type file interface {
	parse(context.Context) (*Certificate, error)
}

// An identityFile is a file of version 1.
type identityFile struct {
	header
	Variables []string `json:"variables"`
	fileIdentity
}

type fileIdentity struct {
	Polynomial   string     `json:"polynomial"`
	Inequalities []string   `json:"inequalities"`
	Equalities   []string   `json:"equalities"`
	Denominator  []fileTerm `json:"denominator"`
	Terms        []fileTerm `json:"terms"`
	Multipliers  []string   `json:"multipliers"`
}

type fileTerm struct {
	Weight string `json:"weight"`
	Square string `json:"square"`
	Times  []int  `json:"times,omitzero"`
}

// Load reads a saved certificate, and returns it only if it passes Verify.
func Load(ctx context.Context, path string) (*Certificate, error) {
	r, err := textfile.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnreadable, err)
	}
	defer r.Close()
	return Read(ctx, r)
}

// Read is [Load] for a stream of UTF-8.
func Read(ctx context.Context, r io.Reader) (*Certificate, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxBytes+1))
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnreadable, err)
	}
	if len(data) > maxBytes {
		return nil, fmt.Errorf("%w: a certificate may have at most %d MiB", poly.ErrTooLarge, maxBytes>>20)
	}
	f, err := decode(data)
	if err != nil {
		return nil, err
	}
	c, err := f.parse(ctx)
	if err == nil {
		err = c.Verify(ctx)
	}
	if err != nil {
		return nil, err
	}
	return c, nil
}

func decode(data []byte) (f file, err error) {
	var syntax *json.SyntaxError
	var h header
	switch err := json.Unmarshal(data, &h); {
	case errors.As(err, &syntax):
		return f, fmt.Errorf("%w: line %d is not JSON: %w", ErrUnreadable, 1+bytes.Count(data[:syntax.Offset], []byte("\n")), err)
	case err != nil || h.Format != formatName:
		return f, fmt.Errorf(`%w: it lacks "format": %q`, ErrUnreadable, formatName)
	case string(h.Version) == "1":
		f = new(identityFile)
	case string(h.Version) == "2":
		if f, err = new(argumentFile), checkKeys(data); err != nil {
			return f, err
		}
	default:
		return f, fmt.Errorf("unknown version %.20q: this gosos reads versions 1 and 2", h.Version)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	var mistyped *json.UnmarshalTypeError
	if err = decoder.Decode(f); errors.As(err, &mistyped) {
		return f, fmt.Errorf("the field %s holds a JSON %.30s, which does not belong there", strings.TrimPrefix(mistyped.Field, "fileIdentity."), mistyped.Value)
	}
	return f, err
}

// checkKeys refuses a key that is repeated or not in lower case, and a null. Package json would merge
// that key with another, and take null for 0, so the file would say one thing to gosos and another to a
// person. The data must be JSON.
func checkKeys(data []byte) error {
	var objects []map[string]bool
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	for token, err := decoder.Token(); err == nil; token, err = decoder.Token() {
		key, isText := token.(string)
		switch {
		case token == nil:
			return fmt.Errorf("line %d has a null, which belongs nowhere", 1+bytes.Count(data[:decoder.InputOffset()], []byte("\n")))
		case token == json.Delim('{'):
			objects = append(objects, map[string]bool{})
		case token == json.Delim('}'):
			objects = objects[:len(objects)-1]
		case isText && bytes.HasPrefix(bytes.TrimLeft(data[decoder.InputOffset():], " \t\r\n"), []byte(":")):
			if objects[len(objects)-1][key] || strings.Trim(key, "abcdefghijklmnopqrstuvwxyz_") != "" {
				return fmt.Errorf("the field %.30q is repeated, or is not in lower case", key)
			}
			objects[len(objects)-1][key] = true
		}
	}
	return nil
}

func (f *identityFile) parse(ctx context.Context) (*Certificate, error) {
	p, err := newFieldParser(ctx, f.Variables)
	if err != nil {
		return nil, err
	}
	c := p.identity("", f.fileIdentity)
	return c, p.err
}

func newFieldParser(ctx context.Context, names []string) (*fieldParser, error) {
	vars := make([]poly.Poly, len(names))
	for i, name := range names {
		vars[i] = poly.Indeterminate(name)
	}
	reader, err := poly.NewReader(vars)
	if err != nil {
		return nil, fmt.Errorf("variables: %w", err)
	}
	return &fieldParser{ctx: ctx, reader: reader}, nil
}

func (p *fieldParser) identity(at string, f fileIdentity) *Certificate {
	return &Certificate{
		Polynomial:   p.polynomial(at+"polynomial", f.Polynomial),
		Inequalities: p.list(at+"inequalities", f.Inequalities),
		Equalities:   p.list(at+"equalities", f.Equalities),
		Denominator:  p.terms(at+"denominator", f.Denominator),
		Terms:        p.terms(at+"terms", f.Terms),
		Multipliers:  p.list(at+"multipliers", f.Multipliers),
	}
}

// A fieldParser keeps the first error, with the field that it is in.
type fieldParser struct {
	ctx    context.Context
	reader *poly.Reader
	err    error
}

func (p *fieldParser) polynomial(field, text string) (q poly.Poly) {
	if p.err == nil {
		if q, p.err = p.reader.Parse(p.ctx, text); p.err != nil {
			p.err = fmt.Errorf("%s: %w", field, p.err)
		}
	}
	return q
}

func (p *fieldParser) list(field string, texts []string) []poly.Poly {
	ps := make([]poly.Poly, len(texts))
	for i, text := range texts {
		ps[i] = p.polynomial(fmt.Sprintf("%s[%d]", field, i), text)
	}
	return ps
}

func (p *fieldParser) terms(field string, texts []fileTerm) []Term {
	terms := make([]Term, len(texts))
	for i, t := range texts {
		weight := p.polynomial(fmt.Sprintf("%s[%d].weight", field, i), t.Weight)
		if !weight.IsConst() && p.err == nil {
			p.err = fmt.Errorf("%s[%d].weight is not a number", field, i)
		}
		terms[i] = Term{weight.Coef(poly.Monomial{}).Rat(), p.polynomial(fmt.Sprintf("%s[%d].square", field, i), t.Square), t.Times}
	}
	return terms
}

// Save writes the certificate to a file, whole or not at all: for Coq if the name ends in ".v", and
// otherwise as JSON.
func (c *Certificate) Save(path string) error {
	if logic.IsCoqPath(path) {
		return atomicfile.Write(path, 0o666, c.WriteCoq)
	}
	return atomicfile.Write(path, 0o666, c.Write)
}

// Write writes the certificate as JSON.
func (c *Certificate) Write(w io.Writer) error {
	f, err := c.file()
	if err != nil {
		return err
	}
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	if err := encoder.Encode(f); err != nil {
		return err
	}
	if out.Len() > maxBytes {
		return fmt.Errorf("%w: the certificate would have more than %d MiB, and could not be read back", poly.ErrTooLarge, maxBytes>>20)
	}
	_, err = io.WriteString(w, out.String())
	return err
}

func (c *Certificate) file() (file, error) {
	if err := c.checkForm(); err != nil {
		return nil, err
	}
	if c.Argument != nil {
		return c.Argument.file()
	}
	return &identityFile{newHeader(1), texts(poly.Vars(c.polynomials()...)), c.fileIdentity()}, nil
}

func (c *Certificate) fileIdentity() fileIdentity {
	return fileIdentity{
		Polynomial: c.Polynomial.String(), Inequalities: texts(c.Inequalities), Equalities: texts(c.Equalities),
		Denominator: fileTerms(c.Denominator, nil), Terms: fileTerms(c.Terms, []int{}), Multipliers: texts(c.Multipliers),
	}
}

func texts[T fmt.Stringer](items []T) []string {
	out := make([]string, len(items))
	for i, item := range items {
		out[i] = item.String()
	}
	return out
}

func fileTerms(terms []Term, noTimes []int) []fileTerm {
	out := make([]fileTerm, len(terms))
	for i, t := range terms {
		out[i] = fileTerm{t.Weight.RatString(), t.Square.String(), append(noTimes, t.Times...)}
	}
	return out
}

// One is the denominator of a certificate that needs none.
func One() []Term { return []Term{{Weight: big.NewRat(1, 1), Square: poly.Int(1)}} }
