package word_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"hydraq/core/word"
)

// A notation writes the power of the generator at a position of generatorNames.
type notation struct {
	factor             func(position, power int) string
	before, sep, after string
}

var generatorNames = []string{"a1", "a2", "a12", "t", "p"}

var (
	subscripts   = strings.NewReplacer("1", "₁", "2", "₂")
	superscripts = strings.NewReplacer(
		"-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹")
	latexNames = []string{"a_1", "a_{2}", "a_{12}", "t", "p"}
)

func named(format string) func(int, int) string {
	return func(position, power int) string { return fmt.Sprintf(format, generatorNames[position], power) }
}

func numbered(format string, first int) func(int, int) string {
	return func(position, power int) string { return fmt.Sprintf(format, position+first, power) }
}

var notations = map[string]notation{
	"plain":    {factor: named("%s^%d"), sep: " "},
	"glued":    {factor: named("%s^%d")},
	"spaced":   {factor: named("%s ^ (%d)"), sep: " · "},
	"sympy":    {factor: named("%s**%d"), sep: "*"},
	"gap":      {factor: numbered("f%d^%d", 1), sep: "*"},
	"magma":    {factor: numbered("G.%d^%d", 1), sep: " * "},
	"sage":     {factor: numbered("x%d^%d", 0), sep: "*"},
	"brackets": {factor: named("(%s)^%d"), sep: " "},
	"unicode": {factor: func(position, power int) string {
		return subscripts.Replace(generatorNames[position]) + superscripts.Replace(strconv.Itoa(power))
	}},
	"latex": {before: `$\left(`, sep: `\,`, after: `\right)$`, factor: func(position, power int) string {
		return fmt.Sprintf("%s^{%d}", latexNames[position], power)
	}},
	"capitals": {sep: "*", factor: func(position, power int) string {
		return fmt.Sprintf("%s^%d", strings.ToUpper(generatorNames[position]), -power)
	}},
	"tietze": {before: "[", after: "]", factor: func(position, power int) string {
		return strings.Repeat(fmt.Sprintf("%d, ", (position+1)*power/max(power, -power)), max(power, -power))
	}},
}

func TestEveryNotationReadsBack(t *testing.T) {
	letters := []word.Letter{word.Gen(1), word.Gen(2), word.Gen(12), word.T, word.P}
	p := newParser(t, word.Syntax{Generators: strings.Join(generatorNames, ","), Capitals: "inverse"})
	rapid.Check(t, func(t *rapid.T) {
		var want word.Word
		factors := map[string][]string{}
		for range rapid.IntRange(1, 40).Draw(t, "factors") {
			position, size := rapid.IntRange(0, len(letters)-1).Draw(t, "letter"), rapid.IntRange(1, 12).Draw(t, "size")
			x, power := letters[position], size
			if rapid.Bool().Draw(t, "inverted") {
				x, power = x.Inverse(), -size
			}
			want = append(want, slices.Repeat(word.Word{x}, size)...)
			for name, n := range notations {
				factors[name] = append(factors[name], n.factor(position, power))
			}
		}
		texts := []string{word.Gamma.Format(want)}
		for name, n := range notations {
			texts = append(texts, n.before+strings.Join(factors[name], n.sep)+n.after)
		}
		for _, text := range texts {
			if got, err := p.Parse(word.Gamma, []byte(text)); err != nil || !slices.Equal(got, want) {
				t.Fatalf("%s: got %s, %v; want %s", text, word.Gamma.Format(got), err, texts[0])
			}
		}
	})
}

// expression draws nested operations, and works out their word by the definitions.
func expression(t *rapid.T, depth int) (string, word.Word) {
	operation := rapid.IntRange(0, 5).Draw(t, "operation")
	if depth == 0 || operation == 0 {
		w := word.Word(rapid.SliceOfN(rapid.Map(rapid.IntRange(0, 5), func(x int) word.Letter { return word.Letter(x) }), 0, 3).Draw(t, "letters"))
		return word.Gamma.Format(w) + " e", w
	}
	uText, u := expression(t, depth-1)
	if operation == 1 {
		n := rapid.IntRange(-3, 3).Draw(t, "power")
		if n < 0 {
			u = u.Inverse()
		}
		return fmt.Sprintf("(%s)^%d", uText, n), slices.Repeat(u, max(n, -n))
	}
	vText, v := expression(t, depth-1)
	forms := []string{"%s %s", "%s/(%s)", "(%s)^(%s)", "[%s,%s]"}
	words := []word.Word{
		slices.Concat(u, v), slices.Concat(u, v.Inverse()), slices.Concat(v.Inverse(), u, v), slices.Concat(u.Inverse(), v.Inverse(), u, v),
	}
	return fmt.Sprintf(forms[operation-2], uText, vText), words[operation-2]
}

func TestOperationsFollowTheirDefinitions(t *testing.T) {
	p := newParser(t, word.Syntax{})
	rapid.Check(t, func(t *rapid.T) {
		text, want := expression(t, 5)
		if got, err := p.Parse(word.Gamma, []byte(text)); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%s: got %s, %v; want %s", text, word.Gamma.Format(got), err, word.Gamma.Format(want))
		}
	})
}

// FuzzParse checks that a word prints and reads back as itself, and that what a
// parser has read before makes no difference to a word or to an error.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"a1 t^-1 a2^3 p t a1 t ^2 a1*t*a1**2", `$a_1\inv a^{2}_{2}\cdot t$`, "[a1,t,p]^-2 = (x y)^t/A1", "[-1, 2] G.1 f2 x0 ",
		"A2 A0^-1 A0 A0 A0 (0)", "ψ₃⁻¹ psi1 psi1 psi1 psi1", "Comm(a1,1) <identity ...> Id(G) e", "t t t t \x00\x00\x00\x00\x00\x00\x00\x00t",
	} {
		for choice := range uint8(10) {
			f.Add(choice, seed, seed)
		}
	}
	f.Fuzz(func(t *testing.T, choice uint8, earlier, text string) {
		alphabet, syntax := word.Alphabet(choice%5), word.Syntax{MaxLetters: 200}
		if choice/5%2 == 1 {
			syntax.Generators, syntax.Capitals = "x=a1,y=a2,t,g1=p", "inverse"
		}
		want, wantErr := newParser(t, syntax).Parse(alphabet, []byte(text))
		used := newParser(t, syntax)
		_, _ = used.Parse(alphabet, []byte(earlier))
		for range 2 {
			if got, err := used.Parse(alphabet, []byte(text)); !slices.Equal(got, want) || fmt.Sprint(err) != fmt.Sprint(wantErr) {
				t.Fatalf("a used parser gives %v, %v; a new one %v, %v", got, err, want, wantErr)
			}
		}
		if again, err := used.Parse(alphabet, alphabet.Append(nil, want)); err != nil || !slices.Equal(again, want) {
			t.Fatalf("%s reads back as %v, %v", alphabet.Format(want), again, err)
		}
	})
}
