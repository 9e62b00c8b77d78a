package gen

import (
	"slices"

	"hydraq/core/word"
)

// An enumerator lists the freely reduced words of a range of lengths, by
// length and then in the order of letters, like an odometer.
type enumerator struct {
	letters              []word.Letter
	minLength, maxLength int
	started              bool
	current              word.Word
	digits               []uint8 // current[i] is letters[digits[i]]
}

// next returns the next word, which is valid until the call after.
func (e *enumerator) next() (word.Word, bool) {
	if !e.started {
		e.started = true
		e.restart(e.minLength)
		return e.current, true
	}
	for i, digit := range slices.Backward(e.digits) {
		if e.set(i, int(digit)+1) {
			e.resetFrom(i + 1)
			return e.current, true
		}
	}
	if len(e.current) == e.maxLength {
		return nil, false
	}
	e.restart(len(e.current) + 1)
	return e.current, true
}

func (e *enumerator) restart(length int) {
	e.current, e.digits = make(word.Word, length), make([]uint8, length)
	e.resetFrom(0)
}

func (e *enumerator) resetFrom(start int) {
	for i := start; i < len(e.current); i++ {
		e.set(i, 0)
	}
}

// set puts at i the first letter from digit on that does not cancel its left
// neighbour, and reports whether there is one.
func (e *enumerator) set(i, digit int) bool {
	for ; digit < len(e.letters); digit++ {
		if x := e.letters[digit]; i == 0 || x != e.current[i-1].Inverse() {
			e.current[i], e.digits[i] = x, uint8(digit)
			return true
		}
	}
	return false
}
