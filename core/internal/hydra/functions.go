package hydra

import (
	"slices"

	"hydraq/core/internal/huge"
	"hydraq/core/word"
)

// A Visitor is told what holds after the letter at an index of a word: a
// number, or that there is none. It returns whether to go on.
type Visitor func(index int, n Number, ok bool) bool

// Evaluate returns w(0), if it is defined, for a word over [word.Ackermann] or
// [word.Psi]. visit, unless nil, is told the value after each letter.
func (s *Solver) Evaluate(alphabet word.Alphabet, w word.Word, visit Visitor) (n Number, ok bool, err error) {
	n, lowest := Number{family: huge.Ackermann}, 0
	if alphabet == word.Psi {
		n, lowest = Number{family: huge.Psi, negated: true}, 1
	}
	s.reset(n.family, w)
	for i, x := range slices.Backward(w) {
		if x.Sign() > 0 {
			n.value, ok = s.calc.Apply(x.Index()-lowest, n.value)
		} else {
			n.value, ok = s.calc.Invert(x.Index()-lowest, n.value)
		}
		s.steps++
		if visit != nil && !visit(i, n, ok) || !ok || s.stopped() {
			return n, false, s.err()
		}
	}
	return n, true, nil
}

// Battle returns the number of steps in which Hercules kills the hydra w. That
// is the n with w t^n ∈ H_k, so it is the place where w lands.
func (s *Solver) Battle(w word.Word) (Number, error) {
	s.reset(huge.Psi, w)
	var q huge.Int
	for i := 0; i < len(w) && !s.stopped(); i++ {
		q, _ = s.cross(q, letterAt(w[i], 0)) // places stay natural numbers, so every letter lands
	}
	return Number{value: q, family: huge.Psi}, s.err()
}
