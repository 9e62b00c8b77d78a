package hydra

import (
	"fmt"
	"slices"

	"hydraq/core/word"
)

// G_k is a free group extended by t, so each element is t^r v for just one r and
// one freely reduced word v in the a_i. If the element is a product of letters
// a(m,h) times t^r, then v is the product of the θ^(r-h)(a_m).

// The limits on the v of a normal form.
const (
	maxNormalLetters      = 100_000
	maxUncancelledLetters = 10 * maxNormalLetters
)

// ErrNormalFormTooLong is the reason for which a word has no normal form here.
var ErrNormalFormTooLong = fmt.Errorf("the normal form t^r v is too long: v has more than %d letters, or more than %d before they cancel",
	maxNormalLetters, maxUncancelledLetters)

// NormalForm returns the t^r v that equals w, which must have no p.
//
// It reduces w first, so that little is left to cancel, and counts the letters
// before it writes any.
func (s *Solver) NormalForm(w word.Word) (word.Word, error) {
	s.reset(nil, w)
	if s.read(w); s.err() != nil {
		return nil, s.err()
	}
	runs, r, size := s.stack.runs[1:], int(s.height), 0
	for _, d := range runs {
		for ; !d.empty(); d = d.rest() {
			if size += imageLength(int(d.rank), r-int(d.firstHeight())); size > maxUncancelledLetters {
				return nil, ErrNormalFormTooLong
			}
		}
	}
	v := make(word.Word, 0, size)
	for _, d := range runs {
		for ; !d.empty(); d = d.rest() {
			v = timesImage(v, d.letter(), r-int(d.firstHeight()))
		}
	}
	if len(v) > maxNormalLetters {
		return nil, ErrNormalFormTooLong
	}
	power := slices.Repeat(word.Word{word.T}, max(r, -r))
	if r < 0 {
		power = power.Inverse()
	}
	return append(power, v...), nil
}

// imageLength returns the length of θ^n(a_m), or any number past the limit if it
// is. There are C(n,j) letters a_(m-j) for n ≥ 0, and C(j-n-1,j) for n < 0.
func imageLength(m, n int) (length int) {
	for j, letters := int64(0), int64(1); j < int64(m) && letters > 0; j++ {
		if length += int(min(letters, maxUncancelledLetters+1)); length > maxUncancelledLetters {
			break
		}
		if n >= 0 {
			letters = letters * (int64(n) - j) / (j + 1)
		} else {
			letters = letters * (j - int64(n)) / (j + 1)
		}
	}
	return length
}

// timesImage returns v θ^n(x), freely reduced. For m ≥ 2, θ^n(a_m) is a_m times
// a run of rank m-1 from the height 0 to the height -n.
func timesImage(v word.Word, x word.Letter, n int) word.Word {
	var tail run
	if m := int32(x.Index()); m > 1 {
		tail = run{m - 1, 0, int32(-n)}
	}
	if x.Sign() > 0 {
		v = timesLetter(v, x)
	} else {
		tail = tail.inverse()
	}
	for ; !tail.empty(); tail = tail.rest() {
		v = timesImage(v, tail.letter(), -int(tail.firstHeight()))
	}
	if x.Sign() < 0 {
		v = timesLetter(v, x)
	}
	return v
}

func timesLetter(v word.Word, x word.Letter) word.Word {
	if last := len(v) - 1; last >= 0 && v[last] == x.Inverse() {
		return v[:last]
	}
	return append(v, x)
}
