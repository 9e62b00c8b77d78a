package e2e

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"hydraq/internal/queue"
	"hydraq/internal/test/redistest"
)

const (
	recoveryLimit = 20 * time.Second
	stopLimit     = 10 * time.Second
)

func (c *cluster) within(limit time.Duration, what string, do func()) {
	c.t.Helper()
	start := time.Now()
	do()
	took := time.Since(start)
	if c.t.Logf("%s took %v", what, took.Round(time.Millisecond)); took > limit {
		c.t.Errorf("%s may take %v", what, limit)
	}
}

func TestKilledWorkersChunksGoToAnother(t *testing.T) {
	c := realCluster(t)
	j := c.submit(heavyWords())
	doomed := c.worker("--concurrency", "2")
	chunks := c.freezeBusy(doomed, j.id)
	c.worker()
	doomed.Kill()
	c.within(recoveryLimit, "recovery", func() { c.awaitCommitted(j.id, chunks) })
	c.verify(j)
}

func TestWorkerThatStartsLaterRecoversTheJob(t *testing.T) {
	c := realCluster(t)
	j := c.submit(heavyWords())
	doomed := c.worker("--concurrency", "2")
	chunks := c.freezeBusy(doomed, j.id)
	doomed.Kill()
	collect := c.start("collect", "--wait", j.id)
	collect.AwaitStderr("no worker is running")
	c.worker()
	c.within(recoveryLimit, "recovery", func() { c.awaitCommitted(j.id, chunks) })
	c.verifyCollected(j, collect)
}

func TestFrozenWorkerWakesAfterItsChunkWasRedone(t *testing.T) {
	c := realCluster(t)
	j := c.submit(heavyWords())
	frozen := c.watchedWorker()
	c.freezeBusy(frozen.Process, j.id)
	other := c.worker()
	c.verify(j)
	other.Kill()
	frozen.Thaw()
	frozen.awaitMetric(`hydraq_chunks_total{outcome="withdrawn"}`, 1)
	c.verify(j)
	c.verify(c.submit(lightWords(100, 0)))
}

func TestFreezeMakesNoWordUndecided(t *testing.T) {
	const timeLimit = 15 * time.Second
	c := realCluster(t)
	j := c.submit(strings.Repeat("[p, (a9 t)^15]^2\n", 3), paperFlags(timeLimit.String())...)
	worker := c.worker()
	c.freezeBusy(worker, j.id)
	time.Sleep(timeLimit)
	worker.Thaw()
	c.run(0, "wait", j.id)
	c.verify(j)
}

func TestTasksDeliveredTwice(t *testing.T) {
	c := realCluster(t)
	j := c.submit(heavyWords())
	chunks := c.redis.HLen(t.Context(), partKey(j.id, "inputs")).Val()
	for chunk := range 2 * chunks {
		// Each pair is delivered side by side, and then the first ticket comes too.
		c.ok(queue.New(c.redis, "default").Send(t.Context(), "high", []queue.Ticket{{Job: j.id, Span: strconv.FormatInt(chunk/2, 10)}}))
	}
	worker := c.watchedWorker("--concurrency", "3")
	c.await("every task to be handled", func() bool { return worker.metric(`hydraq_chunks_total{outcome="skipped"}`) >= float64(chunks) })
	c.verify(j)
	if committed := worker.metric(`hydraq_words_total{verdict="trivial"}`); committed > float64(c.status(j.id).Counts["trivial"]) {
		t.Errorf("%v trivial words were committed", committed)
	}
}

func TestSIGTERMFinishesShortChunks(t *testing.T) {
	c := realCluster(t)
	j := c.submit(heavyWords())
	worker := c.worker()
	chunks := c.freezeBusy(worker, j.id)
	worker.Signal(syscall.SIGTERM)
	worker.Thaw()
	c.within(stopLimit, "stopping", func() { c.exits(0, worker) })
	c.awaitCommitted(j.id, chunks)
	if len(c.held(j.id))+len(c.workers()) > 0 {
		t.Errorf("still held: %v, by %v", c.held(j.id), c.workers())
	}
	c.worker()
	c.verify(j)
}

func TestSIGTERMHandsBackLongChunks(t *testing.T) {
	c := realCluster(t)
	j := c.submit(endlessWord+"\nt\n", paperFlags("8s")...)
	worker := c.worker()
	c.awaitBusy(j.id)
	worker.Signal(syscall.SIGTERM)
	c.within(stopLimit, "stopping", func() { c.exits(0, worker) })
	if len(c.held(j.id)) > 0 || c.status(j.id).Finished > 0 {
		t.Errorf("still held: %v; status %+v", c.held(j.id), c.status(j.id))
	}
	c.worker()
	c.verify(j)
}

func TestSIGTERMWhileRedisIsSilent(t *testing.T) {
	c := realCluster(t)
	j := c.submit(heavyWords())
	proxy := redistest.NewProxy(t, c.server.Addr)
	worker := c.via(proxy.URL()).worker("--concurrency", "2")
	c.freezeBusy(worker, j.id)
	proxy.Silence()
	worker.Signal(syscall.SIGTERM)
	worker.Thaw()
	c.within(stopLimit, "stopping", func() { c.exits(0, worker) })
	c.worker()
	c.verify(j)
}

func TestCtrlCLeavesTheJobAlone(t *testing.T) {
	c := realCluster(t)
	j := c.submit(lightWords(500, 0))
	dir := t.TempDir()
	for _, args := range [][]string{{"wait"}, {"collect", "--wait", "-o", filepath.Join(dir, "out.jsonl")}} {
		p := c.start(append(args, j.id)...)
		p.AwaitStderr("no worker is running")
		p.Signal(syscall.SIGINT)
		c.exits(130, p)
	}
	if files, _ := os.ReadDir(dir); len(files) > 0 {
		t.Errorf("collect left %v", files)
	}
	c.worker()
	c.verify(j)
}

func TestWordThatRunsOutOfTime(t *testing.T) {
	c := realCluster(t)
	worker := c.watchedWorker()
	j := c.submit(endlessCorpus(), paperFlags("3s")...)
	c.verify(j)
	if counts := c.status(j.id).Counts; counts["undecided"] != 1 {
		t.Errorf("counts %v", counts)
	}
	worker.awaitIdle()
}

// The test plays the part of the kernel, and kills whichever worker takes one chunk.
func TestChunkThatKillsItsWorkersFailsTheJob(t *testing.T) {
	c := realCluster(t)
	j := c.submit(endlessCorpus(), paperFlags("6s")...)
	killer, claim, deaths := strconv.Itoa(wordsBeforeEndless), "", 0
	waiting := c.start("wait", j.id)
	worker := c.watchedWorker("--concurrency", "2")
	for ; !waiting.Exited() && deaths < 10; time.Sleep(100 * time.Millisecond) {
		// A suspect is first taken, and then marked as running alone.
		holder := c.held(j.id)[killer]
		if holder != "" && holder != claim && (deaths < 2 || strings.HasSuffix(holder, "!")) {
			worker.Kill()
			claim, deaths = holder, deaths+1
			worker = c.watchedWorker("--concurrency", "2")
		}
	}
	c.contains(c.exits(5, waiting).Stderr, "failed", "line 4 (word 4): its worker died 5 times", "hydraq retry "+j.id)
	others := c.run(5, "collect", j.id).Stdout
	if deaths != 5 || strings.Count(others, "\n") != 8 || strings.Contains(others, `"n":4,`) {
		t.Errorf("after %d deaths the records are:\n%s", deaths, others)
	}

	worker.Kill()
	worker = c.watchedWorker()
	c.contains(c.run(0, "retry", j.id).Stderr, "1 chunk")
	c.verify(j)
	worker.awaitMetric(`hydraq_chunks_total{outcome="committed"}`, 1)
}
