package huge

import "math/big"

// MaxRank is the highest r for which F_r is available.
const MaxRank = 100

// defaultLimit leaves room in an int64 for doubling and for offsets.
const defaultLimit = 1 << 60

// The two families of functions.
var (
	Ackermann = newFamily(0, defaultLimit)
	Psi       = newFamily(1, defaultLimit)
)

// A Family is the functions F_r for one d.
type Family struct {
	d     int64
	limit int64
	// values[r], for r ≥ 2, lists F_r(0), F_r(1), … up to the limit.
	values [MaxRank + 1][]int64
}

func newFamily(d, limit int64) *Family {
	f := &Family{d: d, limit: limit}
	for r := 2; r <= MaxRank; r++ {
		for y, ok := int64(1), true; ok && y <= limit; y += d {
			f.values[r] = append(f.values[r], y)
			y, ok = f.small(r-1, y)
		}
	}
	return f
}

// small returns F_r(x), for r ≥ 1, if it is defined and within the limit.
func (f *Family) small(r int, x int64) (int64, bool) {
	if r == 1 {
		y := 2*x + f.d
		return y, -f.limit <= y && y <= f.limit
	}
	if values := f.values[r]; uint64(x) < uint64(len(values)) {
		return values[x], true
	}
	return 0, false
}

// Big returns x if it is less than bound in size, and nil otherwise.
func (f *Family) Big(x Int, bound *big.Int) *big.Int {
	// An offset can bring a frame's value back under the bound, but not from twice it.
	y := f.evaluate(x, bound.BitLen()+2, 0)
	if y == nil || y.CmpAbs(bound) >= 0 {
		return nil
	}
	return y
}

// evaluate returns x, or nil if it takes more than maxBits.
func (f *Family) evaluate(x Int, maxBits, depth int) *big.Int {
	if x.top == nil {
		return big.NewInt(x.offset)
	}
	if depth > 2*maxBits {
		return nil // two frames more than double a value, whatever their offsets
	}
	y := f.evaluate(x.top.inner, maxBits, depth+1)
	if y != nil {
		y = f.evaluateFunction(int(x.top.rank), y, maxBits)
	}
	if y == nil {
		return nil
	}
	return y.Add(y, big.NewInt(x.offset))
}

// evaluateFunction returns F_r(x), or nil if it takes more than maxBits. It may change x.
func (f *Family) evaluateFunction(r int, x *big.Int, maxBits int) *big.Int {
	d := big.NewInt(f.d)
	if r == 1 {
		if x.Add(x.Lsh(x, 1), d); x.BitLen() > maxBits {
			return nil
		}
		return x
	}
	if !x.IsInt64() || x.Int64() > int64(maxBits) {
		return nil // F_r(x) ≥ 2^x
	}
	known := min(int(x.Int64()), len(f.values[r])-1)
	y := big.NewInt(f.values[r][known])
	for range int(x.Int64()) - known {
		if y = f.evaluateFunction(r-1, y, maxBits); y == nil {
			return nil
		}
		y.Add(y, d)
	}
	return y
}
