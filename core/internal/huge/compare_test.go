package huge

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// A twin is one integer, compressed and plain.
type twin struct {
	x     Int
	plain *big.Int
}

// wander applies a few random functions and inverses, as far as plainBits allows.
func (n twin) wander(c *Calculator, random *rand.Rand) twin {
	for range random.IntN(8) {
		r := []int{0, 0, 1, 1, 1, 2, 2, 3, 4}[random.IntN(9)]
		if random.IntN(3) == 0 {
			if y, ok := c.Invert(r, n.x); ok {
				n = twin{y, plainInvert(c.d, r, n.plain)}
			}
		} else if y, ok := c.Apply(r, n.x); ok {
			if plain := plainApply(c.d, r, n.plain); plain != nil {
				n = twin{y, plain}
			}
		}
	}
	return n
}

// forTwins visits pairs of integers, many of them compressed and close together,
// and many on either side of the limit.
func forTwins(t *testing.T, visit func(c *Calculator, m, n twin)) {
	const limit = 2000
	for d := range int64(2) {
		family, random, framed := newFamily(d, limit), rand.New(rand.NewPCG(2, uint64(d))), 0
		var c Calculator
		for range 5000 {
			c.Reset(family, 0)
			start := random.Int64N(20) - 4 + []int64{0, 0, limit/2 - 5, -limit/2 - 5}[random.IntN(4)]
			common := twin{Small(start), big.NewInt(start)}.wander(&c, random)
			m, n := common.wander(&c, random), common.wander(&c, random)
			if visit(&c, m, n); m.x.top != nil && n.x.top != nil {
				framed++
			}
		}
		if framed < 1000 {
			t.Errorf("d = %d: only %d pairs had frames on both sides", d, framed)
		}
	}
}

func TestCompareAgainstBigIntegers(t *testing.T) {
	never := func() bool { return false }
	forTwins(t, func(c *Calculator, m, n twin) {
		if got, want := c.Compare(m.x, n.x, never), m.plain.Cmp(n.plain); got != want {
			t.Fatalf("d = %d: %v against %v gives %d", c.d, m.plain, n.plain, got)
		}
	})
}

func TestFloorAgainstBigIntegers(t *testing.T) {
	bound := new(big.Int).Lsh(big.NewInt(1), plainBits)
	forTwins(t, func(c *Calculator, n, _ twin) {
		for r := 1; r <= 5 && (r == 1 || n.plain.Sign() > 0); r++ {
			y, exact := c.Floor(r, n.x)
			at, next := plainApply(c.d, r, c.Big(y, bound)), plainApply(c.d, r, c.Big(y.Add(1), bound))
			if order := at.Cmp(n.plain); order > 0 || exact != (order == 0) || next != nil && next.Cmp(n.plain) <= 0 {
				t.Fatalf("d = %d: the floor of rank %d of %v is %v, %t", c.d, r, n.plain, c.Big(y, bound), exact)
			}
		}
	})
}

func TestAddBigAgainstBigIntegers(t *testing.T) {
	bound := new(big.Int).Lsh(big.NewInt(1), plainBits+1)
	forTwins(t, func(c *Calculator, m, n twin) {
		for _, addend := range []*big.Int{n.plain, new(big.Int).Neg(n.plain)} {
			got, want := c.AddBig(m.x, addend), new(big.Int).Add(m.plain, addend)
			if c.Big(got, bound).Cmp(want) != 0 || got.Sign() != want.Sign() || want.BitLen() < 8 && got.top != nil {
				t.Fatalf("d = %d: %v + %v gives %v", c.d, m.plain, addend, c.Big(got, bound))
			}
		}
	})
}
