package paper

import (
	"math/big"
	"slices"
	"sync"

	"hydraq/core/word"
)

// A family is the Ackermann functions or the ψ functions. Both are written
//
//	F_0(x) = x+1    F_1(x) = 2x+d                      for all x
//	F_r(0) = 1      F_r(x) = F_(r-1)(F_r(x-1)) + d     for r ≥ 2 and x > 0
//
// since A_r = F_r with d = 0, and ψ_(r+1)(x) = -F_r(-x) with d = 1. So one
// routine serves as both Pinch and PinchII, and so on. "Rank" is the r of F_r.
type family struct {
	d        int64
	sign     int // of the paper's values, against those of the F_r
	alphabet word.Alphabet
	name     string // of the main algorithm
	suffix   string // of the names of its subroutines

	exact [][]*big.Int // exact[r][x] is F_r(x), for r ≥ 2 and values below beyond
	small [][]int64    // the same, for values below threshold
}

var (
	ackermannFamily = sync.OnceValue(func() *family {
		return (&family{d: 0, sign: 1, alphabet: word.Ackermann, name: "Ackermann"}).bounds()
	})
	psiFamily = sync.OnceValue(func() *family {
		return (&family{d: 1, sign: -1, alphabet: word.Psi, name: "Psi", suffix: "II"}).bounds()
	})

	// unwritten is the least number that a Number does not spell out.
	unwritten = new(big.Int).Exp(big.NewInt(10), big.NewInt(100), nil)
	// beyond is so far past it that no steps down lead back.
	beyond = new(big.Int).Lsh(unwritten, 1)
)

// index returns the subscript that F_rank has in the paper.
func (f *family) index(rank int) int { return rank + int(f.d) }

// rank is the inverse of index.
func (f *family) rank(index int) int { return index - int(f.d) }

// bounds is Bounds and BoundsII. It fills in the family's tables, each row from
// the one before. It runs once, with a bound above any that a caller needs.
func (f *family) bounds() *family {
	f.exact = make([][]*big.Int, word.MaxIndex+1)
	f.small = make([][]int64, word.MaxIndex+1)
	for r := 2; r <= word.MaxIndex; r++ {
		for y := big.NewInt(1); y != nil; {
			f.exact[r] = append(f.exact[r], y)
			if y.IsInt64() && y.Int64() < threshold {
				f.small[r] = append(f.small[r], y.Int64())
			}
			y = plus(f.exactly(r-1, y), f.d)
		}
	}
	return f
}

// exactly returns F_r(x) for r ≥ 1 and x in its domain. Here and in plus, nil
// stands for a number that has passed beyond.
func (f *family) exactly(r int, x *big.Int) *big.Int {
	switch {
	case x == nil:
		return nil
	case r == 1:
		return plus(new(big.Int).Lsh(x, 1), f.d)
	case x.IsInt64() && x.Int64() < int64(len(f.exact[r])):
		return f.exact[r][x.Int64()]
	}
	return nil
}

func plus(x *big.Int, n int64) *big.Int {
	if x == nil || x.CmpAbs(beyond) >= 0 {
		return nil
	}
	return new(big.Int).Add(x, big.NewInt(n))
}

// clamped returns F_r(x) for r ≥ 1 and x in its domain, or ±threshold if that is nearer 0.
func (f *family) clamped(r int, x int64) int64 {
	switch {
	case r == 1:
		return max(-threshold, min(2*x+f.d, threshold))
	case x < int64(len(f.small[r])):
		return f.small[r][x]
	}
	return threshold
}

// preimage returns the x with F_r(x) = y, for r ≥ 2 and y below threshold.
func (f *family) preimage(r int, y int64) (int64, bool) {
	x, found := slices.BinarySearch(f.small[r], y)
	return int64(x), found
}
