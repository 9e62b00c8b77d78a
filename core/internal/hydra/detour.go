package hydra

import (
	"slices"

	"hydraq/core/internal/huge"
)

// A reduced word may land although its first letter does not. There are two
// cases, and neither needs a search.
//
// If the letter is a(m,h), at the place p, write it as a(m,p) run{m-1, p, h}.
// The first factor takes p to p+1. The run joins the word, which is reduced again.
//
// If it is an inverse, the shortest prefix that lands is a climb: inverse
// letters whose ranks never fall, and rise at the last. Where that last letter
// must land can be read off the climb, so all that is left is to check it.
//
// Both rest on Britton's lemma: if a reduced word lands and m is its highest
// rank, then so does its prefix before each a_m, and through each a_m⁻¹.

// detour moves from a place through stuck, whose first letter does not land,
// and through as many runs of following as it takes to land.
//
// It rewrites a copy, and most detours are short. So it copies a few runs, and
// twice as many if it fails for want of more.
func (s *Solver) detour(place huge.Int, stuck run, following []run) (_ huge.Int, crossed int, ok bool) {
	for window := 4; ; window *= 2 {
		copied := following[:min(window, len(following))]
		s.loadAhead(stuck, copied)
		landed, ok := s.resolveAhead(place)
		s.steps += s.ahead.steps + len(copied)
		s.stack.overflowed = s.stack.overflowed || s.ahead.overflowed
		if ok || s.ahead.intact > 1 || len(copied) == len(following) || s.stopped() {
			return landed, len(copied) - (len(s.ahead.runs) - 1), ok
		}
	}
}

// loadAhead sets s.ahead to the inverse of stuck·following. The front of the
// word is then the top of a stack, where push can rewrite it.
func (s *Solver) loadAhead(stuck run, following []run) {
	s.ahead.reset()
	for _, r := range slices.Backward(following) {
		s.ahead.put(r.inverse())
	}
	s.ahead.intact = len(s.ahead.runs)
	s.ahead.put(stuck.inverse())
}

// resolveAhead moves through s.ahead until only runs that it has not touched are left.
func (s *Solver) resolveAhead(place huge.Int) (huge.Int, bool) {
	for ok := true; len(s.ahead.runs) > s.ahead.intact; {
		var stuck run
		place, stuck = s.cross(place, s.ahead.top().inverse())
		s.ahead.replaceTop(stuck.inverse())
		switch {
		case stuck.positive():
			place, ok = s.slide(place, stuck)
		case !stuck.empty():
			place, ok = s.climbAhead(place)
		}
		if !ok || s.stopped() {
			return place, false
		}
	}
	return place, true
}

// slide crosses the first letter of stuck, which is positive and at the front of s.ahead.
func (s *Solver) slide(place huge.Int, stuck run) (huge.Int, bool) {
	// The run that is left behind must cancel, and the word has no letters that far down.
	p, small := place.Int64()
	if !small || p < -2*maxHeight {
		return place, false
	}
	s.ahead.replaceTop(stuck.rest().inverse())
	s.ahead.push(run{stuck.rank - 1, int32(p), stuck.from}.inverse())
	return place.Add(1), true
}

// climbAhead crosses the climb at the front of s.ahead.
func (s *Solver) climbAhead(place huge.Int) (huge.Int, bool) {
	runs := s.ahead.runs
	for i := len(runs) - 2; ; i-- {
		s.steps++
		next, before := runs[i].inverse(), runs[i+1]
		if i == 0 || next.positive() || next.rank < before.rank {
			s.ahead.truncate(i + 1) // records how far the failure depends on
			return place, false
		}
		if q, ok := s.finish(place, climb{before, runs[i+2:]}, next); ok {
			s.ahead.truncate(i + 1)
			s.ahead.replaceTop(next.rest().inverse())
			return q, true
		}
	}
}

// A climb is a word of inverse letters whose ranks never fall, and no prefix of
// which lands. It is held as its inverse, last·earlier. If last is empty, so is the climb.
type climb struct {
	last    run
	earlier []run
}

// drop removes the final n letters, which must lie in c.last.
func (c climb) drop(n int32) climb {
	if _, c.last = c.last.split(n); c.last.empty() && len(c.earlier) > 0 {
		return climb{c.earlier[0], c.earlier[1:]}
	}
	return c
}

// finish returns where c and the first letter of next, a(m,h)⁻¹, land, if they do.
//
// For any q that letter is run{m-1, h, q} a(m,q)⁻¹, whose second factor takes
// q+1 to q. The run must cancel just the letters of rank m-1 in c, which fixes q.
func (s *Solver) finish(place huge.Int, c climb, next run) (huge.Int, bool) {
	if c.last.rank != next.rank-1 {
		return place, false
	}
	h := next.firstHeight()
	q := int64(h) - int64(c.last.length())
	for _, r := range c.earlier {
		if r.rank != c.last.rank {
			break
		}
		q -= int64(r.length())
		s.steps++
	}
	if q < -2*maxHeight {
		return place, false
	}
	place, ok := s.land(place, c, run{c.last.rank, h, int32(q)})
	return huge.Small(q), ok && place.Is(q+1)
}

// land returns where c·r lands, if it does.
func (s *Solver) land(place huge.Int, c climb, r run) (huge.Int, bool) {
	for !c.last.empty() && r.positive() && r.rank == c.last.rank && r.from == c.last.from {
		n := min(r.length(), c.last.length())
		c, r.from = c.drop(n), r.from-n
		s.steps++
	}
	if !c.last.empty() {
		ok := false
		switch {
		case r.empty():
		case !r.positive():
			place, ok = s.finish(place, c, r)
		case r.rank == c.last.rank: // a pinch
			place, ok = s.land(place, c.drop(1), run{r.rank - 1, c.last.from, r.from})
		}
		if !ok {
			return place, false
		}
		r = r.rest()
	}
	place, r = s.cross(place, r)
	return place, r.empty()
}
