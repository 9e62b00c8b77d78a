package core

import (
	"math/big"
	"strconv"
	"strings"
)

// boundOf returns the least number with more than so many digits.
func boundOf(digits int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(digits)), nil)
}

var defaultBound = boundOf(DefaultDigits)

// smallValues has the text of the values of most short words, which therefore
// cost no allocation.
var smallValues = func() (texts [2*maxSmallValue + 1]string) {
	for i := range texts {
		texts[i] = strconv.Itoa(i - maxSmallValue)
	}
	return texts
}()

const maxSmallValue = 1023

func formatSmall(n int64) string {
	if -maxSmallValue <= n && n <= maxSmallValue {
		return smallValues[n+maxSmallValue]
	}
	return strconv.FormatInt(n, 10)
}

// formatValue returns a [Result.Value]. exact is nil if it has too many digits.
func formatValue(sign int, exact *big.Int) string {
	switch {
	case exact != nil:
		return exact.String()
	case sign < 0:
		return "-huge"
	default:
		return "huge"
	}
}

// cutValue returns a [Result.Value] as it would be with at most so many digits.
func cutValue(value string, digits int) string {
	switch size := strings.TrimPrefix(value, "-"); {
	case len(size) <= digits:
		return value
	case size != value:
		return "-huge"
	}
	return "huge"
}
