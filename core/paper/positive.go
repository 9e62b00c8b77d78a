package paper

import (
	"cmp"
	"math/big"
	"slices"
)

// threshold is where Positive stops evaluating. The paper takes the length of
// the word. Any greater number will do, and this one is over 16 times the
// length of every word that the engine can hold.
const threshold = 1 << 60

// A reduced word is a valid function word with η = 0, that is, with no inverse
// but F_0⁻¹. It is F_0^steps followed by rest. It never changes, so words share
// their suffixes. The zero value is the empty word.
type reduced struct {
	steps int64
	rest  *call // nil at the end of the word
}

// A call is a suffix F_rank arg of a reduced word, with rank ≥ 1.
type call struct {
	arg   reduced
	value int64 // at 0, clamped to ±threshold
	depth int32 // the number of calls in this suffix
	rank  uint8
}

// positive is Positive and PositiveII, which each call has run on itself when
// it was made. It returns w(0), or else a number of the same sign, when both
// are further than threshold/2 from 0. That is so because only F_0^± brings a
// value nearer to 0, and by one a letter.
func (w reduced) positive() int64 {
	if w.rest == nil {
		return w.steps
	}
	return w.steps + w.rest.value
}

// step returns F_0^n w.
func (w reduced) step(n int64) reduced { return reduced{w.steps + n, w.rest} }

func (w reduced) calls() int {
	if w.rest == nil {
		return 0
	}
	return int(w.rest.depth)
}

// prepend returns F_rank w, for rank ≥ 1 and w(0) in the domain of F_rank.
func (e *engine) prepend(rank int, w reduced) reduced {
	result := reduced{rest: &call{
		arg:   w,
		value: e.family.clamped(rank, w.positive()),
		depth: int32(w.calls() + 1),
		rank:  uint8(rank),
	}}
	if e.calls.made++; e.calls.with(result) > maxCalls {
		e.refuse("a function word", maxCalls, "letters")
	}
	return result
}

// number evaluates w with big integers, from its longest suffix that Positive
// knows exactly, and gives the result the paper's sign.
func (f *family) number(w reduced) Number {
	n := Number{Sign: cmp.Compare(w.positive(), 0)}
	var pending []reduced
	for ; w.rest != nil && abs(w.rest.value) == threshold; w = w.rest.arg {
		// Each such call about doubles the value, or more.
		if pending = append(pending, w); len(pending) > beyond.BitLen() {
			return n.times(f.sign)
		}
	}
	x := big.NewInt(w.positive())
	for _, w := range slices.Backward(pending) {
		x = plus(f.exactly(int(w.rest.rank), x), w.steps)
	}
	if x != nil && x.CmpAbs(unwritten) < 0 {
		n.Exact = x
	}
	return n.times(f.sign)
}

func abs(x int64) int64 { return max(x, -x) }
