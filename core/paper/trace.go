package paper

import (
	"fmt"
	"strconv"

	"hydraq/core/word"
)

// A routine starts with
//
//	defer e.leave(e.enter…(…))
//
// and reports its outcome with a trace… method. Each of those returns at once
// when there is no Trace, before it makes a closure or a name.

// enter reports a call and returns the depth to go back to.
func (e *engine) enter(routine string, detail func() string) int {
	e.report(routine, detail)
	e.depth++
	return e.depth - 1
}

func (e *engine) leave(depth int) { e.depth = depth }

// report says nothing once the engine has stopped, since outcomes are then false.
func (e *engine) report(routine string, detail func() string) {
	if e.err == nil {
		e.trace(e.depth, routine, detail)
	}
}

func subscripted(routine string, index int) string {
	if index == 0 {
		return routine
	}
	return routine + "_" + strconv.Itoa(index)
}

func (e *engine) enterWord(routine string, alphabet word.Alphabet, w word.Word) int {
	if e.trace == nil {
		return 0
	}
	return e.enter(routine, func() string { return formatWord(alphabet, w) })
}

func (e *engine) enterReduce(r int, w reduced) int {
	if e.trace == nil {
		return 0
	}
	f := e.family
	return e.enter("Reduce"+f.suffix, func() string { return f.letter(r, -1) + " · " + f.format(w, nil, 0) })
}

func (e *engine) enterPinch(routine string, p pinched) int {
	if e.trace == nil {
		return 0
	}
	f := e.family
	return e.enter(subscripted(routine+f.suffix, f.index(p.r)), func() string {
		return fmt.Sprintf("%s · %s · %s · %s",
			f.letter(p.r, -1), f.format(p.u, p.end, p.pad), f.letter(p.r, 1), f.format(p.v, nil, 0))
	})
}

func (e *engine) enterPush(routine string, m int32, v free, f reduced) int {
	if e.trace == nil {
		return 0
	}
	return e.enter(subscripted(routine, int(m)), func() string { return formatPowerOfT(f) + " · " + formatFree(v) })
}

func (e *engine) traceReduced(w reduced, valid bool) {
	if e.trace == nil {
		return
	}
	e.report("Reduce"+e.family.suffix, func() string {
		if !valid {
			return "→ invalid"
		}
		return "→ " + e.family.format(w, nil, 0)
	})
}

func (e *engine) traceOutsideDomain(r int, w reduced) {
	if e.trace == nil {
		return
	}
	f := e.family
	e.report("Positive"+f.suffix, func() string {
		return fmt.Sprintf("→ invalid: %s is not defined at %s", f.letter(r, 1), f.formatValue(w))
	})
}

func (e *engine) tracePositive(w reduced) {
	if e.trace == nil {
		return
	}
	f := e.family
	e.report("Positive"+f.suffix, func() string { return f.format(w, nil, 0) + " → " + f.formatValue(w) })
}

func (e *engine) traceBounds(r int, y, x int64, found bool) {
	if e.trace == nil {
		return
	}
	f, sign := e.family, int64(e.family.sign)
	e.report("Bounds"+f.suffix, func() string {
		if !found {
			return fmt.Sprintf("→ %d is not a value of %s", sign*y, f.letter(r, 1))
		}
		return fmt.Sprintf("→ %s(%d) = %d", f.letter(r, 1), sign*x, sign*y)
	})
}

func (e *engine) traceNormalForm(r int32, v free) {
	if e.trace == nil {
		return
	}
	e.report("NormalForm", func() string { return fmt.Sprintf("→ t^%d · %s", r, formatFree(v)) })
}

func (e *engine) tracePrefix(m, sign int32, found match) {
	if e.trace == nil {
		return
	}
	e.report(subscripted("Prefix", int(m)), func() string {
		if sign > 0 {
			return fmt.Sprintf("→ the piece starts with θ^%d(a%d)", found.whole-1, m)
		}
		if found.begun == 0 {
			return fmt.Sprintf("→ the piece does not end with a%d^-1 a%d^-1", m-1, m)
		}
		return fmt.Sprintf("→ the piece ends with a%d^-1 θ^%d(a%d^-1)", m-1, found.begun-1, m)
	})
}

func (e *engine) traceCoset(routine string, m int32, g reduced, ok bool) {
	if e.trace == nil {
		return
	}
	e.report(subscripted(routine, int(m)), func() string {
		if !ok {
			return "→ in no coset H t^s"
		}
		return "→ in H " + formatPowerOfT(g)
	})
}

func (e *engine) traceBritton(left word.Word, ps int, trivial bool) {
	if e.trace == nil {
		return
	}
	e.report("Britton", func() string {
		verdict := "is not 1 in G_k"
		if trivial {
			verdict = "is 1 in G_k"
		} else if ps > 0 {
			verdict = "has no pinch of p left, so it is not 1"
		}
		return fmt.Sprintf("→ %s %s", formatWord(word.Gamma, left), verdict)
	})
}
