package huge

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// plainBits bounds the integers that the plain implementation works with.
const plainBits = 1500

// plainApply is F_r by its definition. It returns nil past plainBits.
func plainApply(d int64, r int, x *big.Int) *big.Int {
	y := big.NewInt(1)
	switch {
	case r == 0:
		y.Add(y, x)
	case r == 1:
		y.Add(y.Lsh(x, 1), big.NewInt(d))
	case x.Cmp(big.NewInt(plainBits)) > 0:
		return nil
	default:
		for range x.Int64() {
			if y = plainApply(d, r-1, y); y == nil {
				return nil
			}
			y.Add(y, big.NewInt(d))
		}
	}
	if y.BitLen() > plainBits {
		return nil
	}
	return y
}

// plainInvert returns the y with F_r(y) = x, or nil.
func plainInvert(d int64, r int, x *big.Int) *big.Int {
	y := new(big.Int)
	switch r {
	case 0:
		y.Sub(x, big.NewInt(1))
	case 1:
		y.Rsh(x, 1)
	case 2:
		y.SetInt64(max(0, int64(x.BitLen())-3))
	}
	for ; ; y.Add(y, big.NewInt(1)) {
		if value := plainApply(d, r, y); value == nil || value.Cmp(x) > 0 {
			return nil
		} else if value.Cmp(x) == 0 {
			return y
		}
	}
}

// walk applies random functions and inverses to a compressed and a plain integer
// alike. It returns how many frames it has had inverted.
func walk(t *testing.T, c *Calculator, random *rand.Rand) (framedInverses int) {
	bound := new(big.Int).Lsh(big.NewInt(1), plainBits)
	x, plain := Int{}, new(big.Int)
	for range 40 {
		r, inverted := []int{0, 0, 0, 0, 1, 1, 1, 2, 2, 3, 4}[random.IntN(11)], random.IntN(2) == 0
		var want *big.Int
		got, ok := c.Apply(r, x)
		if inverted {
			got, ok = c.Invert(r, x)
			want = plainInvert(c.d, r, plain)
		} else if r < 2 || plain.Sign() >= 0 {
			if want = plainApply(c.d, r, plain); want == nil {
				continue
			}
		}
		if ok != (want != nil) || ok && (c.Big(got, bound).Cmp(want) != 0 || got.Sign() != want.Sign()) {
			t.Fatalf("d = %d: F_%d, inverted %t, of %v: got %v, %t; want %v", c.d, r, inverted, plain, c.Big(got, bound), ok, want)
		}
		if ok && inverted && r > 0 && x.top != nil {
			framedInverses++
		}
		if ok {
			x, plain = got, want
		}
	}
	return framedInverses
}

// With the limit this low, frames stand for numbers that math/big can hold.
func TestAgainstBigIntegers(t *testing.T) {
	for d := range int64(2) {
		family, random := newFamily(d, 300), rand.New(rand.NewPCG(1, uint64(d)))
		var c Calculator
		framedInverses := 0
		for range 10_000 {
			c.Reset(family, 0)
			framedInverses += walk(t, &c, random)
		}
		if framedInverses < 1000 {
			t.Errorf("d = %d: only %d inverses of compressed integers were compared", d, framedInverses)
		}
	}
}

func TestBigStopsAtTheBound(t *testing.T) {
	var c Calculator
	c.Reset(Ackermann, 0)
	x, _ := c.Apply(2, Small(400))
	bound := new(big.Int).Lsh(big.NewInt(1), 400)
	if got := Ackermann.Big(x, bound); got != nil {
		t.Errorf("2^400 is under itself: %v", got)
	}
	if got := Ackermann.Big(x.Add(-1), bound); got == nil || got.Add(got, big.NewInt(1)).Cmp(bound) != 0 {
		t.Errorf("2^400 - 1 is %v", got)
	}
}

func TestHighestRank(t *testing.T) {
	for _, family := range []*Family{Ackermann, Psi} {
		var c Calculator
		c.Reset(family, 0)
		x, _ := c.Apply(MaxRank, Small(7))
		// F_r(7) - d = F_(r-1)(F_r(6))
		x, _ = c.Invert(MaxRank-1, x.Add(-family.d))
		if got, ok := c.Invert(MaxRank, x); !ok || !got.Is(6) {
			t.Errorf("d = %d: got %v, %t; want 6", family.d, got, ok)
		}
	}
}
