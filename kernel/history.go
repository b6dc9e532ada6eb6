package kernel

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// historySession numbers the only session that a kernel remembers, its own.
const historySession = 1

// history holds the stored cells, oldest first.
type history []*entry

type entry struct {
	count  int
	code   string
	result *string // nil if the cell had none
}

func (h *history) add(count int, code string) *entry {
	e := &entry{count: count, code: code}
	*h = append(*h, e)
	return e
}

type historyRequest struct {
	Access      string `json:"hist_access_type"`
	Output      bool
	Session     int // for a range: 0 is the current one
	Start, Stop int // for a range: Stop is excluded, and 0 is no end
	N           *int
	Pattern     string
	Unique      bool
}

func (h history) answer(m *message) (object, error) {
	req := historyRequest{Pattern: "*"}
	if err := m.parse(&req); err != nil {
		return nil, err
	}
	entries, err := h.choose(req)
	if err != nil {
		return nil, err
	}
	rows := make([][3]any, len(entries))
	for i, e := range entries {
		rows[i] = [3]any{historySession, e.count, e.code}
		if req.Output {
			rows[i][2] = [2]*string{&e.code, e.result}
		}
	}
	return object{"history": rows}, nil
}

func (h history) choose(req historyRequest) (history, error) {
	switch req.Access {
	case "tail":
		return h.tail(req.N), nil
	case "range":
		if req.Session != 0 && req.Session != historySession {
			return nil, nil
		}
		return h.filter(func(e *entry) bool { return e.count >= req.Start && (req.Stop == 0 || e.count < req.Stop) }), nil
	case "search":
		found, err := h.search(req.Pattern, req.Unique)
		return found.tail(req.N), err
	}
	return nil, fmt.Errorf("hist_access_type is %q, not tail, range or search", req.Access)
}

func (h history) filter(keep func(*entry) bool) history {
	return slices.DeleteFunc(slices.Clone(h), func(e *entry) bool { return !keep(e) })
}

func (h history) tail(n *int) history {
	if n == nil {
		return h
	}
	return h[len(h)-min(len(h), max(*n, 0)):]
}

// search finds the cells that match a pattern with the wildcards * and ?. With
// unique, a cell that was run several times counts only at its last run.
func (h history) search(pattern string, unique bool) (history, error) {
	wildcards := strings.NewReplacer(`\*`, ".*", `\?`, ".")
	re, err := regexp.Compile("(?s)^" + wildcards.Replace(regexp.QuoteMeta(pattern)) + "$")
	if err != nil {
		return nil, err
	}
	last := map[string]*entry{}
	for _, e := range h {
		last[e.code] = e
	}
	return h.filter(func(e *entry) bool { return re.MatchString(e.code) && (!unique || last[e.code] == e) }), nil
}
