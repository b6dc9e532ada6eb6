// Package grade runs submissions against a teacher's tests, each in a process of its
// own, and writes their marks. The process bounds time and memory. It is no sandbox.
package grade

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/gosos-lab/gosos/internal/assignment"
	"github.com/gosos-lab/gosos/internal/session"
)

// Options say how submissions are run. All but Files are required.
type Options struct {
	Worker  []string      // the command of a process that calls Work
	Timeout time.Duration // for one cell
	Total   time.Duration // for one submission
	Memory  uint64        // for one submission, in bytes
	Jobs    int           // how many run at once
	Files   string        // a folder, in a copy of which each starts
}

// A Grader grades one assignment.
type Grader struct {
	assignment *assignment.Assignment
	options    Options
	asks       map[string]session.Names // by answer cell, what the teacher's own answer sets; nil until that has run
}

// A Status says how far a submission could be graded.
type Status string

// The statuses.
const (
	Graded     Status = "graded"
	Stopped    Status = "stopped"    // graded, but a cell passed a limit or ended its process
	Unreadable Status = "unreadable" // no test could pass
	NotGraded  Status = "not graded" // through no fault of its own
)

// A Mark is the result of one submission.
type Mark struct {
	Submission
	Status Status
	Passed []string // the ids of tests
	Notes  []string
}

// New runs the teacher's own answers as a submission, to learn which names they set. It
// fails unless every cell succeeds.
func New(ctx context.Context, a *assignment.Assignment, options Options) (*Grader, error) {
	if !slices.ContainsFunc(a.Questions(), func(q assignment.Question) bool { return !q.Manual }) {
		return nil, errors.New(`it has no test; give a cell the metadata "nbgrader": {"grade": true, "points": 1, "grade_id": "NAME"}`)
	}
	g := &Grader{assignment: a, options: options}
	steps := a.Solution()
	outcomes, err := g.run(ctx, steps)
	if err != nil {
		return nil, err
	}
	g.asks = map[string]session.Names{}
	for i, step := range steps {
		if o := outcomes[i]; !o.passed && (o.stopped || !step.MayFail) {
			return nil, fmt.Errorf("its own answers must pass, but %s fails: %s", step.Name, o.failure)
		}
		if step.Answer != "" {
			g.asks[step.Answer] = outcomes[i].set
		}
	}
	return g, nil
}

// PassedUnanswered lists the tests that the students' copy passes as it was handed out.
func (g *Grader) PassedUnanswered(ctx context.Context) []string {
	return g.mark(ctx, Mark{}, g.assignment.Blank()).Passed
}

// All gives a mark for each submission, in their order. It calls progress with the number done.
func (g *Grader) All(ctx context.Context, submissions []Submission, progress func(done int)) []Mark {
	marks := make([]Mark, len(submissions))
	var running sync.WaitGroup
	var counting sync.Mutex
	done, semaphore := 0, make(chan struct{}, g.options.Jobs)
	for i, s := range submissions {
		semaphore <- struct{}{}
		running.Go(func() {
			marks[i] = g.one(ctx, s)
			<-semaphore
			counting.Lock()
			defer counting.Unlock()
			done++
			progress(done)
		})
	}
	running.Wait()
	return marks
}

func (g *Grader) one(ctx context.Context, s Submission) Mark {
	m := Mark{Submission: s}
	for _, other := range s.Beside {
		m.Notes = append(m.Notes, other+" is beside it, and was not graded")
	}
	if ctx.Err() != nil {
		return m.without(NotGraded, ctx.Err())
	}
	nb, err := s.read()
	if err != nil {
		return m.without(Unreadable, err)
	}
	steps, notes, err := g.assignment.Merge(nb)
	if err != nil {
		return m.without(Unreadable, err)
	}
	m.Notes = append(m.Notes, notes...)
	return g.mark(ctx, m, steps)
}

func (m Mark) without(status Status, cause error) Mark {
	m.Status, m.Notes = status, append(m.Notes, cause.Error())
	return m
}

func (g *Grader) mark(ctx context.Context, m Mark, steps []assignment.Step) Mark {
	outcomes, err := g.run(ctx, steps)
	if err != nil {
		return m.without(NotGraded, err)
	}
	m.Status = Graded
	for i, o := range outcomes {
		step := steps[i]
		if o.stopped {
			m.Status = Stopped
		}
		if o.passed && step.Test != "" {
			m.Passed = append(m.Passed, step.Test)
		}
		if o.failure != "" && (o.stopped || !step.MayFail) {
			m.Notes = append(m.Notes, step.Name+": "+firstLine(o.failure))
		}
	}
	return m
}
