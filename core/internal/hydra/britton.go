package hydra

import (
	"slices"

	"hydraq/core/internal/huge"
	"hydraq/core/word"
)

// Γ_k is an HNN extension of G_k whose stable letter p commutes with H_k. So
// p^±1 g p^∓1 pinches to g just when g ∈ H_k, which is when g takes the place at
// the height of the first p to the place at the height of the second.
// Lemma 14 has the invariants of this file, and Lemma 15 counts its tests.

// A segment is a p^±1 that has not pinched, and the word in G_k from there to
// the next such letter. That word lies on the stack, above the wall at base.
//
// Its part below the wall at floor is known to be in H_k, so only the part above
// matters to a pinch. That keeps nested p's from having the inner word read
// again at every level. The parts are reduced together once the segment is
// merged into another.
type segment struct {
	letter      word.Letter
	refused     bool // a pinch test on it has failed
	height      int32
	base, floor int32
	floorHeight int32
}

// pushP multiplies the word by p^±1, and reports whether it pinched.
func (s *Solver) pushP(x word.Letter, height int32) bool {
	n := len(s.segments) - 1
	if n < 0 || s.segments[n].letter == x || !s.pinches(&s.segments[n], height) {
		base := int32(len(s.stack.runs))
		s.segments = append(s.segments, segment{letter: x, height: height, base: base, floor: base, floorHeight: height})
		s.stack.put(wall)
		return false
	}
	inner := s.segments[n]
	s.segments = s.segments[:n]
	if n == 0 || !s.raiseFloor(&s.segments[n-1], inner, height) {
		s.merge(int(inner.base))
	}
	return true
}

// pinches tests the last segment against a closing letter at a height.
//
// A segment is tested a second time only if the letter that closed it has
// pinched with a later one, so that the first test was a waste. Pinches may be
// made in any order. So once failures have used up their allowance, such a test
// is put off until the rest of the word has been read.
func (s *Solver) pinches(g *segment, height int32) bool {
	if g.refused && s.allowance < 0 {
		s.putOff = true
		return false
	}
	before := s.Steps()
	if s.inH(g, len(s.stack.runs), height) {
		return true
	}
	g.refused, s.allowance = true, s.allowance-(s.Steps()-before)
	return false
}

// reread reduces again what is on the stack, to make the tests that were put off.
func (s *Solver) reread() {
	runs, segments := slices.Clone(s.stack.runs), slices.Clone(s.segments)
	s.stack.truncate(1)
	s.segments, s.putOff = s.segments[:0], false
	start := int32(0)
	for i := 0; i < len(segments) && !s.stopped(); i++ {
		g := segments[i]
		s.stack.pushAll(runs[start:g.base])
		s.pushP(g.letter, g.height)
		start = g.base
	}
	s.stack.pushAll(runs[start:])
}

// inH reports whether the word of g, which ends at an index and a height, is in H_k.
func (s *Solver) inH(g *segment, end int, height int32) bool {
	at := s.resume(huge.Small(int64(g.floorHeight)), int(g.floor), end)
	s.freeFrames() // no other place outlives a test, and tests may make far more frames than the word has letters
	place, ok := s.follow(at, end)
	return ok && place.Is(int64(height))
}

// raiseFloor adds inner, which is in H_k and ends at height, to the known part
// of outer. That needs all of outer to be in H_k, and is worth finding out only
// if it would take less than a merge.
func (s *Solver) raiseFloor(outer *segment, inner segment, height int32) bool {
	end := int32(len(s.stack.runs))
	if end-inner.base <= inner.base-outer.floor || !s.inH(outer, int(inner.base), inner.height) {
		return false
	}
	outer.floor, outer.floorHeight = end, height
	s.stack.put(wall)
	return true
}

// merge removes the walls from the one at base up, and reduces across them.
func (s *Solver) merge(base int) {
	s.scratch = append(s.scratch[:0], s.stack.runs[base+1:]...)
	s.stack.truncate(base)
	s.stack.pushAll(s.scratch)
}
