package main

import (
	"strings"
	"testing"

	"hydraq/internal/test/clitest"
)

func TestExplain(t *testing.T) {
	for _, c := range []struct {
		args []string
		code int
		want []string
	}{
		{[]string{"[p, a2 t] p t p^-1"}, 0, []string{"nontrivial", "letters 1 and 4  t^-1 a2^-1\n", "Reduced word: p t p^-1\n", "is in H_k t^s for s = 1\n"}},
		{[]string{"--kind", "member", "--steps", "2", "a2^3 t^7"}, 0, []string{"… and 8 more", "Witness: (a2 t)^2 (a1 t) (a2 t) (a1 t)^3\n"}},
		{[]string{"--kind", "member", "--json", "a1 t"}, 0, []string{
			`{"kind":"member","word":"a1 t","verdict":"member","value":"0","steps":[{"position":1,"letter":"a1","value":"-1"},`, `"witness":"(a1 t)"`,
		}},
		{[]string{"--kind", "psi", "psi3 psi1^-1"}, 0, []string{"undefined", "Letter 1, psi3, is not defined"}},
		{[]string{"--kind", "battle", "--steps", "3", "a3^4"}, 0, []string{"the first 3 rounds of 211106232532990", "psi3^4"}},
		{[]string{"--kind", "ackermann", "--engine", "paper", "--steps", "4", "A2^-1 A1^2 A0"}, 0, []string{"Reduce: ", "Pinch_2: ", " more; see --steps"}},
		{[]string{"a1 \x1b[2J"}, 3, []string{"word     a1 \\x1b[2J\n            ^\n", "column 4"}},
		{[]string{"--json", "a1 \u009b"}, 3, []string{`"verdict":"error"`, `"column":4`}},
		{[]string{"--echo", "[p,", "a1", "t]"}, 0, []string{"word     [p, a1 t]\nread as  p^-1 t^-1 a1^-1 p a1 t\nverdict  trivial"}},
		{[]string{"--json", "--echo", "-e", "tt", "-e", ""}, 3, []string{`"read_as":"t^2","verdict":"nontrivial"`, `"verdict":"error"`}},
		{[]string{"--kind", "ackermann", `A_2\inv A_0^{-2} A_3A_0^{100}`}, 0, []string{"A0^100  100\n", "\n  1         A2^-1"}},
		{[]string{"--kind", "ackermann", "A2 A0^330"}, 0, []string{"value    2187250724783011924372502227117621365353169430893212436425770606\n         40995"}},
		{[]string{"a1 t", "p"}, 2, nil},
		{[]string{"-e", "a1", "t"}, 2, nil},
		{nil, 2, nil},
	} {
		got := clitest.Run(t, append([]string{"explain"}, c.args...)...)
		if got.Code != c.code || strings.ContainsAny(got.Stdout, "\x1b\u009b") {
			t.Errorf("%q: %+v", c.args, got)
		}
		for _, want := range c.want {
			if !strings.Contains(got.Stdout, want) {
				t.Errorf("%q: no %q in\n%s", c.args, want, got.Stdout)
			}
		}
	}
}
