package core_test

import (
	"testing"

	"hydraq/core"
	"hydraq/core/word"
)

// The parser is the judge of which letters a kind and a rank allow.
func TestLettersAreDecidedAsTheirTextIs(t *testing.T) {
	for _, options := range []core.Options{{}, {Rank: 3, Verify: true}, {MaxLetters: 2}} {
		d, err := core.NewDecider(options)
		if err != nil {
			t.Fatal(err)
		}
		for x := range 256 {
			for _, kind := range []core.Kind{"", core.KindMember, core.KindAckermann, core.KindPsi, core.KindBattle} {
				alphabet, _ := kind.Alphabet()
				w := word.Word{word.Gen(2), word.Letter(x), word.Gen(1)}
				want, _ := d.Decide(t.Context(), kind, alphabet.Append(nil, w))
				got, err := d.DecideLetters(t.Context(), kind, w)
				if err != nil || got.Verdict != want.Verdict || want.Verdict != core.Error && got != want {
					t.Fatalf("%+v, %s %s: got %+v, %v, want %+v", options, kind, alphabet.Format(w), got, err, want)
				}
			}
		}
	}
}

func TestShortLettersCostNoAllocation(t *testing.T) {
	d, err := core.NewDecider(core.Options{})
	if err != nil {
		t.Fatal(err)
	}
	ctx, w := t.Context(), word.Word{word.Gen(3), word.Gen(3), word.Gen(3)}
	var got core.Result
	allocations := testing.AllocsPerRun(100, func() { got, err = d.DecideLetters(ctx, core.KindMember, w) })
	if allocations != 0 || got.Value != "-46" || err != nil {
		t.Errorf("got %+v, %v, with %v allocations", got, err, allocations)
	}
}
