package certificate

import (
	"context"
	"errors"
	"fmt"

	"github.com/gosos-lab/gosos/poly"
)

// An argumentFile is a file of version 2.
type argumentFile struct {
	header
	Variables []string        `json:"variables"`
	Claim     fileCondition   `json:"claim"`
	Domain    []fileCondition `json:"domain"`
	Steps     []fileStep      `json:"steps"`
}

type fileCondition struct {
	Left  string  `json:"left"`
	Op    poly.Op `json:"op"`
	Right string  `json:"right"`
}

// A fileStep has one of its fields.
type fileStep struct {
	Identity *fileIdentity `json:"identity,omitzero"`
	Case     *fileCase     `json:"case,omitzero"`
	Symmetry *fileSymmetry `json:"symmetry,omitzero"`
}

type fileCase struct {
	If    []fileCondition `json:"if"`
	Steps []fileStep      `json:"steps"`
}

type fileSymmetry struct {
	Variables []string `json:"variables"`
	Cyclic    bool     `json:"cyclic"`
}

func (f *argumentFile) parse(ctx context.Context) (*Certificate, error) {
	p, err := newFieldParser(ctx, f.Variables)
	if err != nil {
		return nil, err
	}
	p.reader.AllowDefinitions()
	a := &Argument{Statement: Statement{p.condition("claim", f.Claim), p.conditions("domain", f.Domain)}}
	a.Steps = p.steps("steps", f.Steps, 1)
	return &Certificate{Argument: a}, p.err
}

func (p *fieldParser) condition(field string, c fileCondition) poly.Condition {
	return poly.Condition{Left: p.polynomial(field+".left", c.Left), Op: c.Op, Right: p.polynomial(field+".right", c.Right)}
}

func (p *fieldParser) conditions(field string, list []fileCondition) (conditions []poly.Condition) {
	for i, c := range list {
		conditions = append(conditions, p.condition(fmt.Sprintf("%s[%d]", field, i), c))
	}
	return conditions
}

func (p *fieldParser) steps(field string, list []fileStep, depth int) (steps []Step) {
	if depth > maxDepth && p.err == nil {
		p.err = fmt.Errorf("%w: cases may be nested %d deep", poly.ErrTooLarge, maxDepth)
	}
	for i := 0; i < len(list) && p.err == nil; i++ {
		s, at := list[i], fmt.Sprintf("%s[%d].", field, i)
		if s.Identity != nil {
			steps = append(steps, Identity{p.identity(at, *s.Identity)})
		}
		if s.Case != nil {
			steps = append(steps, Case{p.conditions(at+"if", s.Case.If), p.steps(at+"steps", s.Case.Steps, depth+1)})
		}
		if s.Symmetry != nil {
			steps = append(steps, Symmetry{p.list(at+"variables", s.Symmetry.Variables), s.Symmetry.Cyclic})
		}
		if len(steps) != i+1 && p.err == nil {
			p.err = fmt.Errorf("%s[%d] must have one of identity, case and symmetry", field, i)
		}
	}
	return steps
}

func (a *Argument) file() (*argumentFile, error) {
	if err := a.check(context.Background(), true); err != nil {
		return nil, errors.Join(errors.New("the argument is not valid"), err)
	}
	return &argumentFile{
		header: newHeader(2), Variables: texts(poly.Free(a.polys()...)),
		Claim: fileConditions(a.Claim)[0], Domain: fileConditions(a.Domain...), Steps: fileSteps(a.Steps),
	}, nil
}

func fileConditions(conditions ...poly.Condition) []fileCondition {
	list := make([]fileCondition, len(conditions))
	for i, c := range conditions {
		list[i] = fileCondition{c.Left.String(), c.Op, c.Right.String()}
	}
	return list
}

func fileSteps(steps []Step) []fileStep {
	list := make([]fileStep, len(steps))
	for i, step := range steps {
		switch s := step.(type) {
		case Identity:
			list[i].Identity = new(s.fileIdentity())
		case Case:
			list[i].Case = &fileCase{fileConditions(s.If...), fileSteps(s.Steps)}
		case Symmetry:
			list[i].Symmetry = &fileSymmetry{texts(s.Vars), s.Cyclic}
		}
	}
	return list
}
