//go:build linux

package bench

import (
	"fmt"
	"testing"
	"time"
)

func shortWords(b *testing.B, count int) string {
	return corpus(b, count, "--shape", "random", "--length", "10")
}

var roles = [...]string{"check", "submit", "collect", "worker"}

// peaks returns the peak memory of each of the roles on a corpus, and what the
// worker holds once it has been idle for the given time.
func peaks(b *testing.B, words string, idle time.Duration) (peakMiB [len(roles)]float64, idleMiB float64) {
	c := newCluster(b)
	defer c.redis.Kill()
	worker, job := c.worker(twoCores(b)...), c.newJob()
	defer worker.Kill()
	peakMiB = [...]float64{
		runForMemory(b, hydraq(b, "check", words)),
		runForMemory(b, c.hydraq("submit", "--id", job, words)),
		runForMemory(b, c.hydraq("collect", "--wait", job)),
		memoryMiB(worker.PID(), "VmHWM"),
	}
	time.Sleep(idle)
	return peakMiB, memoryMiB(worker.PID(), "VmRSS")
}

func BenchmarkMemoryOfACorpus(b *testing.B) {
	small, _ := peaks(b, shortWords(b, 1_000_000), 0)
	large, _ := peaks(b, shortWords(b, 10_000_000), 0)
	highest := 0.0
	for i, role := range roles {
		report(b, "memory of "+role+", 10^7 words / 10^6", large[i]/small[i], atMost(1.2), fmt.Sprintf("%.0f and %.0f MiB", large[i], small[i]))
		highest = max(highest, small[i], large[i])
	}
	report(b, "highest of these / 200 MiB", highest/200, atMost(1), fmt.Sprintf("%.0f MiB", highest))
}

func BenchmarkMemoryOfALongWord(b *testing.B) {
	for _, shape := range []string{"random", "trivial", "hydra", "nested"} {
		peak, idle := peaks(b, corpus(b, 1, "--shape", shape, "--length", "10000000"), 3*time.Second)
		check, worker := peak[0], peak[3]
		report(b, "memory for 10^7 letters, "+shape+" / 600 MiB", max(check, worker)/600, atMost(1),
			fmt.Sprintf("check %.0f, worker %.0f and 3 s later %.0f MiB", check, worker, idle))
	}
}
