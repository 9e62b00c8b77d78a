package tower

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// The limit is low, so that frames hold numbers that math/big can hold too.
const testLimit, maxTestBits = 1000, 3000

// function returns F_r(x) by its definition, or nil if that is too large.
func function(d int64, r int, x *big.Int) *big.Int {
	switch {
	case r == 0:
		return new(big.Int).Add(x, big.NewInt(1))
	case r == 1:
		y := new(big.Int).Lsh(x, 1)
		return y.Add(y, big.NewInt(d))
	case x.Cmp(big.NewInt(maxTestBits)) > 0:
		return nil
	}
	y := big.NewInt(1)
	for range x.Int64() {
		if y = function(d, r-1, y); y == nil {
			return nil
		}
		y.Add(y, big.NewInt(d))
	}
	return y
}

func valueOf(f *family, x integer) *big.Int {
	y := new(big.Int)
	if x.top != nil {
		if y = valueOf(f, x.top.inner); y != nil {
			y = function(f.d, int(x.top.rank), y)
		}
	}
	if y == nil {
		return nil
	}
	return y.Add(y, big.NewInt(x.offset))
}

// forPairs visits integers x and y of one family, most of them with frames and many close together.
func forPairs(t *testing.T, visit func(f *family, x, y integer)) {
	random, framed := rand.New(rand.NewPCG(1, 1)), 0
	walk := func(f *family, x integer) integer {
		for range random.IntN(6) {
			step := f.apply
			if random.IntN(3) == 0 {
				step = f.invert
			}
			if y, ok := step(random.IntN(4), x); ok && valueOf(f, y) != nil {
				x = y
			}
		}
		return x
	}
	for d := range int64(2) {
		f := newFamily(d, testLimit)
		for range 3000 {
			start := integer{offset: random.Int64N(30) - 5}
			if random.IntN(4) == 0 {
				start.offset = (testLimit/2 + start.offset) * (1 - 2*random.Int64N(2))
			}
			x := walk(f, start)
			y := walk(f, x)
			if visit(f, x, y); x.top != nil && y.top != nil {
				framed++
			}
		}
	}
	if framed < 1000 {
		t.Errorf("only %d pairs had frames on both sides", framed)
	}
}

func TestFloorsAreTheGreatestThatFit(t *testing.T) {
	forPairs(t, func(f *family, x, _ integer) {
		value := valueOf(f, x)
		for r := 1; r <= 5 && (r == 1 || x.sign() > 0); r++ {
			y, exact := f.floor(r, x)
			at, above := function(f.d, r, valueOf(f, y)), function(f.d, r, valueOf(f, y.add(1)))
			if at.Cmp(value) > 0 || exact != (at.Cmp(value) == 0) || above != nil && above.Cmp(value) <= 0 {
				t.Fatalf("d = %d: the floor of rank %d of %v is %v, %t", f.d, r, value, valueOf(f, y), exact)
			}
		}
	})
}

func TestComparisonsAndSumsAreThoseOfBigIntegers(t *testing.T) {
	forPairs(t, func(f *family, x, y integer) {
		u, v := valueOf(f, x), valueOf(f, y)
		if got, back := new(Solver).compare(f, x, y), new(Solver).compare(f, y, x); got != u.Cmp(v) || back != -got {
			t.Fatalf("d = %d: %v against %v gives %d and %d", f.d, u, v, got, back)
		}
		if v.BitLen() > testLimit/2 {
			return // each bit may add one to an offset
		}
		sum := Number{x: x, family: f, mirrored: true}.plus(v) // -u + v
		if want := new(big.Int).Sub(v, u); sum.Sign() != want.Sign() || valueOf(f, sum.x).CmpAbs(want) != 0 {
			t.Fatalf("d = %d: %v - %v gives %v", f.d, v, u, valueOf(f, sum.x))
		}
	})
}

func TestTextIsExactUpToItsDigits(t *testing.T) {
	const digits = 40
	forPairs(t, func(f *family, x, _ integer) {
		value := valueOf(f, x)
		want := value.String()
		if len(new(big.Int).Abs(value).String()) > digits {
			want = map[int]string{1: "huge", -1: "-huge"}[value.Sign()]
		}
		if got := (Number{x: x, family: f}).Text(digits); got != want {
			t.Fatalf("d = %d: got %s, want %s", f.d, got, want)
		}
	})
}
