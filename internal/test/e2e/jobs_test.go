package e2e

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"hydraq/internal/test/clitest"
)

func TestTwoWorkersShareAJob(t *testing.T) {
	c := anyCluster(t)
	c.worker()
	c.worker()
	j := c.submit(heavyWords() + lightWords(20000, 0))
	c.verify(j)
	var workers []workerInfo
	c.await("the workers to report", func() bool {
		workers = c.workers()
		return len(workers) == 2 && int64(workers[0].Words+workers[1].Words) == c.status(j.id).Total
	})
	if workers[0].Words == 0 || workers[1].Words == 0 {
		t.Errorf("one worker did all the work: %+v", workers)
	}
}

func TestCollectPrintsWhatCheckPrints(t *testing.T) {
	c := anyCluster(t)
	c.worker()
	table := clitest.WriteFile(t, "words.csv", "id,kind,word\n=x,member,t^-2 a3 a1\nb,battle,a2 a3 a1\nc,psi,psi1 psi2\nd,word,(\n")
	j := c.submit(lightWords(200, 0), table, "-e", "A1 a1", "--capitals", "inverse", "--verify", "-k", "5")
	c.verify(j)
	for _, flags := range [][]string{
		{"--format", "table"}, {"--format", "csv"}, {"--format", "tsv", "--brief"}, {"--brief", "--only", "error,won"},
	} {
		want := c.run(3, slices.Concat([]string{"check"}, j.args, flags)...)
		if got := c.run(3, append([]string{"collect", j.id}, flags...)...); got.Stdout != want.Stdout || got.Stderr == "" || !strings.HasSuffix(want.Stderr, got.Stderr) {
			t.Errorf("with %v, the records %s\n%s%s", flags, difference(got.Stdout, want.Stdout), got.Stderr, want.Stderr)
		}
	}
}

func TestStatesAndExitCodes(t *testing.T) {
	c := anyCluster(t)
	for _, command := range []string{"status", "wait", "collect", "cancel", "retry", "delete"} {
		c.contains(c.run(6, command, "absent").Stderr, `"absent": no such job`)
		c.run(2, command)
	}
	for _, flags := range [][]string{{"--id", "a b"}, {"--id", ""}, {"--priority", "urgent"}, {"--retention", "-1h"}} {
		c.contains(c.run(2, append([]string{"submit", "-e", "t"}, flags...)...).Stderr, flags[0])
	}
	c.run(1, "submit", filepath.Join(t.TempDir(), "absent.txt"))
	if lists := c.run(0, "jobs", "--json").Stdout + c.run(0, "workers", "--json").Stdout; lists != "[]\n[]\n" {
		t.Errorf("an empty namespace lists %s", lists)
	}

	good, bad := c.submitAs("good", "t\n[p, a1 t]\n"), c.submitAs("bad", "t\n?\n")
	if s := c.status(good.id); s.State != "queued" || s.Total != 2 || s.Finished != 0 || s.Workers != 0 || s.ETA != nil || s.CreatedAt.IsZero() {
		t.Errorf("status %+v", s)
	}
	c.contains(c.run(4, "status", "--exit-status", good.id).Stdout, "queued", "no worker is running")
	c.contains(c.run(4, "wait", "--timeout", "100ms", good.id).Stderr, "0 of 2 words", "no worker is running")
	c.run(4, "collect", good.id)
	waiting := c.start("wait", good.id)
	waiting.AwaitStderr("no worker is running")

	worker := c.worker()
	c.contains(c.exits(0, waiting).Stderr, "2 words: 1 trivial, 1 nontrivial")
	c.run(0, "status", "--exit-status", good.id)
	c.run(3, "wait", bad.id)
	c.run(3, "status", "--exit-status", bad.id)
	if s := c.status(good.id); s.Workers != 1 || s.Rate <= 0 || s.ETA == nil || *s.ETA != 0 || s.FinishedAt.Before(s.CreatedAt) {
		t.Errorf("status %+v", s)
	}
	c.contains(c.run(0, "cancel", good.id).Stderr, "stays done")
	c.contains(c.run(0, "retry", good.id).Stderr, "no failed chunk")
	c.contains(c.run(0, "jobs").Stdout, "good", "bad", "done")
	c.contains(c.run(0, "workers").Stdout, "WORKER", "/1")
	if jobs := decode[[]status](c, c.run(0, "jobs", "--json").Stdout); len(jobs) != 2 || c.workers()[0].PID != worker.PID() {
		t.Errorf("jobs %+v, workers %+v", jobs, c.workers())
	}
}

func TestJobsAndNamespacesNeverMix(t *testing.T) {
	c := anyCluster(t)
	elsewhere := *c
	elsewhere.hydraq.Env = append(slices.Clone(c.hydraq.Env), "HYDRAQ_NAMESPACE=elsewhere")
	far := elsewhere.submitAs("same", lightWords(3000, 5))
	c.worker("--concurrency", "3")
	members := strings.Repeat("a2 t\nt^-2 a3 a1\na4\n", 1000)
	one, other := c.file(lightWords(3000, 1)), c.file(members)
	first, second := c.start("submit", "--id", "same", one), c.start("submit", "--id", "same2", "--kind", "member", "-k", "3", other)
	c.exits(0, first)
	c.exits(0, second)
	c.verify(job{"same", []string{one}})
	c.verify(job{"same2", []string{other, "--kind", "member", "-k", "3"}})

	if s := elsewhere.status(far.id); s.State != "queued" || s.Workers != 0 {
		t.Errorf("a worker crossed namespaces: %+v", s)
	}
	elsewhere.run(6, "status", "same2")
	elsewhere.worker()
	elsewhere.verify(far)
}

func TestHighPriorityOvertakesARunningJob(t *testing.T) {
	c := realCluster(t)
	large := c.submit(strings.Repeat(heavyWord+"\n", 20000))
	low := c.submitAs("low", "t\n", "--priority", "low")
	c.worker()
	c.awaitBusy(large.id)
	c.verify(c.submitAs("high", lightWords(100, 0), "--priority", "high"))
	if s := c.status(large.id); s.State != "running" || c.status(low.id).State != "queued" {
		t.Errorf("the large job is %s, and the low one %s", s.State, c.status(low.id).State)
	}
	c.run(0, "cancel", large.id)
	c.verify(low)
}

func TestFortyHeavyLinesSpreadOverAllCores(t *testing.T) {
	c := realCluster(t)
	c.worker("--concurrency", "2")
	c.worker("--concurrency", "2")
	j := c.submit(strings.Repeat(endlessWord+"\n", 40), paperFlags("1h")...)
	c.await("all four cores to be busy", func() bool {
		workers := c.workers()
		return len(workers) == 2 && workers[0].Busy == 2 && workers[1].Busy == 2
	})
	if waiting := c.redis.ZCard(t.Context(), partKey(j.id, "waiting")).Val(); waiting != 36 {
		t.Errorf("%d chunks wait for more cores, want 36", waiting)
	}
}

func TestCancelStopsTheCPUAndKeepsTheRecords(t *testing.T) {
	c := anyCluster(t)
	worker := c.watchedWorker()
	j := c.submit(endlessCorpus(), paperFlags("1h")...)
	c.await("the first records", func() bool { return c.status(j.id).Finished == wordsBeforeEndless })
	c.awaitBusy(j.id)
	streaming := c.start("collect", "--wait", j.id)
	c.await("those records to be streamed", func() bool { return strings.Count(streaming.Stdout(), "\n") == wordsBeforeEndless })
	ready := c.run(4, "collect", j.id).Stdout

	c.run(0, "cancel", j.id)
	worker.awaitIdle()
	result := c.exits(5, streaming)
	c.contains(result.Stderr, "cancelled")
	c.run(5, "wait", j.id)
	c.run(5, "retry", j.id)
	c.run(5, append([]string{"submit", "--id", j.id}, j.args...)...)
	if result.Stdout != ready || c.run(5, "collect", j.id).Stdout != ready {
		t.Errorf("the records changed after the cancellation, from:\n%s", ready)
	}
}

func TestDeleteLeavesNoKeyAndFreesTheID(t *testing.T) {
	c := realCluster(t)
	old := c.submitAs("reused", heavyWords())
	frozen := c.watchedWorker()
	c.freezeBusy(frozen.Process, old.id)
	waiting := c.start("wait", old.id)
	c.run(0, "delete", old.id)
	c.exits(6, waiting)
	if left := c.keys("*reused*"); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}

	// The old tickets are still queued, and the old worker has old words in hand.
	j := c.submitAs("reused", lightWords(600, 3))
	frozen.Thaw()
	c.verify(j)
	frozen.awaitMetric(`hydraq_chunks_total{outcome="withdrawn"}`, 1)
	c.run(0, "delete", j.id)
	c.await("every key of a job or a task to go", func() bool {
		return len(c.keys("*reused*"))+len(c.keys("*:watched"))+len(c.keys("asynq:*:t:*")) == 0
	})
}

func TestRetentionRemovesEveryKey(t *testing.T) {
	c := anyCluster(t)
	brief, kept := c.submitAs("brief", lightWords(100, 0), "--retention", "300ms"), c.submitAs("kept", "t\n")
	c.worker()
	c.verify(kept)
	c.await("the job to expire", func() bool { return len(c.keys("*brief*")) == 0 })
	c.run(6, "status", brief.id)
	c.verify(kept)
}

func TestUnknownFormatIsRefused(t *testing.T) {
	c := anyCluster(t)
	future, present := c.submitAs("future", "t\n"), c.submitAs("present", "t\n")
	c.ok(c.redis.HSet(t.Context(), headKey(future.id), "format", "3").Err())
	c.worker()
	c.verify(present)
	for _, command := range []string{"status", "wait", "collect", "cancel", "retry", "delete"} {
		c.contains(c.run(1, command, future.id).Stderr, `unknown format version "3"`)
	}
	c.contains(c.run(1, "submit", "--id", future.id, "-e", "t").Stderr, "unknown format version")
	listing := c.run(1, "jobs")
	c.contains(listing.Stdout, present.id)
	c.contains(listing.Stderr, future.id)
}

func TestOutputFileAppearsOnlyWhenWhole(t *testing.T) {
	c := anyCluster(t)
	j := c.submit(lightWords(5, 0))
	path := filepath.Join(t.TempDir(), "out.jsonl")
	c.contains(c.run(4, "collect", "-o", path, j.id).Stderr, path+".partial")
	if _, err := os.Stat(path); err == nil {
		t.Fatal("an unfinished job made the file")
	}
	c.worker()
	c.run(0, "collect", "--wait", "-o", path, j.id)
	content, err := os.ReadFile(path)
	if c.ok(err); string(content) != c.run(0, "collect", j.id).Stdout {
		t.Errorf("the file holds %s", content)
	}
}
