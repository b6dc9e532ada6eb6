package figure

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/gosos-lab/gosos/poly"
)

// Flow draws the trajectories of d(state)/dt = f in the plane, with the level
// curves of each of levels: those at the given values, or else a spread of them.
func Flow(f, state, levels []poly.Poly, values []float64) (Figure, error) {
	if len(f) != 2 {
		return Figure{}, fmt.Errorf("a flow in the plane has 2 components, and this has %d", len(f))
	}
	vars, err := coordinates(2, 2, slices.Concat(f, state, levels)...)
	if err == nil && len(state) > 0 {
		vars, err = poly.AsVars(state)
	}
	if err == nil && len(vars) != 2 {
		err = fmt.Errorf("a flow in the plane has 2 state variables, and %d are listed", len(vars))
	}
	if err != nil {
		return Figure{}, err
	}
	c := axesFor(vars)
	natural := zerosWindow(f, vars)
	c.layers = []layer{{
		extent: func(span) window { return natural },
		paint: func(fr viewport, _ color.NRGBA) error {
			return (&streamlines{viewport: fr, u: fieldOf(f[0], vars), v: fieldOf(f[1], vars)}).paint()
		},
	}}
	for _, p := range levels {
		name := "levels of " + formula(p)
		if len(values) == 1 {
			name = formula(p) + " = " + number(values[0], 4)
		}
		curves := levelCurves(name, fieldOf(p, vars), values)
		if len(values) > 0 {
			inside := newSet(p.LE(poly.Float(slices.Max(values))), vars).region("", len(vars))
			curves.extent = inside.extent
		}
		c.layers = append(c.layers, curves)
	}
	return single(c), nil
}

// streamlines spaces trajectories evenly: each ends when it enters a cell of a coarse
// grid that another has crossed. Positions are shares of the window.
type streamlines struct {
	viewport
	u, v  field
	owner [streamCells][streamCells]int
}

const (
	streamCells = 30
	streamStep  = 0.25 / streamCells
)

func (s *streamlines) paint() error {
	id := 0
	// Seeds run in from the edges, which gives long trajectories.
	for ring := range streamCells / 2 {
		for k := range streamCells * streamCells {
			i, j := k%streamCells, k/streamCells
			if min(i, j, streamCells-1-i, streamCells-1-j) != ring || s.owner[i][j] != 0 {
				continue
			}
			if err := s.ctx.Err(); err != nil {
				return err
			}
			id++
			before := s.owner
			seed := point{(float64(i) + 0.5) / streamCells, (float64(j) + 0.5) / streamCells}
			path := s.follow(seed, -streamStep, id)
			slices.Reverse(path)
			if path = append(path, s.follow(seed, streamStep, id)...); float64(len(path))*streamStep < 0.15 {
				s.owner = before
				continue
			}
			s.drawPath(path)
		}
	}
	return nil
}

func (s *streamlines) inWindow(p point) point { return point{s.x.at(p.x), s.y.at(p.y)} }

// direction is the unit vector of the flow, or NaN at an equilibrium.
func (s *streamlines) direction(p point) point {
	at := s.inWindow(p)
	d := point{s.u(at) / s.x.width(), s.v(at) / s.y.width()}
	norm := math.Hypot(d.x, d.y)
	return point{d.x / norm, d.y / norm}
}

// follow integrates by the midpoint rule.
func (s *streamlines) follow(p point, step float64, id int) []point {
	var path []point
	visited := map[[2]int]int{}
	for n := 0; n < 40*streamCells && 0 <= p.x && p.x < 1 && 0 <= p.y && p.y < 1; n++ {
		cell := [2]int{int(p.x * streamCells), int(p.y * streamCells)}
		owner := &s.owner[cell[0]][cell[1]]
		if last, again := visited[cell]; *owner != 0 && *owner != id || again && last < n-1 {
			break
		}
		*owner, visited[cell] = id, n
		path = append(path, p)
		d := s.direction(p)
		mid := s.direction(point{p.x + step/2*d.x, p.y + step/2*d.y})
		if d.x*mid.x+d.y*mid.y < 0.5 { // it has reached an equilibrium
			break
		}
		p = point{p.x + step*mid.x, p.y + step*mid.y}
	}
	return path
}

func (s *streamlines) drawPath(path []point) {
	for i, p := range path {
		path[i] = s.inWindow(p)
	}
	s.stroke(line(muted, 0.6), path)
	middle := len(path) / 2
	tip := s.locate(path[middle+1])
	back := s.locate(path[middle-2]).Sub(tip)
	back = back.Scale(5 / vg.Length(math.Hypot(float64(back.X), float64(back.Y))))
	side := vg.Point{X: -back.Y, Y: back.X}.Scale(0.38)
	s.FillPolygon(muted, s.ClipPolygonXY([]vg.Point{tip, tip.Add(back).Add(side), tip.Add(back).Sub(side)}))
}
