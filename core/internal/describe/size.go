package describe

import (
	"fmt"
	"math/big"
	"strconv"

	"hydraq/core/internal/huge"
	"hydraq/core/word"
)

// Size returns a true statement of how large n is: its number of digits if
// hydraq could print them, and otherwise where it lies among the values of the
// slowest function that reaches it from a small argument.
func (n Number) Size() string {
	if exact := n.Family.Big(n.X, readable()); exact != nil {
		if digits := len(exact.Abs(exact).String()); digits > 1 {
			return grouped(int64(digits)) + " digits"
		}
		return "1 digit"
	}
	f, y, exact := n.bracket()
	if n.Family == huge.Ackermann && f.power == 1 {
		switch {
		case f.rank == 2 && exact:
			return "2^" + grouped(y)
		case f.rank == 2:
			return fmt.Sprintf("between 2^%s and 2^%s", grouped(y), grouped(y+1))
		case f.rank == 3 && exact:
			return fmt.Sprintf("a tower of %s twos", grouped(y))
		case f.rank == 3:
			return fmt.Sprintf("between towers of %s and %s twos", grouped(y), grouped(y+1))
		}
	}
	low, high := n.applied([]factor{f}, big.NewInt(y)), n.applied([]factor{f}, big.NewInt(y+1))
	switch {
	case exact:
		return "exactly " + low
	case n.Mirrored:
		low, high = high, low
	}
	return fmt.Sprintf("between %s and %s", low, high)
}

// bracket returns f and a small y with f(y) ≤ X < f(y+1), and whether f(y) = X.
// The power of f is 1 unless X is negative, where only F_1 goes, or is past all
// that one function reaches.
func (n Number) bracket() (f factor, y int64, exact bool) {
	var calc huge.Calculator
	calc.Reset(n.Family, 0)
	_, lowest := n.alphabet()
	f.rank = 1
	if n.X.Sign() > 0 {
		// A frame of rank r is out of the reach of F_(r-3), so lower ranks need no trial.
		for f.rank = max(2, highestRank(n.X)-2); f.rank < word.MaxIndex-lowest; f.rank++ {
			if floor, _ := calc.Floor(f.rank, n.X); !isCompressed(floor) {
				break
			}
		}
	}
	x, exact := n.X, true // halving goes on to a one-digit y
	for ; isCompressed(x) || f.rank == 1 && x.Add(4).Sign() < 0; f.power++ {
		var stepExact bool
		x, stepExact = calc.Floor(f.rank, x)
		exact = exact && stepExact
	}
	y, _ = x.Int64()
	return f, y, exact
}

func highestRank(x huge.Int) (highest int) {
	for isCompressed(x) {
		var rank int
		_, rank, x = x.Unwrap()
		highest = max(highest, rank)
	}
	return highest
}

// grouped returns a natural number with commas between its thousands.
func grouped(n int64) string {
	if n < 1000 {
		return strconv.FormatInt(n, 10)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}
