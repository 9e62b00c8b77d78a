package word

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestWindowAgreesWithAByteAtATime(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		byteNearAStop := rapid.Map(rapid.ByteRange(0, 7), func(b byte) byte { return '(' + b&3 | b>>2<<7 })
		w := window(rapid.SliceOfN(rapid.OneOf(rapid.Byte(), byteNearAStop), len(window{}), len(window{})).Draw(t, "text"))
		n := rapid.UintRange(0, windowBytes).Draw(t, "bytes")
		var want uint64
		for i, c := range w[:n] {
			if isStop(c) {
				want |= 1 << i
			}
		}
		if got := w.stops(n); got != want {
			t.Fatalf("got %b, want %b", got, want)
		}
		for ; want != 0; want &= want - 1 {
			if got := lowestBit(want); int(got) != bits.TrailingZeros64(want) {
				t.Fatalf("the lowest bit of %b is not %d", want, got)
			}
		}
	})
}

func byGrammarAlone(syntax Syntax, alphabet Alphabet, text string) (Word, error) {
	p, err := NewParser(syntax)
	if err != nil {
		return nil, err
	}
	p.shortcuts[alphabet] = newShortcuts()
	p.shortcuts[alphabet].frozen = true
	return p.Parse(alphabet, []byte(text))
}

func TestShortcutsMeanWhatTheGrammarDoes(t *testing.T) {
	usual := rapid.SampledFrom(strings.Fields("t a1 a2^-1 p^7 t^-2 a100^-2 a2"))
	odd := rapid.SampledFrom(strings.Fields(`t^8 a100^-12 A1 A0^-1 psi2 x G.1 t\inv a₁ 1 e t. t, ^2 ^ * / = ( ) [t, p] (0) $ 2 - a t^0 ` + "\x00"))
	factor := rapid.OneOf(usual, usual, usual, usual, usual, usual, usual, usual, usual, usual, usual, odd)
	text := rapid.Custom(func(t *rapid.T) string {
		factors := rapid.SliceOfN(rapid.SampledFrom([]*rapid.Generator[string]{usual, factor, odd}).Draw(t, "sort"), 1, 150).Draw(t, "factors")
		return strings.Join(factors, rapid.SampledFrom([]string{" ", " ", "*", "  ", " * "}).Draw(t, "between")) +
			rapid.SampledFrom([]string{"", "", "", " ", "*", "^2", " ^2", "**2"}).Draw(t, "end")
	})
	rapid.Check(t, func(t *rapid.T) {
		alphabet := rapid.SampledFrom([]Alphabet{Gamma, Gamma, Gamma, G, Hydra, Ackermann, Psi}).Draw(t, "alphabet")
		syntax := Syntax{MaxLetters: rapid.IntRange(0, 300).Draw(t, "limit"), Generators: rapid.SampledFrom([]string{"", "x=a1,t"}).Draw(t, "generators")}
		p, err := NewParser(syntax)
		if err != nil {
			t.Fatal(err)
		}
		texts := rapid.SliceOfN(text, 1, 10).Draw(t, "texts")
		for _, text := range slices.Repeat(texts, 2) {
			want, wantErr := byGrammarAlone(syntax, alphabet, text)
			if got, err := p.Parse(alphabet, []byte(text)); !slices.Equal(got, want) || fmt.Sprint(err) != fmt.Sprint(wantErr) {
				t.Fatalf("%q: got %v, %v; want %v, %v", text, got, err, want, wantErr)
			}
		}
	})
}

func TestKnownFactorsNeedNoGrammar(t *testing.T) {
	for _, between := range []string{" ", "*"} {
		for factors := 1; factors < 80; factors++ {
			p, err := NewParser(Syntax{})
			if err != nil {
				t.Fatal(err)
			}
			text := []byte(strings.Join(slices.Repeat([]string{"t", "a2^-3", "p"}, factors)[:factors], between))
			want, err := p.Parse(Gamma, text)
			want = slices.Clone(want)
			p.plan.reset(DefaultMaxLetters)
			if got, ok := p.shortcuts[Gamma].readAll(text, &p.plan); err != nil || !ok || !slices.Equal(got, want) {
				t.Errorf("%s: got %v, %v, %v", text, got, ok, err)
			}
		}
	}
}

func TestTwoFactorsWithOneHomeAreBothKept(t *testing.T) {
	first, second := uint64(2), uint64(3)
	for homeOf(second) != homeOf(first) {
		second++
	}
	s := newShortcuts()
	for _, key := range []uint64{first, second, second, first} {
		s.add(shortcut{key: key})
	}
	if s.slot(first).key != first || s.slot(second).key != second {
		t.Errorf("the slots have %d and %d", s.slot(first).key, s.slot(second).key)
	}
}

// Arithmetic is for some kinds of question only, and tells which workers may take a job.
func TestComputedPowersAreNotRemembered(t *testing.T) {
	for _, power := range []string{"t^{1+1}", "t^{2-1}", "t^(1+1)"} {
		p, err := NewParser(Syntax{})
		if err != nil {
			t.Fatal(err)
		}
		text := []byte(power + " a1")
		for range 2 {
			if _, err := p.ParseTerm(G, text); err != nil || !p.Computed() {
				t.Errorf("%s: as a term it gives the error %v, and computed is %v", text, err, p.Computed())
			}
			if w, err := p.Parse(G, text); err == nil {
				t.Errorf("%s: as a plain word it is read as %s", text, G.Format(w))
			}
		}
	}
}
