package word_test

import (
	"errors"
	"runtime"
	"strings"
	"testing"

	"hydraq/core/word"
)

func newParser(t testing.TB, syntax word.Syntax) *word.Parser {
	t.Helper()
	p, err := word.NewParser(syntax)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

var (
	ordered = word.Syntax{Generators: "a1,a2,t"}
	renamed = word.Syntax{Generators: "x=a1,y=a2,z=t"}
)

func TestNotations(t *testing.T) {
	for _, group := range []struct {
		alphabet word.Alphabet
		syntax   word.Syntax
		want     string
		texts    []string
	}{
		{word.Gamma, word.Syntax{}, "a1^-1 a2^2 t", []string{
			`a1^-1*a2^2*t`, `a1**-1*a2**2*t`, `a₁⁻¹a₂²t`, `$a_1\inv a_{2}^{2}\cdot t$`, `a1^(−1) a2 a2 t`,
			`a1^-1a2a2t`, `a1^{-1} · a2^+2 ⋅ t`, `a^{-1}_{1}\,a^2_2\ t`, `a\inv_1 a_2^2 t`, `1/a1*a2^2/t^-1`,
			"a1 ^ -1\u00a0a2 ** (2)\n\tt", `\left( a_1 \right)^{-1} {a_2}^2 t`, `(a2^-1 a1)^-1 a2 t`,
			`a1^-1 a2^2 = t^-1`, `a1^-1 a2^2 == t^-1`, `a1^-1 * a2^2 * t`, `a1^-1 p^0 a2 1 a2 e t`, `\(a_1^{–1}a_2^2t\)`,
			`$$a_1^{-1} a_2^2 &= t^{-1}. \label{eq:1} \\ $$`, `$w_1' = a_1^{-1} a_2^2 t,$`, `$a_1^{-1} a_2^2 t$.`, `rel3 = a1^-1 a2^2 = t^-1;`, `t1 := a1^-1*a2^2*t`,
			`\pi = a_1^{-1} a_2^2 t`, `$a_1^{-1}$ * $a_2^2 t$`, `((a1, -1), (a2, 2), (t, 1))`, `[('a1', -1), ('a2', 2), ('t', 1)]`,
		}},
		{word.Gamma, ordered, "a1^-1 a2^2 t", []string{
			`G.1^-1 * G.2^2 * G.3`, `f1^-1*f2^2*f3`, `x0^-1*x1^2*x2`, `[-1, 2, 2, 3]`, `(-1, 2, 2, 3)`, `-1 2 2 3`,
			`x_{0}^{-1} x_{1}^{2} x_{2}`, `$.1^-1 * $.2^2 * $.3`, `F2.1^-1*F2.2^2*F2.3`, `[ -1 2 2 3 ]`, `(-1,) [2]^2 t`,
		}},
		{word.Gamma, ordered, "a1 a2 t", []string{`[ 1 .. 3 ]`, `[1,2..3]`, `[-3..-1]^-1`, `[1] * [2..3]`, `((G.1, 1), (f2, 1), (x2, 1))`}},
		{word.Gamma, ordered, "t a1", []string{`[ 3, 1 .. 1 ]`}},
		{word.Gamma, word.Syntax{}, "a1", []string{`((a1, 1),)`, `[(a1, 1)]`, `\theta^0(a_1)`}},
		{word.Gamma, word.Syntax{}, "a1^-1 a1", []string{`[a1, 1]`, `((a1, 1))`, `[a_1, 1] = 1.`}},
		{word.G, word.Syntax{}, "t^-2 a3 t^2", []string{`\theta^2(a_3)`, `θ²(a₃)`, `theta(theta(a3))`, `\theta^{2}\left(a_3\right)`}},
		{word.G, word.Syntax{}, "t a3^-1 t^-1", []string{`\theta\inv(a_3)^{-1}`}},
		{word.Gamma, renamed, "a1^-1 a2^2 t", []string{`x^-1*y^2*z`, `w = x^-1 y^2 z.`, `x⁻¹yyz`, `[-1,2,2,3]`, `a1^-1 y^2 t`}},
		{word.Gamma, word.Syntax{Generators: "a0=a1,a1=a2"}, "a1^-1 a2^2 t", []string{`a0^-1 a_1^2 t`, `a₀⁻¹a₁²t`}},
		{word.Gamma, word.Syntax{Generators: "a=a1,ab=a2,e=t"}, "a1^-1 a2^2 t", []string{`a^-1ababe`}},
		{word.Gamma, word.Syntax{Capitals: "inverse"}, "a1^-1 a2^2 t", []string{`A1*a2^2*t`, `A_1 A2^-2 T^-1`}},
		{word.Gamma, word.Syntax{Capitals: "same"}, "a1^-1 a2^2 t p", []string{`A1^-1*a2^2*T P`}},
		{word.Gamma, word.Syntax{Capitals: "inverse", Generators: "a=a1,b=a2"}, "a1^-1 a2^2 t", []string{`Abbt`}},
		{word.Gamma, word.Syntax{}, "1", []string{
			`1`, `e`, `ε`, `IdWord`, `Id(G)`, `Id($)`, `One(F)`, `<identity ...>`, `<identity>`, `\varepsilon`, `[ ]`, `()`,
			`(a1 t)^0`, `1^99999999999999999999`, `Comm(1,1)`, `1 = e`,
		}},
		{word.Gamma, word.Syntax{}, "a1^-1 t^-1 a1 t", []string{`[a1,t]`, `(a1, t)`, `Comm(a1, t)`, `a1^-1 a1^t`, `a1\inv a1^{t}`}},
		{word.Gamma, word.Syntax{}, "t^-1 a1^-1 t a1 p^-1 a1^-1 t^-1 a1 t p", []string{`[a1,t,p]`, `[[a1,t],p]`}},
		{word.Gamma, word.Syntax{}, "p^-1 t^-1 a1 a2 a3 t p", []string{`(a1 a2 a3)^(t p)`, `((a1 a2 a3)^t)^p`}},
		{word.Gamma, word.Syntax{}, "a100^12 t^-1 a1^-2 t^-1 a1^-2", []string{`a100^12 ((a1^2 t)^-1)^2`, `(a100^3)^4 [a1^2 t]^-2`}},
		{word.Ackermann, word.Syntax{}, "A2^-1 A0^3", []string{`A2^-1 A0^3`, `A_2\inv A_{0}^3(0)`, `A₂⁻¹∘A₀³ (0)`, `(A0^-3 A2)^-1`}},
		{word.Ackermann, word.Syntax{}, "1", []string{`1`, `(0)`}},
		{word.Psi, word.Syntax{}, "psi3 psi1^-2", []string{`psi3 psi1^-2`, `\psi_3\psi_{1}^{-2}\left(0\right)`, `ψ₃ψ₁⁻²`}},
		{word.Hydra, word.Syntax{}, "a2 a3 a2 a3", []string{`(a2 a3)^2`}},
	} {
		p := newParser(t, group.syntax)
		for _, text := range group.texts {
			for range 2 { // the second time, through any shortcuts
				w, err := p.Parse(group.alphabet, []byte(text))
				if got := group.alphabet.Format(w); err != nil || got != group.want {
					t.Errorf("%s: got %s, %v; want %s", text, got, err, group.want)
				}
			}
		}
	}
}

func TestErrors(t *testing.T) {
	plain := word.Syntax{}
	for _, c := range []struct {
		alphabet word.Alphabet
		syntax   word.Syntax
		text     string
		column   int
		says     string
	}{
		{word.G, plain, "a1 p", 4, "try --kind word"},
		{word.G, plain, "a1 = t", 4, "only --kind word"},
		{word.Gamma, plain, "A2 A0", 1, "--kind ackermann"},
		{word.Gamma, word.Syntax{Capitals: "same"}, "A2 A0", 4, "--kind ackermann"},
		{word.Gamma, plain, "a1 T", 4, "--capitals inverse|same"},
		{word.Gamma, plain, "psi2", 1, "--kind psi"},
		{word.Gamma, plain, "a0", 1, "start at a1"},
		{word.Gamma, plain, "a101", 1, "at most 100"},
		{word.Gamma, plain, "a 1", 1, "expected an index"},
		{word.Gamma, word.Syntax{Rank: 3}, "p a3 a4", 6, "the rank is 3"},
		{word.Gamma, plain, "a1^t^p", 5, "(u^v)^w or u^(v^w)"},
		{word.Gamma, plain, "a1^2^3", 5, "second exponent"},
		{word.Gamma, plain, "a1^a2⁻¹", 6, "second exponent"},
		{word.Gamma, plain, "a1^-t", 4, "an integer power"},
		{word.Gamma, plain, "a₁ (a2 t", 9, `")" to close the "(" at column 4`},
		{word.Gamma, plain, "[a1,t)", 6, `"]" to close`},
		{word.Gamma, plain, "a1)", 3, "no bracket is open"},
		{word.Gamma, plain, "a1, t", 3, "commutator"},
		{word.Gamma, plain, "Comm(a1)", 8, "second entry"},
		{word.Gamma, plain, "", 1, "identity is written 1"},
		{word.Gamma, plain, "a1*", 4, "found the end of the word"},
		{word.Gamma, plain, " * a1", 2, `found "*"`},
		{word.Gamma, plain, "a1 = t = p", 0, "chain"},
		{word.Gamma, plain, "a1 b2", 4, `found "b2"`},
		{word.Gamma, plain, "a1 \x1b[2J", 4, `found "\x1b"`},
		{word.Gamma, plain, `a_1 \cdots a_5`, 5, `cdots`},
		// Each of these would otherwise be read as some other word.
		{word.Gamma, plain, "t1", 1, "take no index"},
		{word.Gamma, plain, "~a1*a1", 1, "inverse to Sage"},
		{word.Gamma, plain, "a1 ~a1", 4, "inverse to Sage"},
		{word.Gamma, plain, "[p,~(a1 t)]", 4, "inverse to Sage"},
		{word.Gamma, plain, "a1^~t", 4, "inverse to Sage"},
		{word.Gamma, word.Syntax{Generators: "a=a1,b=t"}, "a2b", 1, "needs its ^"},
		{word.Gamma, renamed, "yx2", 2, "needs its ^"},
		{word.Gamma, plain, "t-1", 2, "needs its ^"},
		{word.Ackermann, plain, "A2−1", 3, "needs its ^"},
		{word.Gamma, plain, `$a_1 t$ \quad $t^{-1}$`, 16, "--list words"},
		{word.Gamma, plain, `$a_1$$t$`, 7, "second formula"},
		{word.Gamma, plain, `a_1 \\ t`, 8, "second formula"},
		{word.Gamma, plain, `a_1 & t`, 7, "second formula"},
		{word.Gamma, plain, `t = t \qquad p = p`, 14, "second formula"},
		{word.Gamma, plain, "t = t\tp = p", 7, "second formula"},
		{word.Gamma, plain, `$a_1 t`, 1, "piece of a word"},
		{word.Gamma, plain, `a_1 t \]`, 7, "piece of a word"},
		{word.Gamma, plain, `a1 t ...`, 6, `found "."`},
		{word.Gamma, plain, `w = 1`, 1, "name"},
		{word.Gamma, plain, `T = a1`, 1, "--capitals"},
		{word.Gamma, plain, `f1 = a1`, 1, "--generators"},
		{word.Gamma, plain, `tq = a1`, 2, `found "q"`},
		{word.Gamma, renamed, `u = x y`, 1, `found "u"`},
		{word.Gamma, plain, `\theta(p)`, 1, "not defined"},
		{word.Gamma, plain, `\theta^n(a_3)`, 1, "integer n"},
		{word.Gamma, plain, `\theta(a1, a2)`, 10, "to close"},
		{word.Gamma, plain, `\theta^9999999(a_3)`, 1, "limit"},
		{word.Hydra, plain, `\theta(a_3)`, 1, "written out"},
		{word.Gamma, plain, "(a2, 2, t, -1)", 6, "--list syllables"},
		{word.Gamma, plain, "((at, 1), (t, 1))", 3, "index"},
		{word.Gamma, ordered, "-2", 1, "--list letters"},
		{word.Gamma, ordered, "[[1 2] [3 1]]", 8, "--list words"},
		{word.Gamma, ordered, "[3 .. 1]", 1, "range"},
		{word.Gamma, ordered, "[1 .. 999999999999]", 7, "lists only 3"},
		{word.Gamma, ordered, "[-1 .. 1]", 8, "numbered from 1"},
		{word.Gamma, ordered, "[1 .. 2, 3]", 8, "close the range"},
		{word.Gamma, plain, "t^1e1", 4, `found "e1"`},
		{word.Gamma, plain, "t^1.5", 4, `found "."`},
		{word.Gamma, plain, "a_{1}1", 6, "before the identity"},
		{word.Gamma, plain, "a₁1", 3, "before the identity"},
		{word.Gamma, plain, "t^1\\\n1", 4, "found"},
		{word.Gamma, plain, "[1, 1]", 1, "--generators"},
		{word.Gamma, plain, "1 1", 1, "--generators"},
		{word.Gamma, plain, "f1", 1, "--generators"},
		{word.Gamma, ordered, "[1, 0]", 5, "numbered from 1"},
		{word.Gamma, ordered, "x3", 1, "lists only 3"},
		{word.Gamma, renamed, "xye", 3, "does not name"},
		{word.Gamma, renamed, "xY", 2, "--capitals"},
		{word.Gamma, word.Syntax{Generators: "x1=a1,x2=a2"}, "x0", 1, "does not name"},
		{word.Gamma, word.Syntax{Generators: "a0=a1,a1=a2"}, "a2", 1, "does not name"},
		{word.Ackermann, plain, "A2(1)", 3, "evaluated at 0"},
		{word.Ackermann, plain, "A2 1", 4, "evaluated at 0"},
		{word.Ackermann, plain, "A2(0) A1", 7, "after (0)"},
		{word.Ackermann, plain, "A2(A0(0))", 9, "is written A2 A1"},
		{word.Ackermann, plain, "a2", 1, "--kind word"},
		{word.Psi, plain, "A2", 1, "--kind ackermann"},
		{word.Psi, plain, "psi0", 1, "start at psi1"},
		{word.Hydra, plain, "a2 a1^-1", 6, "positive word"},
		{word.Hydra, plain, "[a2,a1]", 4, "positive word"},
		{word.Hydra, plain, "a2/a1", 3, "positive word"},
		{word.Hydra, plain, "a2 t", 4, "positive word"},
		{word.Hydra, ordered, "[1,-2]", 4, "positive word"},
		{word.Gamma, word.Syntax{MaxLetters: 5}, "t t t t t t t t t t t t t t", 11, "limit of 5 letters"},
	} {
		_, err := newParser(t, c.syntax).Parse(c.alphabet, []byte(c.text))
		got, ok := errors.AsType[*word.SyntaxError](err)
		if !ok || got.Column != c.column || !strings.Contains(got.Cause, c.says) {
			t.Errorf("%s: got %v; want column %d and %q", c.text, err, c.column, c.says)
		}
	}
}

func TestWrongSyntax(t *testing.T) {
	for says, syntax := range map[string]word.Syntax{
		"Rank":              {Rank: 101},
		"MaxLetters":        {MaxLetters: -1},
		"Capitals":          {Capitals: "upper"},
		"listed twice":      {Generators: "a1,t,a1"},
		`"b" is not one of`: {Generators: "a1,b"},
		"is not a name":     {Generators: "x*=a1"},
		"names two letters": {Generators: "x1=a1,x_1=a2"},
	} {
		if _, err := word.NewParser(syntax); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%+v: got %v, want %q", syntax, err, says)
		}
	}
}

func TestPastALimitNothingIsExpanded(t *testing.T) {
	p := newParser(t, word.Syntax{})
	for text, says := range map[string]string{
		"((((a1 t)^1000)^1000)^1000)^1000":                         "limit of 10000000 letters",
		"a1^18446744073709551617":                                  "limit of 10000000 letters",
		"t^5000000 = t^5000001":                                    "limit of 10000000 letters",
		strings.Repeat("[", 60) + "a1" + strings.Repeat(",t]", 60): "limit of 10000000 letters",
		strings.Repeat("(", 200_000):                               "limit of 1000",
		strings.Repeat(" ", word.MaxBytes) + "t":                   "limit of 128 MiB",
	} {
		input := []byte(text)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := p.Parse(word.Gamma, input)
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), says) || allocated > 1<<17 {
			t.Errorf("%.40s: got %v after allocating %d bytes; want %q", text, err, allocated, says)
		}
	}
}

func TestAtTheLimits(t *testing.T) {
	p := newParser(t, word.Syntax{})
	for text, want := range map[string]int{
		"(a1 t)^5000000": word.DefaultMaxLetters,
		strings.Repeat("(", 1000) + "t" + strings.Repeat(")", 1000): 1,
	} {
		if w, err := p.Parse(word.Gamma, []byte(text)); err != nil || len(w) != want {
			t.Errorf("%.40s: got %d letters, %v; want %d", text, len(w), err, want)
		}
	}
}
