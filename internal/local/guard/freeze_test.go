package guard

import (
	"context"
	"testing"
	"time"

	"hydraq/core"
	"hydraq/internal/words/entry"
)

// A frozenSolver meets a freeze in each of its first tries, and then gives result.
type frozenSolver struct {
	clock          *freezeClock
	freeze         time.Duration
	result         core.Result
	freezes, tries int
}

func (s *frozenSolver) Decide(context.Context, core.Kind, []byte) (core.Result, error) {
	if s.tries++; s.tries <= s.freezes {
		s.clock.frozen += s.freeze
	}
	s.clock.lastTick = time.Now().Add(time.Hour) // so that a loaded machine adds no freeze
	return s.result, nil
}

func TestOnlyAWordThatLostTimeToAFreezeIsTriedAgain(t *testing.T) {
	const word = "[p, (a9 t)^15]^5000"
	decide := func(options core.Options) core.Result {
		var result core.Result
		if err := New(options).Entry(t.Context(), &entry.Entry{Word: []byte(word)}, &result); err != nil {
			t.Fatal(err)
		}
		return result
	}
	// The real reason, so that the test fails if its wording changes.
	late := decide(core.Options{Engine: core.EnginePaper, TimeLimit: time.Millisecond})
	unverified := core.Result{Verdict: core.Trivial, Reason: "not verified: " + late.Reason}
	for name, test := range map[string]struct {
		result        core.Result
		limit, freeze time.Duration
		freezes, want int
	}{
		"no freeze":                 {late, time.Minute, 0, 0, 1},
		"a short freeze":            {late, time.Minute, time.Second, 1, 1},
		"a long freeze":             {late, time.Minute, 5 * time.Second, 1, 2},
		"long against the limit":    {late, time.Second, time.Second, 1, 2},
		"freezes without end":       {late, time.Minute, time.Hour, 100, 1 + maxRetries},
		"the verifying engine":      {unverified, time.Minute, time.Hour, 1, 2},
		"an answer in spite of one": {core.Result{Verdict: core.Trivial}, time.Minute, time.Hour, 1, 1},
	} {
		for _, generated := range []bool{false, true} {
			solver := &frozenSolver{clock: new(freezeClock), freeze: test.freeze, result: test.result, freezes: test.freezes}
			d := Around(func() (Solver, error) { return solver, nil })
			d.timeLimit = test.limit
			ctx := context.WithValue(t.Context(), freezeClockKey{}, solver.clock)
			var err error
			if generated {
				err = d.Letters(ctx, core.KindWord, nil, new(core.Result))
			} else {
				err = d.Entry(ctx, new(entry.Entry), new(core.Result))
			}
			if err != nil || solver.tries != test.want {
				t.Errorf("%s: %d tries, want %d: %v", name, solver.tries, test.want, err)
			}
		}
	}
}
