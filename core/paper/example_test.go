package paper_test

import (
	"context"
	"fmt"
	"strings"

	"hydraq/core/paper"
	"hydraq/core/word"
)

func ExampleSolver_Member() {
	t, a1, a3 := word.T, word.Gen(1), word.Gen(3)
	power, inCoset, err := paper.Solver{}.Member(context.Background(), word.Word{t.Inverse(), t.Inverse(), a3, a1})
	fmt.Println(power.Exact, inCoset, err)
	// Output: -11 true <nil>
}

// The paper works through this word by hand in §2.2.
func ExampleSolver_trace() {
	solver := paper.Solver{Trace: func(depth int, routine string, detail func() string) {
		fmt.Println(strings.Repeat("  ", depth)+routine, detail())
	}}
	a0, a1, a2 := word.Gen(0), word.Gen(1), word.Gen(2)
	n, valid, err := solver.Ackermann(context.Background(), word.Word{a0, a2.Inverse(), a1, a0, a0, a2, a0})
	fmt.Println(n.Exact, valid, err)
	// Output:
	// Ackermann A0 A2^-1 A1 A0^2 A2 A0
	//   Reduce A2^-1 · A1 A0^2 A2 A0
	//     Pinch_2 A2^-1 · A1 A0^2 · A2 · A0
	//       CutRank_2 A2^-1 · A1 A0^2 · A2 · A0
	//         Pinch_1 A1^-1 · 1 · A1 · A0^2 A2 A0
	//           BasePinch_1 A1^-1 · 1 · A1 · A0^2 A2 A0
	//       FinalPinch_2 A2^-1 · A0^2 · A2 · A0
	//         Pinch_1 A1^-1 · A0^2 · A1 · A2
	//           BasePinch_1 A1^-1 · A0^2 · A1 · A2
	//         BasePinch_2 A2^-1 · A0 · A2 · 1
	//           Bounds → A2(1) = 2
	//     Reduce → A0^3
	// Positive A0^4 → 4
	// 4 true <nil>
}
