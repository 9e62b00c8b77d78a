package paper

import "hydraq/core/word"

// The routines of this file take a free word v and a ψ-word f. They return a
// ψ-word g with t^f(0) v ∈ H_k t^g(0), or false if there is no such coset.

// power returns f(0) for a ψ-word, as far as Positive knows it.
func power(f reduced) int64 { return -f.positive() }

// psi1 returns ψ_1^n f, whose value is f(0) - n.
func psi1(n int32, f reduced) reduced { return f.step(int64(n)) }

// member is Member_k, up to its last test of whether g(0) = 0.
func (e *engine) member(w word.Word) (g reduced, ok bool) {
	if !e.admit(w) {
		return g, false
	}
	defer e.leave(e.enterWord("Member", word.G, w))
	v, r := e.newProduct(), exponentOfT(w)
	defer v.drop()
	if !normalForm(v, r, w) {
		return g, false
	}
	e.traceNormalForm(r, v.word())
	g, ok = e.push(v.word(), psi1(-r, reduced{}))
	e.traceCoset("Member", 0, g, ok)
	return g, ok
}

// admit reports whether to start on a group word.
func (e *engine) admit(w word.Word) bool {
	if len(w) > maxLetters {
		e.refuse("the word", maxLetters, "letters")
	}
	return e.err == nil
}

// push is Push_m, where m is the rank of v. At a higher rank v would be a
// single piece, which Front and Back hand down unchanged.
func (e *engine) push(v free, f reduced) (g reduced, ok bool) {
	if len(v) == 0 {
		return f, true
	}
	var m int32
	for _, x := range v {
		m = max(m, x.index)
	}
	defer e.leave(e.enterPush("Push", m, v, f))
	if m == 1 {
		return psi1(v[0].power, f), true
	}
	for ok = e.work(len(v)); ok && len(v) > 0; {
		var pi free
		pi, v = cutPiece(m, v)
		f, ok = e.piece(m, pi, f)
	}
	return f, ok
}

// cutPiece cuts the first rank-m piece off v. Pieces end before each a_m and after each a_m⁻¹.
func cutPiece(m int32, v free) (pi, rest free) {
	for i, x := range v {
		switch {
		case x.index != m:
		case x.power < 0:
			return v[:i+1], v[i+1:]
		case i > 0:
			return v[:i], v[i:]
		}
	}
	return v, nil
}

// piece is Piece_m, for m ≥ 2.
func (e *engine) piece(m int32, pi free, f reduced) (g reduced, ok bool) {
	if !e.work(len(pi)) {
		return g, false
	}
	defer e.leave(e.enterPush("Piece", m, pi, f))
	if m == 2 {
		g, ok = e.piece2(pi, f)
	} else {
		scratch := e.newProduct()
		if pi, f, ok = e.front(m, pi, f, scratch); ok {
			g, ok = e.back(m, pi, f)
		}
		scratch.drop()
	}
	e.traceCoset("Piece", m, g, ok)
	return g, ok
}

// piece2 is Piece_2, in which each letter a_i^± acts as ψ_i^±.
func (e *engine) piece2(pi free, f reduced) (g reduced, ok bool) {
	for _, x := range pi {
		if x.index == 1 {
			f = psi1(x.power, f)
		} else if f, ok = e.apply(2, int(x.power), f); !ok {
			return g, false
		}
	}
	return f, true
}

// front is Front_m, for m ≥ 3. It tests conditions (i) to (iii) of the Piece
// Criterion, and returns the π′ and δ of that criterion. It builds π′ in scratch.
func (e *engine) front(m int32, pi free, f reduced, scratch product) (rest free, delta reduced, ok bool) {
	if pi[0] != (run{m, 1}) {
		return pi, f, true
	}
	defer e.leave(e.enterPush("Front", m, pi, f))
	r := power(f)
	if r <= 0 {
		delta, ok = e.apply(int(m), 1, f)
		return pi[1:], delta, ok
	}
	if int64(e.prefix(m, pi, 1).whole) < r {
		return nil, f, false
	}
	ok = theta(m, int32(r), -1, scratch.times) && scratch.timesWord(pi)
	return scratch.word(), psi1(1, f), ok
}

// back is Back_m, for m ≥ 3 and a piece with no a_m in front. It tests
// conditions (a) to (c) of the Piece Criterion.
func (e *engine) back(m int32, pi free, f reduced) (g reduced, ok bool) {
	if len(pi) == 0 {
		return f, true
	}
	defer e.leave(e.enterPush("Back", m, pi, f))
	if pi[len(pi)-1].index != m {
		return e.push(pi, f) // (a)
	}
	u := pi[:len(pi)-1]
	if suffix := e.prefix(m, pi, -1); suffix.begun == 0 {
		g, ok = e.push(u, f)
	} else {
		var positive bool
		if g, positive, ok = e.pushTowardsSuffix(m, u, suffix, f); positive {
			return psi1(-1, g), true // (c)
		}
	}
	if !ok {
		return g, false
	}
	return e.apply(int(m), -1, g) // (b): ψ_m⁻¹ has no positive values
}

// pushTowardsSuffix makes all of Back's calls of Push_(m-1) in one pass. If (c)
// holds for some s, which is unique, it returns a word of value s-1 and sets
// positive. If not, it returns the result for u.
//
// Write B_j for θ^j(a_(m-1)) and i for suffix.begun. The pieces of u are those
// of some head, then one called last, then B_(i-2)⁻¹, …, B_0⁻¹. Condition (c)
// for s is about u B_0 … B_(s-1). For s = i that is head · last B_(i-1), and
// for a smaller s it is u without its final s pieces.
func (e *engine) pushTowardsSuffix(m int32, u free, suffix match, f reduced) (g reduced, positive, ok bool) {
	end := len(u) + 1 - suffix.runs
	start := lastPieceStart(m-1, u[:end])
	if g, ok = e.push(u[:start], f); !ok {
		return g, false, false
	}

	i := suffix.begun
	scratch, before := e.newProduct(), e.calls.hold(g)
	var h reduced
	if ok = scratch.timesWord(u[start:end]) && theta(m-1, i-1, 1, scratch.times); ok {
		h, ok = e.push(scratch.word(), g)
	}
	scratch.drop()
	e.calls.release(before)
	if ok && power(h) == int64(i-1) {
		return h, true, true
	}

	rest := u[start:]
	for s := i - 1; s >= 0; s-- {
		var pi free
		pi, rest = cutPiece(m-1, rest)
		if g, ok = e.piece(m-1, pi, g); !ok {
			return g, false, false
		}
		if s > 0 && power(g) == int64(s-1) {
			return g, true, true
		}
	}
	return g, false, true
}

// lastPieceStart returns where the last rank-m piece starts in v, which ends in a_m⁻¹.
func lastPieceStart(m int32, v free) int {
	for i := len(v) - 2; i >= 0; i-- {
		switch v[i] {
		case run{m, 1}:
			return i
		case run{m, -1}:
			return i + 1
		}
	}
	return 0
}
