package e2e

import (
	"strings"
	"testing"
	"time"

	"hydraq/internal/test/clitest"
	"hydraq/internal/test/redistest"
)

// outage is longer than a lease.
const outage = 12 * time.Second

func (c *cluster) expectQuiet(processes ...*clitest.Process) {
	c.t.Helper()
	for _, p := range processes {
		if log := p.Stderr(); strings.Count(log, "\n") > 12 || !strings.Contains(log, "waiting for Redis") {
			c.t.Errorf("the log should tell of the outage in a few lines:\n%.3000s", log)
		}
	}
}

func TestRedisIsKilledAndRestarted(t *testing.T) {
	t.Parallel()
	c := clusterOn(t, redistest.Durable(t))
	text := heavyWords() + lightWords(40000, 0)
	submitter := c.halfway("job", text)
	collect := c.start("collect", "--wait", "job")
	worker := c.watchedWorker("--concurrency", "2")
	c.await("a first record", func() bool { return collect.Stdout() != "" })
	c.server.Kill()
	worker.awaitMetric("hydraq_redis_up", 0)
	time.Sleep(outage)
	c.server.Restart()
	submitter.finish()
	c.exits(0, submitter.Process)
	c.verifyCollected(job{"job", []string{c.file(text)}}, collect)
	c.expectQuiet(worker.Process, collect)
}

func TestNothingSpinsWhileRedisIsDown(t *testing.T) {
	t.Parallel()
	c := clusterOn(t, redistest.Durable(t))
	j := c.submitAs("job", "t\n", "--namespace", "unserved")
	worker, waiting := c.worker(), c.start("wait", "--namespace", "unserved", j.id)
	waiting.AwaitStderr("no worker is running")
	c.server.Kill()
	time.Sleep(outage)
	for _, p := range []*clitest.Process{worker, waiting} {
		if p.Kill(); p.Wait().Code != -1 || p.Wait().CPU > outage/12 {
			t.Errorf("it should wait, and idly: %+v", p.Wait())
		}
	}
	c.expectQuiet(worker, waiting)
}

func TestConnectionIsCut(t *testing.T) {
	t.Parallel()
	for name, fail := range map[string]func(*redistest.Proxy){"closed": (*redistest.Proxy).Cut, "silent": (*redistest.Proxy).Silence} {
		t.Run(name, func(t *testing.T) {
			c := realCluster(t)
			proxy := redistest.NewProxy(t, c.server.Addr)
			remote := c.via(proxy.URL())
			j := c.submit(heavyWords())
			collect := remote.start("collect", "--wait", j.id)
			collect.AwaitStderr("no worker is running")
			worker := remote.worker("--concurrency", "2")
			c.freezeBusy(worker, j.id)
			fail(proxy)
			worker.Thaw()
			start := time.Now()
			collect.AwaitStderr("waiting for Redis")
			time.Sleep(outage - time.Since(start))
			if rate := float64(proxy.Accepted()) / time.Since(start).Seconds(); rate > 60 {
				t.Errorf("%.0f connections a second", rate)
			}
			proxy.Restore()
			c.verifyCollected(j, collect)
			c.expectQuiet(worker, collect)
		})
	}
}

func TestKeysAreDeletedBehindOurBack(t *testing.T) {
	t.Parallel()
	for name, patterns := range map[string][]string{
		"all of asynq":    {"asynq:*"},
		"task bodies":     {"asynq:*:t:*"},
		"queues":          {"asynq:*:pending"},
		"leases":          {"asynq:*:lease", "hydraq:*:leases"},
		"all bookkeeping": {"asynq:*", "*:leases", "*:holders", "*:waiting", "*:watched"},
	} {
		t.Run(name, func(t *testing.T) {
			c := realCluster(t)
			j := c.submit(heavyWords())
			doomed := c.worker()
			c.freezeBusy(doomed, j.id)
			doomed.Kill()
			for _, pattern := range patterns {
				c.ok(c.redis.Del(t.Context(), c.keys(pattern)...).Err())
			}
			c.worker()
			c.verify(j)
		})
	}
}

func TestRedisLosesItsLastWrites(t *testing.T) {
	c := realCluster(t)
	text := lightWords(80000, 0)
	submitter, pipe := c.pipe("submit", "--id", "job", "-")
	stored := func() int64 { return c.redis.HLen(t.Context(), partKey("job", "inputs")).Val() }
	c.write(pipe, text[:len(text)/4])
	c.await("some chunks", func() bool { return stored() > 0 })
	c.ok(c.redis.Save(t.Context()).Err())
	c.worker()
	c.write(pipe, text[len(text)/4:len(text)*3/4])
	c.await("more words to be decided", func() bool { return c.status("job").Finished > 30000 })

	c.server.Restart() // from the snapshot
	go func() {
		_, _ = pipe.WriteString(text[len(text)*3/4:]) // the submitter may not read it all
		_ = pipe.Close()
	}()
	c.contains(c.exits(1, submitter).Stderr, "Redis lost its last writes", "--id job")
	c.run(5, "wait", "job")
	c.verify(c.submitAs("job", text))
}

func TestRedisIsFull(t *testing.T) {
	c := realCluster(t)
	setLimit := func(bytes string) { c.ok(c.redis.ConfigSet(t.Context(), "maxmemory", bytes).Err()) }
	text := heavyWords() + lightWords(40000, 0)
	submitter, pipe := c.pipe("submit", "--id", "job", "-")
	c.write(pipe, text[:len(text)/2])
	c.await("words to be stored", func() bool { return submitter.Stdout() != "" && c.status("job").Total > 1000 })
	worker := c.worker()
	chunks := c.freezeBusy(worker, "job")
	setLimit("1")
	worker.Thaw()
	c.ok(pipe.Close())
	c.awaitCommitted("job", chunks)
	c.contains(c.exits(1, submitter).Stderr, "no room in Redis", "maxmemory", "--id job")
	c.contains(c.run(1, "submit", "-e", "t").Stderr, "no room in Redis")
	worker.AwaitStderr("Redis is full")

	commands := func() string { return c.redis.InfoMap(t.Context(), "stats").Item("Stats", "total_commands_processed") }
	before, start := decode[float64](c, commands()), time.Now()
	time.Sleep(3 * time.Second)
	if rate := (decode[float64](c, commands()) - before) / time.Since(start).Seconds(); rate > 200 {
		t.Errorf("the worker spins at %.0f commands a second", rate)
	}
	if s, records := c.status("job"), c.run(5, "collect", "job").Stdout; s.Workers != 1 || s.Finished != int64(strings.Count(records, "\n")) {
		t.Errorf("status %+v, with the records:\n%s", s, records)
	}

	setLimit("0")
	c.verify(c.submitAs("job", text))
}

func TestDamagedChunkFailsOnlyItself(t *testing.T) {
	c := anyCluster(t)
	j := c.submit(lightWords(5, 0))
	inputs := partKey(j.id, "inputs")
	intact := c.redis.HGet(t.Context(), inputs, "1").Val()
	c.ok(c.redis.HSet(t.Context(), inputs, "1", intact[:len(intact)-5]+"xxxxx").Err())
	c.worker()
	result := c.run(5, "collect", "--wait", j.id)
	if c.contains(result.Stderr, "line 2 (word 2): corrupt"); strings.Count(result.Stdout, "\n") != 4 {
		t.Errorf("records:\n%s", result.Stdout)
	}
	c.ok(c.redis.HSet(t.Context(), inputs, "1", intact).Err())
	c.run(0, "retry", j.id)
	c.verify(j)

	c.ok(c.redis.HDel(t.Context(), partKey(j.id, "results"), "4").Err())
	c.contains(c.run(1, "collect", j.id).Stderr, "only 4 of its 5 records")
}
