//go:build linux

package bench

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"hydraq/internal/test/clitest"
)

func BenchmarkCheck(b *testing.B) {
	cores, words := twoCores(b), usualCorpus(b)
	cpu := medians(7,
		func() float64 { return run(b, hydraq(b, "check", "--brief", "--concurrency", "1", words)).cpu },
		func() float64 {
			wc := exec.Command(clitest.NeedTool(b, "wc"), "-w", words)
			wc.Env = []string{"LC_ALL=C"}
			return run(b, wc).cpu
		})
	report(b, "CPU of check / wc -w", cpu[0]/cpu[1], atMost(1.5),
		fmt.Sprintf("%.2f and %.2f µs a word", cpu[0]/usualWords*1e6, cpu[1]/usualWords*1e6))

	on := func(cores ...string) func() float64 {
		return func() float64 {
			return run(b, exec.Command("taskset", "-c", strings.Join(cores, ","), clitest.Binary(b), "check", "--brief", words)).wall
		}
	}
	wall := medians(7, on(cores...), on(cores[0]))
	report(b, "check on two cores / one", wall[1]/wall[0], atLeast(1.8), rates(usualWords/wall[0], usualWords/wall[1]))
}

func rates(first, second float64) string { return fmt.Sprintf("%.0f and %.0f words/s", first, second) }
