package describe

import (
	"slices"
	"strconv"

	"hydraq/core/word"
)

// A factor is F_rank^power.
type factor struct {
	rank  int
	power int64
}

// times appends a factor to a composition, and joins it to the last if it can.
func times(f []factor, rank int, power int64) []factor {
	if last := len(f) - 1; last >= 0 && f[last].rank == rank {
		f, power = f[:last], power+f[last].power
	}
	if power == 0 {
		return f
	}
	return append(f, factor{rank, power})
}

// appendFactors appends f in plain notation, with what repeats as a power. It
// may stop once dst is longer than MaxExpression.
func appendFactors(dst []byte, f []factor, alphabet word.Alphabet, lowest int) []byte {
	for len(f) > 0 && len(dst) <= MaxExpression {
		period, power := repetition(f)
		if period == 1 {
			dst, power = alphabet.Append(dst, word.Word{word.Gen(f[0].rank + lowest)}), f[0].power
			f = f[1:]
		} else {
			dst = append(appendFactors(append(dst, '('), f[:period], alphabet, lowest), ')')
			f = f[period*int(power):]
		}
		if power != 1 {
			dst = strconv.AppendInt(append(dst, '^'), power, 10)
		}
		if len(f) > 0 {
			dst = append(dst, ' ')
		}
	}
	return dst
}

// repetition returns the short block whose copies cover most of the start of f.
// Its period is 1 if there is none.
func repetition(f []factor) (period int, copies int64) {
	const maxPeriod = 32
	period, covered := 1, 1
	for p := 2; p <= min(maxPeriod, len(f)/2); p++ {
		end := p
		for end+p <= len(f) && slices.Equal(f[:p], f[end:end+p]) {
			end += p
		}
		if end > p && end-p > covered-period { // it spares more factors
			period, covered = p, end
		}
	}
	return period, int64(covered / period)
}
