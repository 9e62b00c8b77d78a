package e2e

import (
	"os"
	"strings"
	"testing"

	"github.com/hibiken/asynq"
)

// expectStall waits until status, jobs and wait all say why a job makes no progress.
func (c *cluster) expectStall(id, reason string) {
	c.t.Helper()
	waiting := c.start("wait", id)
	waiting.AwaitStderr(reason)
	waiting.Kill()
	c.awaitStatus(id, "status to give the reason", func(s status) bool { return strings.Contains(s.Stalled, reason) })
	c.await("the text of status to give it", func() bool { return strings.Contains(c.run(0, "status", id).Stdout, reason) })
	c.await("jobs to give it", func() bool { return strings.Contains(c.run(0, "jobs", "--json").Stdout, reason) })
}

// Each case holds up the job "job", and returns what lets it go on.
func TestStalledJobSaysWhy(t *testing.T) {
	t.Parallel()
	for reason, holdUp := range map[string]func(*cluster, job) (release func()){
		"its chunks are in workers' hands": func(c *cluster, j job) func() { return c.busyWorker(j.id).release },
		"a worker died": func(c *cluster, j job) func() {
			c.busyWorker(j.id).Kill()
			c.endLeases(j.id)
			return c.busyWorker(j.id).release
		},
		"busy with other jobs": func(c *cluster, _ job) func() {
			return c.busyWorker(c.submit("urgent", light(1, 0), "--priority", "high").id).release
		},
		"no room in Redis": func(c *cluster, _ job) func() {
			c.setMaxMemory("1")
			c.worker()
			return func() { c.setMaxMemory("0") }
		},
		"MISCONF": func(c *cluster, _ job) func() {
			c.server.BreakSaving()
			c.start("worker")
			return func() { c.ok(c.redis.ConfigSet(c.t.Context(), "stop-writes-on-bgsave-error", "no").Err()) }
		},
		"no worker takes its chunks": func(c *cluster, _ job) func() {
			const lane = "hydraq:default:v2:normal"
			inspector := asynq.NewInspectorFromRedisClient(c.redis)
			c.ok(inspector.PauseQueue(lane))
			c.worker()
			return func() { c.ok(inspector.UnpauseQueue(lane)) }
		},
		"corpus-dir is not set": func(c *cluster, _ job) func() {
			c.with("HYDRAQ_CORPUS_DIR=").worker()
			return func() { c.worker() }
		},
		"words.txt cannot be read: no such file": func(c *cluster, j job) func() {
			c.ok(os.Rename(j.args[0], j.args[0]+".away"))
			c.worker()
			return func() { c.ok(os.Rename(j.args[0]+".away", j.args[0])) }
		},
	} {
		t.Run(reason, func(t *testing.T) {
			c := realCluster(t).from(inPlace)
			j := c.submit("job", light(100, 0))
			release := holdUp(c, j)
			c.expectStall(j.id, reason)
			release()
			if c.verify(j); c.status(j.id).Stalled != "" {
				t.Errorf("status %+v", c.status(j.id))
			}
		})
	}
}
