package core_test

import (
	"strings"
	"testing"

	"hydraq/core"
)

func TestAChainIsTrivialOnlyIfEveryLinkIs(t *testing.T) {
	for text, want := range map[string]core.Verdict{
		"a1 t = t a1 = t^2 a1 t^-1":                        core.Trivial,
		`w = \theta^2(a_3) = a_3 a_2^2 a_1 = t^-2 a3 t^2.`: core.Trivial,
		"a1 = t = a1":                      core.Nontrivial,
		"t^2 = t = t":                      core.Nontrivial,
		"t = t = t = p":                    core.Nontrivial,
		"t = t = ?":                        core.Error,
		strings.Repeat("t = ", 1000) + "t": core.Error,
	} {
		got, err := core.Decide(t.Context(), core.KindWord, text, core.Options{Verify: true})
		if err != nil || got.Verdict != want || got.Verified != want.Decided() {
			t.Errorf("%.40s: got %+v, %v; want %s", text, got, err, want)
		}
	}
}
