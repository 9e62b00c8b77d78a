package core_test

import (
	"flag"
	"fmt"
	"testing"
	"time"

	"hydraq/core"
	"hydraq/core/word"
	"hydraq/internal/gen"
)

var exhaustiveLength = flag.Int("length", 6, "the length up to which the engines are compared on every word")

func newGenerator(t testing.TB, config gen.Config) *gen.Generator {
	t.Helper()
	g, err := gen.New(config)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestEnginesAgreeOnEveryShortWord(t *testing.T) {
	for _, kind := range []core.Kind{core.KindWord, core.KindMember, core.KindAckermann, core.KindPsi, core.KindBattle} {
		for _, k := range []int{3, 4} {
			t.Run(fmt.Sprintf("%s/k=%d", kind, k), func(t *testing.T) {
				t.Parallel()
				decide := newDecider(t, core.Options{Verify: true})
				g, count := newGenerator(t, gen.Config{Kind: kind, Shape: gen.All, Rank: k, Length: *exhaustiveLength}), 0
				for sample, ok := g.Next(); ok; sample, ok = g.Next() {
					text := g.Alphabet().Format(sample.Word)
					if got := decide(kind, text); !got.Verified {
						t.Fatalf("%s: %+v", text, got)
					}
					count++
				}
				if want := reducedWords(kind, k, *exhaustiveLength); count != want {
					t.Errorf("compared %d words, want %d", count, want)
				}
			})
		}
	}
}

// reducedWords counts the freely reduced words of at most the given length.
func reducedWords(kind core.Kind, k, length int) int {
	letters := map[core.Kind]int{
		core.KindWord: 2*k + 4, core.KindMember: 2*k + 2, core.KindAckermann: 2*k + 2, core.KindPsi: 2 * k, core.KindBattle: k,
	}[kind]
	successors := letters - 1
	if kind == core.KindBattle {
		successors = letters // there is no inverse to avoid
	}
	total, ofLength := 1, letters
	for range length {
		total, ofLength = total+ofLength, ofLength*successors
	}
	return total
}

// Products of conjugated relators are trivial, products of H_k's generators stay
// members when rewritten, and so on for every shape whose answer is known.
func TestSeededWordsHaveTheirBuiltInAnswers(t *testing.T) {
	for kind, shapes := range map[core.Kind][]gen.Shape{
		core.KindWord:      {gen.Random, gen.Trivial, gen.NearMiss, gen.Hydra, gen.Nested},
		core.KindMember:    {gen.Random, gen.Member, gen.NearMiss, gen.Hydra},
		core.KindAckermann: {gen.Random, gen.Climb, gen.NearMiss},
		core.KindPsi:       {gen.Random, gen.Climb, gen.NearMiss},
		core.KindBattle:    {gen.Random, gen.Hydra},
	} {
		for _, shape := range shapes {
			t.Run(fmt.Sprintf("%s/%s", kind, shape), func(t *testing.T) {
				t.Parallel()
				for _, k := range []int{2, 3, 5, 7} {
					checkSeeded(t, gen.Config{Kind: kind, Shape: shape, Rank: k, Length: 20, MaxLength: 70, Seed: 1}, 200, true)
				}
				for _, k := range []int{5, 20, word.MaxIndex} {
					checkSeeded(t, gen.Config{Kind: kind, Shape: shape, Rank: k, Length: 100, MaxLength: 5000, Seed: 2}, 100, false)
				}
			})
		}
	}
}

func checkSeeded(t *testing.T, config gen.Config, count int, verify bool) {
	g, decide, verified := newGenerator(t, config), newDecider(t, core.Options{Verify: verify}), 0
	for range count {
		sample, _ := g.Next()
		text := g.Alphabet().Format(sample.Word)
		got := decide(config.Kind, text)
		if !got.Verdict.Decided() || sample.Expect != "" && got.Verdict != sample.Expect {
			t.Fatalf("%s: got %+v, want %s", text, got, sample.Expect)
		}
		if got.Verified {
			verified++
		}
	}
	if verify && verified < count*9/10 {
		t.Errorf("%+v: the paper's engine confirmed only %d of %d", config, verified, count)
	}
}

func FuzzEnginesAgree(f *testing.F) {
	f.Add([]byte{6, 4, 0, 0, 3, 5, 5, 7, 2, 2, 1, 7})
	f.Add([]byte{12, 6, 6, 4, 0, 2, 5, 7, 7, 13, 6, 6, 4, 3, 1, 5, 7, 7})
	f.Add([]byte{0, 10, 8, 1, 4, 0, 0, 5, 9, 11})
	f.Fuzz(func(t *testing.T, data []byte) {
		decide := newDecider(t, core.Options{Verify: true, TimeLimit: 200 * time.Millisecond})
		var gamma, g, psi word.Word
		for _, b := range data[:min(len(data), 60)] {
			x := word.Letter(b % 14) // t, a_1 to a_5, and p in the place of a_6
			if x.Index() == 6 {
				gamma = append(gamma, word.P|x&1)
				continue
			}
			gamma, g, psi = append(gamma, x), append(g, x), append(psi, x+2)
		}
		for kind, text := range map[core.Kind]string{
			core.KindWord: word.Gamma.Format(gamma), core.KindMember: word.G.Format(g),
			core.KindAckermann: word.Ackermann.Format(g), core.KindPsi: word.Psi.Format(psi),
		} {
			if got := decide(kind, text); !got.Verdict.Decided() {
				t.Fatalf("%s %s: %+v", kind, text, got)
			}
		}
	})
}
