package hydra

import "hydraq/core/internal/huge"

// The cosets H t^-p are all different, and we call them the places p. A word
// lands if it takes a place to a place. For one letter, the paper's Proposition
// 3.1 says when: a(m,h) takes p to h + F_(m-1)(p-h) if that is defined, and to
// no place otherwise. Places grow like Ackermann's function, so they are
// compressed integers.

// cross moves from a place through r for as long as each letter lands, and
// returns the letters that are left.
func (s *Solver) cross(place huge.Int, r run) (huge.Int, run) {
	s.steps++
	if r.rank == 1 {
		return place.Add(int64(r.from) - int64(r.to)), run{}
	}
	for ; r.from > r.to; r.from-- {
		height := int64(r.from)
		next, ok := s.calc.Apply(int(r.rank-1), place.Add(-height))
		if !ok {
			return place, r
		}
		place = next.Add(height)
		s.steps++
	}
	for ; r.from < r.to; r.from++ {
		height := int64(r.from + 1)
		next, ok := s.calc.Invert(int(r.rank-1), place.Add(-height))
		if !ok {
			break
		}
		place = next.Add(height)
		s.steps++
	}
	return place, r
}

// advance moves from a place through some prefix of a reduced word that lands,
// and returns the number of runs in it. It fails only if the word does not land.
func (s *Solver) advance(place huge.Int, w []run) (_ huge.Int, crossed int, ok bool) {
	place, stuck := s.cross(place, w[0])
	if !stuck.empty() {
		place, crossed, ok = s.detour(place, stuck, w[1:])
		return place, crossed + 1, ok
	}
	return place, 1, !s.stopped()
}

// A checkpoint records that the runs of the stack below index next, back to the
// nearest wall, land at place. A word is followed again each time that a p may
// pinch it, and checkpoints make that cost only what has changed.
type checkpoint struct {
	next  int
	place huge.Int
}

const stepsBetweenCheckpoints = 32

// follow returns where the runs between the wall at floor and end land, if they
// do. For as long as that wall stands, start must be the same.
func (s *Solver) follow(start int32, floor, end int) (huge.Int, bool) {
	at := checkpoint{floor + 1, huge.Small(int64(start))}
	n := len(s.checkpoints)
	for n > 0 && s.checkpoints[n-1].next > min(s.stack.intact, end) {
		n--
	}
	if n > 0 && s.checkpoints[n-1].next > floor {
		at = s.checkpoints[n-1]
	}
	s.checkpoints, s.stack.intact = s.checkpoints[:n], len(s.stack.runs)

	for saved := s.steps; at.next < end; {
		place, crossed, ok := s.advance(at.place, s.stack.runs[at.next:end])
		if !ok {
			return place, false
		}
		at = checkpoint{at.next + crossed, place}
		if s.steps-saved >= stepsBetweenCheckpoints {
			s.checkpoints, saved = append(s.checkpoints, at), s.steps
		}
	}
	return at.place, true
}
