package paper

import "hydraq/core/word"

// evaluate is Ackermann and Psi, up to their last call of Positive. Reduce
// always takes the rightmost inverse, so its calls amount to one pass from the
// right that carries a reduced suffix along.
func (e *engine) evaluate(w word.Word) (suffix reduced, valid bool) {
	defer e.leave(e.enterWord(e.family.name, e.family.alphabet, w))
	valid = true
	for i := len(w) - 1; i >= 0 && valid; i-- {
		suffix, valid = e.apply(w[i].Index(), w[i].Sign(), suffix)
	}
	return suffix, valid
}

// battle returns the ψ-word … ψ_j ψ_i for the hydra a_i a_j ….
func (e *engine) battle(hydra word.Word) (f reduced, valid bool) {
	defer e.leave(e.enterWord("Battle", word.Hydra, hydra))
	valid = true
	for i := 0; i < len(hydra) && valid; i++ {
		f, valid = e.apply(hydra[i].Index(), 1, f)
	}
	return f, valid
}

// apply returns a reduced word equivalent to x^sign w, where x is the function
// with the given index in the paper, or false if that word is invalid.
func (e *engine) apply(index, sign int, w reduced) (reduced, bool) {
	switch r := e.family.rank(index); {
	case !e.work(1):
		return reduced{}, false
	case r == 0:
		return w.step(int64(sign)), true
	case sign < 0:
		return e.reduce(r, w)
	case r >= 2 && w.positive() < 0:
		e.traceOutsideDomain(r, w)
		return reduced{}, false
	default:
		return e.prepend(r, w), true
	}
}

// reduce is Reduce and ReduceII. It returns a reduced word equivalent to
// F_r⁻¹ w, for r ≥ 1, or false if that word is invalid.
func (e *engine) reduce(r int, w reduced) (result reduced, valid bool) {
	defer e.leave(e.enterReduce(r, w))
	p := e.whole(r, w)
	l, valid := e.pinch(p)
	result = p.v.step(l)
	e.traceReduced(result, valid)
	return result, valid
}

// whole is the part of Reduce that the paper's outline calls Whole. It rewrites
// F_r⁻¹ w so that the first letter of w of rank r or more is an F_r.
func (e *engine) whole(r int, w reduced) pinched {
	p := pinched{r: r, u: w, end: e.first(r, w, nil)}
	atZero := e.family.clamped(r, 0)
	if p.end == nil { // the empty word ~ F_0^-F_r(0) F_r
		p.pad = -atZero
		return p
	}
	s := int(p.end.rank)
	p.v = p.end.arg
	if s > r && p.v.positive() == 0 { // F_s(0) = 1
		p.pad = 1 - atZero
		return p
	}
	for ; s > r; s-- {
		p.pad, p.v = p.pad+e.family.d, e.prepend(s, p.v.step(-1))
	}
	return p
}

// first returns the leftmost call in w that has at least the given rank and
// stands before end, or else end.
func (e *engine) first(rank int, w reduced, end *call) *call {
	for c := w.rest; c != end && e.work(1); c = c.arg.rest {
		if int(c.rank) >= rank {
			return c
		}
	}
	return end
}
