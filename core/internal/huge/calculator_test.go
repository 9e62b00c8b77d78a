package huge

import "testing"

// pile returns an Int of the given depth, whose offsets count its frames.
func pile(c *Calculator, depth int) Int {
	x := Small(100)
	for i := range int64(depth) {
		x, _ = c.Apply(2, x)
		x = x.Add(i)
	}
	return x
}

func TestNoFrameIsOverwrittenInAnySlabOrPastTheQuota(t *testing.T) {
	const quota, depth = 3 * slabFrames, 5 * slabFrames
	var c Calculator
	for range 2 { // the second time, the slabs are used again
		c.Reset(Ackermann, quota)
		x := pile(&c, depth)
		for i := int64(depth - 1); i >= 0; i-- {
			var ok bool
			if x, ok = c.Invert(2, x.Add(-i)); !ok {
				t.Fatalf("frame %d has changed", i)
			}
		}
		if !x.Is(100) {
			t.Errorf("the base has become %v", x)
		}
		if len(c.slabs) != quota/slabFrames {
			t.Errorf("%d slabs are kept for a quota of %d frames", len(c.slabs), quota)
		}
	}
}

func TestFramesWithinTheQuotaAreNotAllocatedAgain(t *testing.T) {
	var c Calculator
	if allocations := testing.AllocsPerRun(3, func() {
		c.Reset(Ackermann, 3*slabFrames)
		pile(&c, 3*slabFrames)
	}); allocations != 0 {
		t.Errorf("%v allocations a word", allocations)
	}
}
