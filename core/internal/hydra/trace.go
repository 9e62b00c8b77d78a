package hydra

import (
	"hydraq/core/internal/huge"
	"hydraq/core/word"
)

// TracePinches reduces w, and tells pinched the indices of each two p's that
// cancel. It returns the indices of those that are left.
func (s *Solver) TracePinches(w word.Word, pinched func(first, second int)) (left []int, err error) {
	s.reset(huge.Psi, w)
	for i := 0; i < len(w) && !s.stopped(); i++ {
		switch {
		case s.pushLetter(w[i]):
			pinched(left[len(left)-1], i)
			left = left[:len(left)-1]
		case w[i] >= word.P:
			left = append(left, i)
		}
	}
	return left, s.err()
}

// pushLetter multiplies the word by x, and reports whether two p's pinched.
func (s *Solver) pushLetter(x word.Letter) bool {
	s.steps++
	switch {
	case x >= word.P:
		return s.pushP(x, s.height)
	case x.Index() == word.T.Index():
		s.height += int32(x.Sign())
	default:
		s.stack.push(letterAt(x, s.height))
	}
	return false
}

// Reduced returns the word that [Solver.TracePinches] has left, which has no
// pinch of p or of any a_i. It may stop once it has more than maxLetters letters.
func (s *Solver) Reduced(maxLetters int) word.Word {
	out := speller{maxLetters: maxLetters}
	start := 0
	spellUpTo := func(end int) {
		s.ahead.reset()
		s.ahead.pushAll(s.stack.runs[start:end])
		for _, d := range s.ahead.runs[1:] {
			out.run(d)
		}
		start = end
	}
	for _, g := range s.segments {
		spellUpTo(int(g.base))
		out.moveTo(g.height)
		out.repeat(g.letter, 1)
	}
	spellUpTo(len(s.stack.runs))
	out.moveTo(s.height)
	return out.word
}

// A speller turns letters at heights back into a word with t's.
type speller struct {
	word       word.Word
	height     int32
	maxLetters int
}

func (s *speller) run(d run) {
	if d.rank == 1 {
		s.repeat(d.letter(), d.length())
		return
	}
	for ; !d.empty() && len(s.word) <= s.maxLetters; d = d.rest() {
		s.moveTo(d.firstHeight())
		s.repeat(d.letter(), 1)
	}
}

func (s *speller) moveTo(height int32) {
	s.repeat(word.T, height-s.height)
	s.repeat(word.T.Inverse(), s.height-height)
	s.height = height
}

func (s *speller) repeat(x word.Letter, n int32) {
	for ; n > 0 && len(s.word) <= s.maxLetters; n-- {
		s.word = append(s.word, x)
	}
}
