package word

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestWindowAgreesWithAByteAtATime(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		byteNearAStop := rapid.Map(rapid.ByteRange(0, 15), func(b byte) byte { return '(' + b&3 | b>>2<<6 })
		w := window(rapid.SliceOfN(rapid.OneOf(rapid.Byte(), byteNearAStop), len(window{}), len(window{})).Draw(t, "text"))
		n := rapid.UintRange(0, windowBytes).Draw(t, "bytes")
		var short, long uint64
		for i, c := range w[:n] {
			if isStop(c) {
				short |= 1 << i
			}
			if isStop(c) && mayStartName(w[i+1]) {
				long |= 1 << i
			}
		}
		if w.shortEnds(n) != short || w.longEnds(n) != long {
			t.Fatalf("got %b and %b, want %b and %b", w.shortEnds(n), w.longEnds(n), short, long)
		}
	})
}

func byGrammarAlone(syntax Syntax, alphabet Alphabet, text string) (Word, error) {
	p, err := NewParser(syntax)
	if err != nil {
		return nil, err
	}
	p.shortcuts[alphabet] = new(shortcuts)
	p.shortcuts[alphabet].frozen = true
	return p.Parse(alphabet, []byte(text))
}

func TestShortcutsMeanWhatTheGrammarDoes(t *testing.T) {
	usual := rapid.SampledFrom(strings.Fields("t a1 a2^-1 p^7 t^-2 a100^-2 a2"))
	long := rapid.SampledFrom(strings.Fields("t a1 a2**-1 t**2 a_{12}^{-1} a_{100}^{-2} t^(-1) a₁⁻¹"))
	odd := rapid.SampledFrom(strings.Fields(`t^8 a100^-12 A1 A0^-1 psi2 x G.1 t\inv a₁ 1 e t. t, ^2 ^ * / = ( ) [t, p] (0) $ 2 - a t^0 ** t^{1+1} θ(a1) ψ₂ ` + "\x00"))
	factor := rapid.OneOf(usual, usual, usual, usual, usual, usual, usual, usual, long, long, long, odd)
	text := rapid.Custom(func(t *rapid.T) string {
		factors := rapid.SliceOfN(rapid.SampledFrom([]*rapid.Generator[string]{usual, usual, long, factor, odd}).Draw(t, "sort"), 1, 150).Draw(t, "factors")
		return strings.Join(factors, rapid.SampledFrom([]string{" ", " ", "*", "  ", " * ", "* ", "  *  "}).Draw(t, "between")) +
			rapid.SampledFrom([]string{"", "", "", " ", "*", " *", " * ", "^2", " ^2", "**2"}).Draw(t, "end")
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

// What one text has taught the table must not change how another is read, in any kind of question.
func FuzzShortcuts(f *testing.F) {
	f.Add("a1**-1 * t * a_{12}^{-2}  p", "t * a1**-1 * p", uint8(Gamma))
	f.Add("t^{1+1} a2^(-1) G.1*$.2*x", "G.1*a2^(-1) t^{1+1} $.2*x", uint8(G))
	f.Add(`ψ₂⁻¹ \psi_3 psi1^2 (5)`, `psi1^2 \psi_3 ψ₂⁻¹ (5)`, uint8(Psi))
	f.Fuzz(func(t *testing.T, first, second string, number uint8) {
		alphabet, syntax := Alphabet(number)%(Psi+1), Syntax{MaxLetters: 1000, Generators: "x=a1,t", Capitals: "inverse"}
		taught, _ := NewParser(syntax)
		untaught, _ := NewParser(syntax)
		untaught.shortcuts[alphabet] = &shortcuts{frozen: true}
		read := func(p *Parser, text string) string {
			w, err := p.Parse(alphabet, []byte(text))
			plain := fmt.Sprintf("%d %v", w, err)
			term, err := p.ParseTerm(alphabet, []byte(text))
			return fmt.Sprint(plain, term, err, p.Computed())
		}
		for _, text := range []string{first, first, second, first + second, second} {
			if got, want := read(taught, text), read(untaught, text); got != want {
				t.Fatalf("%q: got %s, want %s", text, got, want)
			}
		}
	})
}

func TestKnownFactorsNeedNoGrammar(t *testing.T) {
	for _, raised := range []string{"a2^-3", "a12**-1", "a_{12}^{-1}", "a2^(-3)", "a₂⁻³"} {
		for _, between := range []string{" ", "*", " * ", "  "} {
			for factors := 1; factors < 80; factors++ {
				p, err := NewParser(Syntax{})
				if err != nil {
					t.Fatal(err)
				}
				text := []byte(strings.Join(slices.Repeat([]string{"t", raised, "p"}, factors)[:factors], between))
				want, _ := p.Parse(Gamma, text)
				want = slices.Clone(want)
				_, err = p.Parse(Gamma, text) // the first long key has emptied the table
				p.plan.reset(DefaultMaxLetters)
				if got, ok := p.shortcuts[Gamma].readAll(text, &p.plan); err != nil || !ok || !slices.Equal(got, want) {
					t.Errorf("%s: got %v, %v, %v", text, got, ok, err)
				}
			}
		}
	}
}

// Each text is a known key and something more, which a careless key would lose.
func TestAKeyStandsForNoLongerText(t *testing.T) {
	const known = "t * a1 t  a1 a_{12}^{-1}  * t "
	for _, text := range []string{"t *", "t * ", "t \x00a1", "t * * a1", "t ** a1", "t ^2 a1", "a_{12}^{-1}  * *2 t", "a_{12}^{-1}  * 2 t"} {
		p, err := NewParser(Syntax{})
		if err != nil {
			t.Fatal(err)
		}
		for range 2 {
			if _, err := p.Parse(Gamma, []byte(known)); err != nil {
				t.Fatal(err)
			}
		}
		want, wantErr := byGrammarAlone(Syntax{}, Gamma, text)
		if got, err := p.Parse(Gamma, []byte(text)); !slices.Equal(got, want) || fmt.Sprint(err) != fmt.Sprint(wantErr) {
			t.Errorf("%q: got %v, %v; want %v, %v", text, got, err, want, wantErr)
		}
	}
}

func TestTwoFactorsWithOneHomeAreBothKept(t *testing.T) {
	first, second := key{head: 2}, key{head: 3}
	for second.home() != first.home() {
		second.head++
	}
	s := new(shortcuts)
	for _, k := range []key{first, second, second, first} {
		s.add(k, meaning{})
	}
	for _, k := range []key{first, second} {
		if _, ok := s.find(k); !ok {
			t.Errorf("%v is lost", k)
		}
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
