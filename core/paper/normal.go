package paper

import (
	"math"

	"hydraq/core/word"
)

// A run is a_index^power. Only a_1 has powers other than ±1: most letters of a
// normal form are a_1, and pieces never have to be cut inside its runs.
type run struct {
	index, power int32
}

func (x run) inverse() run { return run{x.index, -x.power} }

// A free word is a freely reduced word in the a_i.
type free []run

// theta yields the runs of θ^n(a_m)^sign, and reports whether yield took them
// all. As reduced words, for m > 1 and n ≥ 0,
//
//	θ^n(a_m)  = a_m θ^0(a_(m-1)) θ^1(a_(m-1)) … θ^(n-1)(a_(m-1))
//	θ^-n(a_m) = a_m θ^-1(a_(m-1))⁻¹ θ^-2(a_(m-1))⁻¹ … θ^-n(a_(m-1))⁻¹
func theta(m, n, sign int32, yield func(run) bool) bool {
	if sign > 0 && !yield(run{m, 1}) {
		return false
	}
	switch {
	case m == 1 || n == 0:
	case m == 2:
		if !yield(run{1, sign * n}) {
			return false
		}
	case !thetaTail(m, n, sign, yield):
		return false
	}
	return sign > 0 || yield(run{m, -1})
}

// thetaTail yields (a_m⁻¹ θ^n(a_m))^sign.
func thetaTail(m, n, sign int32, yield func(run) bool) bool {
	first, last, step := int32(0), n-1, int32(1)
	if n < 0 {
		first, last, step = -1, n, -1
	}
	if sign < 0 {
		first, last, step = last, first, -step
	}
	for j := first; j != last+step; j += step {
		// The factors are inverted just when their exponents fall.
		if !theta(m-1, j, step, yield) {
			return false
		}
	}
	return true
}

// A product is a free word being built on top of the engine's stack of runs.
type product struct {
	e     *engine
	start int
}

func (e *engine) newProduct() product { return product{e, len(e.runs)} }

// word returns the product, which is valid until drop.
func (p product) word() free { return p.e.runs[p.start:] }

// drop takes the product, and any made after it, off the stack.
func (p product) drop() { p.e.runs = p.e.runs[:p.start] }

// times multiplies the product by x on the right, and reports whether to go on.
func (p product) times(x run) bool {
	e := p.e
	top := len(e.runs) - 1
	if top < p.start || e.runs[top].index != x.index || x.index > 1 && e.runs[top] == x {
		if len(e.runs) == cap(e.runs) && !e.growRuns() {
			return false
		}
		e.runs = append(e.runs, x)
		return e.work(1)
	}
	switch power := int64(e.runs[top].power) + int64(x.power); {
	case power == 0:
		e.runs = e.runs[:top]
	case abs(power) > math.MaxInt32:
		e.refuse("a power of a1", math.MaxInt32, "letters")
	default:
		e.runs[top].power = int32(power)
	}
	return e.work(1)
}

func (p product) timesWord(v free) bool {
	for _, x := range v {
		if !p.times(x) {
			return false
		}
	}
	return true
}

// growRuns quadruples the stack. Words in use keep the older arrays alive, and
// this way those add up to no more than a third of the last.
func (e *engine) growRuns() bool {
	if cap(e.runs) >= maxRuns {
		e.refuse("the normal form", maxRuns, "runs of letters")
		return false
	}
	e.runs = append(make([]run, 0, max(maxRuns>>16, 4*cap(e.runs))), e.runs...)
	return true
}

// exponentOfT returns the exponent sum of t in w.
func exponentOfT(w word.Word) int32 {
	var sum int32
	for _, x := range w {
		if x.Index() == word.T.Index() {
			sum += int32(x.Sign())
		}
	}
	return sum
}

// normalForm multiplies v by the free word for which t^r v = w in G_k, where r
// is the exponent sum of t. On their way to the front, the t's to the right of
// a letter each apply θ to it.
func normalForm(v product, r int32, w word.Word) bool {
	times := v.times
	for _, x := range w {
		if index, sign := int32(x.Index()), int32(x.Sign()); x.Index() == word.T.Index() {
			r -= sign
		} else if !theta(index, r, sign, times) {
			return false
		}
	}
	return v.e.work(len(w))
}
