package e2e

import (
	"slices"
	"testing"

	"hydraq/internal/test/clitest"
)

func TestHugeNumbersAndTheTowerComeThroughTheQueue(t *testing.T) {
	c := anyCluster(t)
	c.worker()
	table := clitest.WriteFile(t, "numbers.csv", `kind,word
ackermann,A_3(5)
ackermann,A_4(4)
battle,a3^5
member,a3^4 t^211106232532990
member,(a5 t)^1000
compare,A2 vs 2
compare,A2 = 1
compare,a4^3 vs 3
compare,A2(-1) vs 3
normal,a3 t^30
`)
	flags := []string{table, "--verify-with", "tower", "--exact", "--digits", "20000"}
	c.run(0, append([]string{"submit", "--id", "numbers"}, flags...)...)
	for _, format := range []string{"jsonl", "csv", "table"} {
		want := c.run(0, slices.Concat([]string{"check", "--format", format}, flags)...)
		got := c.run(0, "collect", "--wait", "--format", format, "numbers")
		if got.Stdout != want.Stdout {
			t.Errorf("as %s, the records %s", format, difference(got.Stdout, want.Stdout))
		}
		c.contains(got.Stdout, "a tower of 65,536 twos")
		c.contains(got.Stdout, "2003529930406846464979")
		c.contains(got.Stderr, "1 invalid, 1 won, 1 less, 1 equal, 1 greater, 1 normal; 10 verified, 0 unverified")
	}
}
