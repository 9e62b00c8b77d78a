package tower

import (
	"errors"
	"go/build"
	"slices"
	"strings"
	"testing"

	"hydraq/core/word"
)

// Package core compares this engine's answers with the others'. They are
// evidence only for as long as it borrows nothing from those.
func TestOnlyTheParsersPackageIsImported(t *testing.T) {
	pkg, err := build.ImportDir(".", 0)
	if err != nil {
		t.Fatal(err)
	}
	ours := slices.DeleteFunc(pkg.Imports, func(path string) bool { return !strings.HasPrefix(path, "hydraq/") })
	if !slices.Equal(ours, []string{"hydraq/core/word"}) {
		t.Errorf("the package imports %v", ours)
	}
}

// No prefix of a2^-60 a3^-1 … a100^-1 past the a2's is in a coset, so each
// letter tries the whole rest again.
func TestKnownFailuresAreNotTriedAgain(t *testing.T) {
	w := slices.Repeat(word.Word{word.Gen(2).Inverse()}, 60)
	for m := 3; m <= word.MaxIndex; m++ {
		w = append(w, word.Gen(m).Inverse())
	}
	interrupts := 0
	s := Solver{Interrupt: func() error {
		if interrupts++; interrupts*workBetweenInterrupts > len(w)*word.MaxIndex*word.MaxIndex {
			return errors.New("more than k² steps a letter")
		}
		return nil
	}}
	if _, ok, err := s.Value(&word.Term{Alphabet: word.G, Word: w}); ok || err != nil {
		t.Errorf("got %t, %v", ok, err)
	}
}

func TestPowersOfTAndA1CommuteInLinearTime(t *testing.T) {
	u, v := slices.Repeat(word.Word{word.Gen(1)}, 100_000), slices.Repeat(word.Word{word.T}, 100_000)
	w, interrupts := slices.Concat(u.Inverse(), v.Inverse(), u, v), 0
	s := Solver{Interrupt: func() error {
		if interrupts++; interrupts*workBetweenInterrupts > 2*len(w) {
			return errors.New("more than two steps a letter")
		}
		return nil
	}}
	if trivial, err := s.Trivial(w); !trivial || err != nil {
		t.Errorf("got %t, %v", trivial, err)
	}
}

func TestAnInterruptEndsEveryKindOfWork(t *testing.T) {
	stop, calls := errors.New("stop"), 0
	s := Solver{Interrupt: func() error { calls++; return stop }}
	long := slices.Repeat(word.Word{word.Gen(2)}, 10*workBetweenInterrupts)
	if _, err := s.Trivial(long); !errors.Is(err, stop) || len(s.stack) > workBetweenInterrupts {
		t.Errorf("got %v after %d letters", err, len(s.stack))
	}
	for _, alphabet := range []word.Alphabet{word.G, word.Ackermann, word.Psi, word.Hydra} {
		calls = 0
		if _, _, err := s.Value(&word.Term{Alphabet: alphabet, Word: long}); !errors.Is(err, stop) || calls != 1 {
			t.Errorf("alphabet %d: got %v after %d calls", alphabet, err, calls)
		}
	}
}

func TestShortWordsCostNoAllocationOfTheirOwn(t *testing.T) {
	var s Solver
	a2, a3 := word.Gen(2), word.Gen(3)
	w := word.Word{word.P, word.T, a3, a2, word.T.Inverse(), a3.Inverse(), word.P.Inverse()}
	if allocations := testing.AllocsPerRun(1000, func() { _, _ = s.Trivial(w) }); allocations != 0 {
		t.Errorf("%v allocations a word", allocations)
	}
}
