package tower

import (
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// A Number is an integer that a [Solver] has computed.
type Number struct {
	x        integer
	family   *family
	mirrored bool // the number is -x
}

func (n Number) direction() int {
	if n.mirrored {
		return -1
	}
	return 1
}

// Sign returns -1, 0 or 1.
func (n Number) Sign() int { return n.direction() * n.x.sign() }

// plus returns n+c, where nil is 0. It halves x once for each binary digit of
// c, and doubles it back with the remainder and that digit added.
func (n Number) plus(c *big.Int) Number {
	if c == nil {
		return n
	}
	size, sign := new(big.Int).Abs(c), int64(c.Sign()*n.direction())
	addends := make([]int64, size.BitLen())
	for i := range addends {
		var remainder uint
		n.x, remainder = n.family.halve(n.x)
		addends[i] = int64(remainder) + sign*int64(size.Bit(i))
	}
	for _, addend := range slices.Backward(addends) {
		n.x, _ = n.family.apply(1, n.x)
		n.x = n.x.add(addend)
	}
	return n
}

// halve returns the y and the remainder, 0 or 1, with x = F_1(y) + remainder.
func (f *family) halve(x integer) (y integer, remainder uint) {
	y, exact := f.floor(1, x)
	if exact {
		return y, 0
	}
	return y, 1
}

// Text returns n in decimal if it has at most so many digits, and otherwise
// "huge" or "-huge".
func (n Number) Text(digits int) string {
	var text string
	if n.x.top == nil {
		text = strconv.FormatInt(int64(n.direction())*n.x.offset, 10)
	} else if x := n.family.expand(n.x, 4*digits); x != nil { // 2^4 > 10
		text = x.Mul(x, big.NewInt(int64(n.direction()))).String()
	}
	switch {
	case text != "" && len(strings.TrimPrefix(text, "-")) <= digits:
		return text
	case n.Sign() < 0:
		return "-huge"
	}
	return "huge"
}

// expand returns x, or perhaps nil if it has more than so many bits. If
// x = F_1(y) + e then x+d = 2(y+d) + e, so halving yields the bits of x+d.
func (f *family) expand(x integer, bits int) *big.Int {
	low, count := new(big.Int), 0
	for ; x.top != nil; count++ {
		inner := x.top.inner
		if count > bits || x.top.rank >= 2 && (inner.top != nil || inner.offset > int64(bits)) {
			return nil // F_r(y) ≥ 2^y
		}
		var bit uint
		x, bit = f.halve(x)
		low.SetBit(low, count, bit)
	}
	high := big.NewInt(x.offset + f.d)
	return high.Add(high.Lsh(high, uint(count)), low).Sub(high, big.NewInt(f.d))
}
