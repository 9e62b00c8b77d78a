package e2e

import (
	"strings"
	"testing"
)

func TestTwoWorkersShareAJob(t *testing.T) {
	onEverySource(t, func(t *testing.T, c *cluster) {
		j := c.submit("job", manySpans)
		first := c.patient().busyWorker(j.id) // a worker does not count a commit that it had to repeat
		c.worker()
		c.awaitStatus(j.id, "the second worker to commit", func(s status) bool { return s.Finished > 0 })
		first.release()
		c.verify(j)
		var workers []workerInfo
		c.await("the workers to report", func() bool {
			workers = c.workers()
			return len(workers) == 2 && workers[0].Words+workers[1].Words == 3000
		})
		if workers[0].Words == 0 || workers[1].Words == 0 {
			t.Errorf("one worker did all the work: %+v", workers)
		}
	})
}

func TestSlowWordsSpreadOverAllCores(t *testing.T) {
	onEverySource(t, func(_ *testing.T, c *cluster) {
		c.worker("--concurrency", "2")
		c.worker()
		j := c.submit("job", endless(40, "1h"))
		c.await("all three cores to be busy", func() bool { return len(c.held(j.id)) == 3 })
	})
}

// longJob takes an hour of one core, in words that each end soon.
var longJob = endless(20000, "200ms")

func TestOthersGetTheirTurnBesideALongJob(t *testing.T) {
	onEverySource(t, func(t *testing.T, c *cluster) {
		long := c.submit("long", longJob)
		low := c.submit("low", light(1, 0), "--priority", "low")
		c.worker()
		c.awaitBusy(long.id)
		high, equal := c.submit("high", light(100, 0), "--priority", "high"), c.submit("equal", light(1, 0))
		c.run(c.check(high).Code, "wait", high.id)
		c.run(0, "wait", equal.id)
		if s := c.status(long.id); s.State != "running" || c.status(low.id).State != "queued" {
			t.Errorf("the long job is %s, and the low one %s", s.State, c.status(low.id).State)
		}
		c.run(0, "cancel", long.id)
		c.verify(low)
	})
}

// Whoever has a file that cannot be cut must still let go of it.
func TestOthersGetTheirTurnBesideACompressedFile(t *testing.T) {
	c := realCluster(t).from(inPlace)
	long := c.submit("long", corpus{text: gzipped(c, longJob.text), flags: longJob.flags})
	c.worker()
	c.awaitBusy(long.id)
	c.run(0, "wait", c.submit("equal", light(1, 0)).id)
}

func TestSuspectThatGetsOnGivesBackTheOtherCores(t *testing.T) {
	c := realCluster(t).from(inPlace)
	// What comes first makes the rest dear to reach again, so that a worker likes to keep it.
	dear := gzipped(c, "t ? ") + strings.Repeat(gzipped(c, strings.Repeat("t", 1<<20)), 60) + gzipped(c, "\n")
	words := endless(20000, "50ms")
	words.text = dear + gzipped(c, words.text)
	j := c.submit("job", words)
	losses := jobKey(j.id, "losses")
	c.ok(c.redis.HSet(t.Context(), losses, "0", 2).Err())
	c.worker("--concurrency", "2").AwaitStderr("suspect")
	c.await("the suspect to be cleared", func() bool { return len(c.keys(losses)) == 0 })
}

func TestRetriedLowJobDoesNotOvertakeAHighOne(t *testing.T) {
	c := realCluster(t)
	low := c.submit("low", light(1, 0), "--priority", "low")
	mend := c.damageInput(low.id, "0")
	first := c.worker()
	c.run(5, "wait", low.id)
	first.Kill()
	mend()
	high := c.submit("high", manySpans, "--priority", "high")
	c.run(0, "retry", low.id)
	worker := c.worker("--log-level", "debug")
	c.verify(low)
	c.verify(high)
	worker.AwaitStderr("job=low")
	if log := worker.Stderr(); strings.Index(log, "job=low") < strings.LastIndex(log, "job=high chunk") {
		t.Errorf("the low job ran before the high one was done:\n%s", log)
	}
}

func TestProgressMovesWhileSlowWordsRun(t *testing.T) {
	onEverySource(t, func(_ *testing.T, c *cluster) {
		// The quick words bring the slow ones into one large chunk.
		const quick = 3000
		words, before := longJob, int64(0)
		if c.source != generated {
			words.text, before = strings.Repeat("t\n", quick)+strings.Repeat(endlessWord+"\n", 3000), quick
		}
		j := c.submit("job", words)
		c.worker()
		first := c.awaitStatus(j.id, "a slow word", func(s status) bool { return s.Finished > before && s.ETA != nil })
		c.awaitStatus(j.id, "some more", func(s status) bool {
			return s.Finished > first.Finished && s.ETA != nil && *s.ETA != *first.ETA && s.Rate > 0
		})
	})
}
