package hydra

import (
	"slices"

	"hydraq/core/internal/huge"
	"hydraq/core/word"
)

// evenlyBalanced is a test that every trivial word passes and most others fail:
// the exponent sum of t is 0, and the letters' parities add up to 0 (Lemma 16).
// It has no branch on the letter, so it costs far less than reducing.
func evenlyBalanced(w word.Word) bool {
	var height int32
	var sum uint8
	for _, x := range w {
		sum ^= parities[x][height&(parityPeriod-1)]
		height += int32(heightChange[x])
	}
	return height == 0 && sum == 0
}

// parityPeriod is a power of 2 that is at least the highest rank.
const parityPeriod = 128

// parities holds, for each letter and height, eight bits that the relations keep:
// those of a(m,h-1) are the sum, mod 2, of those of a(m,h) and a(m-1,h).
var parities = func() (table [256][parityPeriod]uint8) {
	var below [parityPeriod]uint8
	for m := 1; m <= word.MaxIndex; m++ {
		row := [parityPeriod]uint8{0: 1 << (m % 7)}
		for h := 1; h < parityPeriod; h++ {
			row[h] = row[h-1] ^ below[h]
		}
		table[word.Gen(m)], table[word.Gen(m).Inverse()], below = row, row, row
	}
	for h := range parityPeriod {
		table[word.P][h], table[word.P.Inverse()][h] = 1<<7, 1<<7
	}
	return table
}()

// trivialWhenSlow decides a word whose nested p's have had the same letters read
// again and again. It starts afresh, with two passes that would not pay on others.
func (s *Solver) trivialWhenSlow(w word.Word) (bool, error) {
	retracted := retraction(w)
	s.clear(huge.Psi, w)
	if trivial, err := s.trivial(retracted, 0); !trivial || err != nil {
		return false, err
	}
	s.clear(huge.Psi, w)
	return s.trivial(appendWithoutPlainPinches(retracted[:0], w), 2*len(w))
}

// retraction returns w without its p's, which is trivial if w is (Lemma 16).
func retraction(w word.Word) word.Word {
	return slices.DeleteFunc(slices.Clone(w), func(x word.Letter) bool { return x >= word.P })
}

// A bracket is an a_m with m ≥ 2, or a p^±1, that waits for its inverse. The
// letters read since take every place q ≥ least to q+shift.
type bracket struct {
	letter       word.Letter
	index        int32 // in the word that is being written
	height       int32
	least, shift int32
}

// appendWithoutPlainPinches appends w to dst, but for the pairs of p's that can
// be seen to pinch without following a coset (Lemma 17).
//
// If g takes every large q to q+c, then so does a(m,h) g a(m,h+c)⁻¹. So however
// deep such conjugates are nested, each level costs one step.
func appendWithoutPlainPinches(dst, w word.Word) word.Word {
	const deleted = ^word.Letter(0)
	var height int32
	open := []bracket{{letter: deleted}} // the first is never closed
	for _, x := range w {
		top := &open[len(open)-1]
		closes := x == top.letter.Inverse() && top.shift == height-top.height
		switch {
		case x.Index() == word.T.Index():
			height += int32(x.Sign())
		case x.Index() == 1:
			top.shift += int32(x.Sign())
		case closes && (x < word.P || top.least == top.height):
			if x >= word.P {
				dst[top.index], x = deleted, deleted
			}
			outer := &open[len(open)-2]
			outer.least = max(outer.least, top.least-outer.shift)
			outer.shift += top.shift
			open = open[:len(open)-1]
		case x >= word.P || x.Sign() > 0:
			open = append(open, bracket{letter: x, index: int32(len(dst)), height: height, least: height})
		default:
			open = open[:1]
		}
		dst = append(dst, x)
	}
	return slices.DeleteFunc(dst, func(x word.Letter) bool { return x == deleted })
}
