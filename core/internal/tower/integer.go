package tower

import (
	"cmp"
	"slices"

	"hydraq/core/word"
)

// A family is the increasing functions
//
//	F_0(x) = x+1    F_1(x) = 2x+d                     for every x,
//	F_r(0) = 1      F_r(x) = F_(r-1)(F_r(x-1)) + d    for r ≥ 2 and x ≥ 0.
//
// With d = 0, A_r(x) = F_r(x). With d = 1, ψ_(r+1)(x) = -F_r(-x).
type family struct {
	d, limit int64
	table    [word.MaxIndex + 1][]int64 // for r ≥ 2, the values of F_r up to the limit
}

var ackermann, psi = newFamily(0, 1<<60), newFamily(1, 1<<60)

func newFamily(d, limit int64) *family {
	f := &family{d: d, limit: limit}
	for r := 2; r < len(f.table); r++ {
		for y := (integer{offset: 1}); y.top == nil && y.offset <= limit; y = y.add(d) {
			f.table[r] = append(f.table[r], y.offset)
			y, _ = f.apply(r-1, y)
		}
	}
	return f
}

// An integer is offset + F_rank(inner) for its top frame, or just offset if it
// has none. It is immutable.
//
// F_rank(inner) is past the limit in size. Offsets grow by about one for each
// letter or binary digit read, so they stay far below the limit, and below the
// distance from that value of F_rank to its neighbours if rank ≥ 2.
type integer struct {
	offset int64
	top    *frame
}

type frame struct {
	inner      integer
	rank, sign int32
}

func (x integer) add(c int64) integer { return integer{x.offset + c, x.top} }

func (x integer) sign() int {
	if x.top != nil {
		return int(x.top.sign)
	}
	return cmp.Compare(x.offset, 0)
}

// apply returns F_r(x), if that is defined.
func (f *family) apply(r int, x integer) (integer, bool) {
	switch small, doubled := x.top == nil, 2*x.offset+f.d; {
	case r == 0:
		return x.add(1), true
	case r == 1 && small && max(doubled, -doubled) <= f.limit:
		return integer{offset: doubled}, true
	case r >= 2 && x.sign() < 0:
		return x, false
	case r >= 2 && small && x.offset < int64(len(f.table[r])):
		return integer{offset: f.table[r][x.offset]}, true
	}
	return integer{top: &frame{x, int32(r), int32(x.sign())}}, true
}

// invert returns the y with F_r(y) = x, if there is one.
func (f *family) invert(r int, x integer) (integer, bool) {
	if r >= 2 && x.sign() <= 0 {
		return x, false
	}
	return f.floor(r, x)
}

// floor returns the greatest y with F_r(y) ≤ x, and whether F_r(y) = x.
// For r ≥ 2, x must be positive.
func (f *family) floor(r int, x integer) (_ integer, exact bool) {
	if r == 0 {
		return x.add(-1), true
	}
	// The answer is peeled plus the floor of what x has become.
	for peeled, exact := int64(0), true; ; {
		switch top := x.top; {
		case top == nil && r == 1:
			return integer{offset: (x.offset - f.d) >> 1}, (x.offset-f.d)&1 == 0
		case top == nil && x.offset <= f.limit:
			y, found := slices.BinarySearch(f.table[r], x.offset)
			if !found {
				y--
			}
			return integer{offset: int64(y) + peeled}, exact && found
		case top == nil || int(top.rank) < r: // F_r(y) ≤ x just if F_(r-1)(F_r(y-1)) ≤ x-d
			lower, lowerExact := f.floor(r-1, x.add(-f.d))
			x, peeled, exact = lower, peeled+1, exact && lowerExact
		case int(top.rank) > r: // lower the top rank by the recurrence
			y, _ := f.apply(int(top.rank), top.inner.add(-1))
			y, _ = f.apply(int(top.rank)-1, y)
			x = y.add(f.d + x.offset)
		case r == 1:
			return top.inner.add(x.offset >> 1), x.offset&1 == 0
		case x.offset < 0:
			return top.inner.add(peeled - 1), false
		default:
			return top.inner.add(peeled), exact && x.offset == 0
		}
	}
}

// compare returns the sign of x-y. It takes y's frames off both.
func (s *Solver) compare(f *family, x, y integer) int {
	tie := 0 // the answer if what is left of them is equal
	for ; y.top != nil && s.spend(1); y = y.top.inner {
		r := int(y.top.rank)
		if x = x.add(-y.offset); r >= 2 && x.sign() <= 0 {
			return -1
		}
		var exact bool
		if x, exact = f.floor(r, x); !exact {
			tie = 1
		}
	}
	if x.top != nil && y.top == nil { // just past the limit, perhaps, with y just under it
		return cmp.Or(-s.compare(f, y, x), tie)
	}
	return cmp.Or(cmp.Compare(x.offset, y.offset), tie)
}
