package paper

// The routines of this file take a word F_r⁻¹ u F_r v, in which u F_r v is
// reduced and u has a rank below r. They return the l for which it is
// equivalent to F_0^l v, or false if it is invalid. They rest on
//
//	F_r w    ~  F_0^d F_(r-1) F_r F_0⁻¹ w          when w(0) > 0
//	F_r⁻¹ w  ~  F_0 F_r⁻¹ F_(r-1)⁻¹ F_0^-d w       when w(0) > 1
//
// for r ≥ 2. The pseudocode also tests whether suffixes of u F_r v are valid.
// Here they always are, because no invalid reduced word can be made.

// A pinched word is F_r⁻¹ u F_r v.
//
// The routines substitute for the F_r without copying u. So the field u is a
// word that is only equivalent to u F_r v: its letters before end, followed by
// F_0^pad, spell u, and the suffix from end is equivalent to F_0^pad F_r v.
type pinched struct {
	r   int
	u   reduced
	end *call
	pad int64
	v   reduced
}

// pinch is Pinch and PinchII.
func (e *engine) pinch(p pinched) (l int64, valid bool) {
	if !e.work(1) {
		return 0, false
	}
	defer e.leave(e.enterPinch("Pinch", p))
	if p.r == 1 {
		return e.basePinch(p.r, p.u.steps+p.pad, p.v)
	}
	i, p, valid := e.cutRank(p)
	if !valid {
		return 0, false
	}
	l, valid = e.finalPinch(p)
	return i + l, valid
}

// cutRank is CutRank and CutRankII. It returns an equivalent word F_0^i cut,
// whose u has no F_(r-1). It stops short if u F_r v(0) ≤ 1, where no
// substitution holds, and leaves that case to the same test in finalPinch.
func (e *engine) cutRank(p pinched) (i int64, cut pinched, valid bool) {
	defer e.leave(e.enterPinch("CutRank", p))
	for ; p.u.positive() > 1; i++ {
		c := e.first(p.r-1, p.u, p.end)
		if c == p.end {
			break
		}
		l, valid := e.pinch(pinched{r: p.r - 1, u: p.u.step(-e.family.d), end: c, v: c.arg})
		if !valid {
			return 0, p, false
		}
		p.u = c.arg.step(l)
	}
	return i, p, e.err == nil
}

// finalPinch is FinalPinch and FinalPinchII, for what cutRank returns.
func (e *engine) finalPinch(p pinched) (l int64, valid bool) {
	defer e.leave(e.enterPinch("FinalPinch", p))
	d := e.family.d
	inner := pinched{r: p.r - 1, u: p.u.step(-d), end: p.end, pad: p.pad, v: p.v}
	switch x := p.u.positive(); {
	case x < 1:
		return 0, false
	case x == 1:
		return e.oneToZero(p), true
	case p.v.positive() > 0:
		below := p.v.step(-1)
		inner.pad, inner.v = p.pad+d, e.prepend(p.r, below)
		if l, valid = e.pinch(inner); !valid {
			return 0, false
		}
		return e.basePinch(p.r, l, below) // the F_0 in front cancels the F_0⁻¹ before v
	case p.r == 2:
		return e.basePinch(p.r, p.u.steps+p.pad, p.v)
	default: // v(0) = 0, so F_r v ~ F_(r-1) v ~ F_0 v
		if l, valid = e.pinch(inner); !valid || l <= 0 {
			return 0, false
		}
		l, valid = e.basePinch(p.r, l-1, p.v)
		return l + 1, valid
	}
}

// oneToZero is OneToZero and OneToZeroII, for u F_r v(0) = 1. The word's value
// is then 0, and v(0) is at most the length of u, so Positive knows it exactly.
func (e *engine) oneToZero(p pinched) int64 {
	e.leave(e.enterPinch("OneToZero", p))
	return -p.v.positive()
}

// basePinch is BasePinch and BasePinchII, for the word F_r⁻¹ F_0^l F_r v.
func (e *engine) basePinch(r int, l int64, v reduced) (int64, bool) {
	defer e.leave(e.enterPinch("BasePinch", pinched{r: r, pad: l, v: v}))
	if l == 0 || r == 1 {
		return l / 2, l%2 == 0
	}
	// Any other value of F_r is at least half of F_r v(0) away from it.
	y := e.family.clamped(r, v.positive())
	if y+l <= 0 || y > 2*abs(l) {
		return 0, false
	}
	c, found := e.family.preimage(r, y+l)
	e.traceBounds(r, y+l, c, found)
	return c - v.positive(), found
}
