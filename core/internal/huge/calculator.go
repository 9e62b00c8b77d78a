package huge

// A Calculator applies the functions of a family, and their inverses.
// It is not safe for concurrent use.
type Calculator struct {
	*Family
	// Steps counts the frames made and the peels since the last Reset.
	Steps int

	// The first frames after a Reset come from slabs, which are used again for
	// the next word. Any past the quota are the garbage collector's, so that
	// memory does not grow with the steps taken.
	slabs       []*[slabFrames]frame
	used, quota int
}

const slabFrames = 1024

// Reset readies c for a word of the given length in a family. It spoils every
// Int that c has returned.
func (c *Calculator) Reset(f *Family, letters int) {
	c.Family, c.Steps, c.used, c.quota = f, 0, 0, max(letters, slabFrames)
}

// A Mark is a moment in the work on a word. The zero value is its start.
type Mark struct{ used int }

// Mark returns the present moment.
func (c *Calculator) Mark() Mark { return Mark{c.used} }

// Rewind takes back the frames made since m. It spoils every Int that c has
// returned since then, and every later Mark.
func (c *Calculator) Rewind(m Mark) { c.used = m.used }

// Apply returns F_r(x), if that is defined.
func (c *Calculator) Apply(r int, x Int) (Int, bool) {
	if r == 0 {
		return x.Add(1), true
	}
	if x.top == nil {
		if y, ok := c.small(r, x.offset); ok {
			return Small(y), true
		}
	}
	negative := x.Sign() < 0
	if negative && r >= 2 {
		return x, false
	}
	c.Steps++
	top := c.newFrame()
	*top = frame{inner: x, rank: uint8(r), negative: negative}
	return Int{top: top}, true
}

func (c *Calculator) newFrame() *frame {
	if c.used == c.quota {
		return new(frame)
	}
	slab, i := c.used/slabFrames, c.used%slabFrames
	if slab == len(c.slabs) {
		c.slabs = append(c.slabs, new([slabFrames]frame))
	}
	c.used++
	return &c.slabs[slab][i]
}

// Invert returns the y with F_r(y) = x, if there is one (Lemma 5). It takes O(k)
// steps for each frame of x that it takes apart, k being the highest rank (Lemma 6).
func (c *Calculator) Invert(r int, x Int) (Int, bool) {
	switch r {
	case 0:
		return x.Add(-1), true
	case 1:
		return c.halve(x)
	}
	// The answer is peeled plus the inverse of what x has become.
	for peeled := int64(0); x.Sign() > 0; {
		switch {
		case x.top == nil && x.offset <= c.limit:
			y, ok := c.lookUp(r, x.offset)
			return Small(y + peeled), ok
		case x.top == nil || int(x.top.rank) < r:
			// x > 1, so x = F_r(y) just if x-d = F_(r-1)(F_r(y-1)).
			var ok bool
			c.Steps++
			if x, ok = c.Invert(r-1, x.Add(-c.d)); !ok {
				return x, false
			}
			peeled++
		case int(x.top.rank) > r:
			x = c.unfold(x)
		default:
			return x.top.inner.Add(peeled), x.offset == 0
		}
	}
	return x, false
}

// halve returns the greatest y with F_1(y) ≤ x, and whether they are equal.
func (c *Calculator) halve(x Int) (Int, bool) {
	for x.top != nil && x.top.rank > 1 {
		x = c.unfold(x)
	}
	if x.top == nil {
		twice := x.offset - c.d
		return Small(twice >> 1), twice%2 == 0
	}
	return x.top.inner.Add(x.offset >> 1), x.offset%2 == 0
}

// unfold lowers the rank of x's top frame, which is at least 2, by the
// recurrence. Apply lets the parts that become small collapse.
func (c *Calculator) unfold(x Int) Int {
	r := int(x.top.rank)
	y, _ := c.Apply(r, x.top.inner.Add(-1)) // inner ≥ 1, as F_r(0) needs no frame
	y, _ = c.Apply(r-1, y)
	return y.Add(c.d + x.offset)
}

// lookUp inverts F_r, for r ≥ 2, on a value within the limit.
func (f *Family) lookUp(r int, x int64) (int64, bool) {
	for y, value := range f.values[r] {
		if value >= x {
			return int64(y), value == x
		}
	}
	return 0, false
}
