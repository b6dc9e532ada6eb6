package symmetry

import (
	"math"
	"slices"
	"sync"

	"github.com/gosos-lab/gosos/poly"
)

// Orbits classes monomials by their means over a group, which are equal up to sign within an
// orbit, and zero if some element negates the monomial. Each orbit is found when it is first met.
type Orbits struct {
	group Group
	young young // a normal subgroup, each of whose orbits is listed by its sorted monomial alone
	mutex sync.Mutex
	of    map[poly.Monomial]signed
	all   []orbit
	limit int // on the size of a new orbit
}

type orbit struct {
	members  []poly.Monomial // the first represents them
	vanishes bool
}

// Orbits gives the orbits of the group on monomials.
func (group Group) Orbits() *Orbits { return group.orbits(group.young()) }

func (group Group) orbits(normal young) *Orbits {
	return &Orbits{group: group, young: normal, of: map[poly.Monomial]signed{}, limit: math.MaxInt}
}

// Seal says that the certificate has all its rows. From then on, a monomial whose orbit is new
// and huge represents itself.
func (o *Orbits) Seal() { o.limit = max(len(o.of), 100_000) }

// find gives the orbit of m, with the sign that m has in it, or zero if it is beyond the limit.
func (o *Orbits) find(m poly.Monomial) signed {
	m = o.young.sorted(m)
	if s, known := o.of[m]; known {
		return s
	}
	found := orbit{members: []poly.Monomial{m}}
	o.of[m] = signedOf(len(o.all), false)
	for k := 0; k < len(found.members); k++ {
		if k > o.limit {
			for _, member := range found.members {
				delete(o.of, member)
			}
			return 0
		}
		member := found.members[k]
		factors, own := member.Factors(), o.of[member]
		for _, g := range o.group {
			image, negated := g.image(member, factors)
			if image = o.young.sorted(image); image == member && !negated {
				continue
			}
			s := own * signedOf(0, negated)
			if old, known := o.of[image]; !known {
				o.of[image], found.members = s, append(found.members, image)
			} else if old != s {
				found.vanishes = true
			}
		}
	}
	o.all = append(o.all, found)
	return o.of[m]
}

// Representative gives the multiple of the first monomial of its orbit that has the mean of t.
func (o *Orbits) Representative(t poly.Term) poly.Term {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	switch s := o.find(t.Monomial); {
	case s == 0:
		return t
	case o.all[s.index()].vanishes:
		return poly.Term{}
	default:
		return poly.Term{Coef: negateIf(s < 0, t.Coef), Monomial: o.all[s.index()].members[0]}
	}
}

// Mean is the Reynolds operator: it gives the mean of the images of p under the whole group.
func (group Group) Mean(p poly.Poly) poly.Poly {
	if len(group) == 0 {
		return p
	}
	o, terms := group.orbits(nil), p.Terms()
	for i, t := range terms {
		terms[i] = o.Representative(t)
	}
	var mean []poly.Term
	for _, t := range poly.FromTerms(terms).Terms() {
		members := o.all[o.of[t.Monomial].index()].members
		share := t.Coef.Div(poly.IntCoef(int64(len(members))))
		for _, m := range members {
			mean = append(mean, poly.Term{Coef: negateIf(o.of[m] < 0, share), Monomial: m})
		}
	}
	return poly.FromTerms(mean)
}

// Invariants gives the signed sum of each orbit that the monomials meet, unless that is zero.
func (group Group) Invariants(monomials []poly.Monomial) (sums []poly.Poly, _ error) {
	o := group.orbits(nil)
	o.Seal()
	for _, m := range monomials {
		if o.find(m) == 0 {
			return nil, poly.ErrTooLarge
		}
	}
	for _, found := range slices.DeleteFunc(o.all, func(found orbit) bool { return found.vanishes }) {
		terms := make([]poly.Term, len(found.members))
		for i, m := range found.members {
			terms[i] = poly.Term{Coef: poly.IntCoef(int64(o.of[m].sign())), Monomial: m}
		}
		sums = append(sums, poly.FromTerms(terms))
	}
	return sums, nil
}

// A Multiple is a monomial times one of some equalities.
type Multiple struct {
	Equality int
	Monomial poly.Monomial
}

// Multiples gives a function that writes the mean of a multiple as a combination of its orbit.
// It is to be used only where that mean is not zero. The group must permute the equalities.
func (group Group) Multiples(equalities *Constraints) func(Multiple) map[Multiple]poly.Coef {
	images := make([][]signed, len(equalities.Sizes))
	for k := range images {
		for _, g := range group {
			images[k] = append(images[k], equalities.image(g, k))
		}
	}
	return func(m Multiple) map[Multiple]poly.Coef {
		first := equalities.image(nil, m.Equality)
		queue := []Multiple{{first.index(), m.Monomial}}
		mean := map[Multiple]poly.Coef{queue[0]: negateIf(first < 0, equalities.Sizes[m.Equality])}
		for k := 0; k < len(queue); k++ {
			from := queue[k]
			for i, g := range group {
				monomial, negated := g.image(from.Monomial, from.Monomial.Factors())
				h := images[from.Equality][i]
				if to := (Multiple{h.index(), monomial}); mean[to].IsZero() {
					mean[to], queue = negateIf(negated != (h < 0), mean[from]), append(queue, to)
				}
			}
		}
		for member, c := range mean {
			mean[member] = c.Div(equalities.Sizes[member.Equality]).Div(poly.IntCoef(int64(len(queue))))
		}
		return mean
	}
}
