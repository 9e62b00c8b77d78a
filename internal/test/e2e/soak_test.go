package e2e

import (
	"flag"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"hydraq/internal/test/clitest"
	"hydraq/internal/test/redistest"
)

var (
	soakSeed  = flag.Uint64("soak.seed", 1, "seed of the soak's words and kills")
	soakKills = flag.Int("soak.kills", 20, "workers killed in the soak, one for every 50,000 words")
)

// The words come in bursts, and a worker dies at a random moment of each, so
// that the kills meet work however fast the machine is.
func TestSoak(t *testing.T) {
	const wordsPerKill = 50_000
	c := clusterOn(t, redistest.Real(t))
	random := rand.New(rand.NewPCG(*soakSeed, 0))
	submitter, pipe := c.pipe("submit", "--id", "soak", "-")
	corpus := []string{heavyWords() + lightWords(wordsPerKill, 0)}
	c.write(pipe, corpus[0])
	c.await("the job", func() bool { return submitter.Stdout() != "" })
	collect := c.start("collect", "--wait", "soak")
	first := c.worker("--concurrency", "2")
	c.freezeBusy(first, "soak") // so that at least one kill is sure to meet work
	first.Kill()
	var workers [3]*clitest.Process
	for i := range workers {
		workers[i] = c.worker("--concurrency", "2")
	}
	for range *soakKills {
		burst := lightWords(wordsPerKill, random.IntN(1000))
		corpus = append(corpus, burst)
		c.write(pipe, burst)
		time.Sleep(time.Duration(random.IntN(10)) * time.Millisecond)
		victim := random.IntN(len(workers))
		workers[victim].Kill()
		workers[victim] = c.worker("--concurrency", "2")
	}
	c.ok(pipe.Close())
	c.exits(0, submitter)
	c.verifyCollected(job{"soak", []string{c.file(strings.Join(corpus, ""))}}, collect)
}
