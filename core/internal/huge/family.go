package huge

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
