package paper_test

import (
	"context"

	"hydraq/core"
	"hydraq/core/paper"
	"hydraq/core/word"
)

// decide returns a verdict and a value as the vectors spell them.
func decide(ctx context.Context, kind core.Kind, w word.Word) (core.Verdict, string, error) {
	return decideWith(ctx, paper.Solver{}, kind, w)
}

func decideWith(ctx context.Context, s paper.Solver, kind core.Kind, w word.Word) (core.Verdict, string, error) {
	switch kind {
	case core.KindWord:
		trivial, err := s.Trivial(ctx, w)
		return map[bool]core.Verdict{true: core.Trivial, false: core.Nontrivial}[trivial], "-", err
	case core.KindMember:
		n, inCoset, err := s.Member(ctx, w)
		return map[bool]core.Verdict{true: core.Member, false: core.Nonmember}[inCoset && n.Sign == 0], show(n, inCoset, nil), err
	case core.KindBattle:
		n, err := s.Battle(ctx, w)
		return core.Won, show(n, true, nil), err
	}
	solve := s.Psi
	if kind == core.KindAckermann {
		solve = s.Ackermann
	}
	n, valid, err := solve(ctx, w)
	if !valid {
		return core.Invalid, "-", err
	}
	return []core.Verdict{core.Negative, core.Zero, core.Positive}[n.Sign+1], show(n, true, nil), err
}
