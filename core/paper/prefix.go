package paper

// A match says how far a piece follows the words θ^i(a_m), each of which is a
// prefix of the next: θ^i(a_m) = θ^(i-1)(a_m) θ^(i-1)(a_(m-1)).
type match struct {
	whole int32 // the largest i for which θ^(i-1)(a_m) is a prefix
	begun int32 // the largest i for which θ^(i-1)(a_m) a_(m-1) is one, or 0
	runs  int   // the length of θ^(begun-1)(a_m)
}

// prefix is Prefix_m of pi^sign, which must start with a_m.
func (e *engine) prefix(m int32, pi free, sign int32) match {
	at := 1
	exact := true // false once a run of a_1 in pi was longer than it had to be
	peek := func() run {
		switch {
		case at == len(pi) || !exact:
			return run{}
		case sign < 0:
			return pi[len(pi)-1-at].inverse()
		}
		return pi[at]
	}
	take := func(want run) bool {
		got := peek()
		if got.index != want.index || got.power < want.power {
			return false
		}
		at, exact = at+1, got == want
		return e.work(1)
	}

	found := match{whole: 1}
	for peek() == (run{m - 1, 1}) {
		found.begun, found.runs = found.whole, at
		if !theta(m-1, found.whole-1, 1, take) {
			break
		}
		found.whole++
	}
	e.tracePrefix(m, sign, found)
	return found
}
