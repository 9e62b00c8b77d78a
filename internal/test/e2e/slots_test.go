package e2e

import (
	"context"
	"slices"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"

	"hydraq/internal/job/store"
	"hydraq/internal/test/clitest"
	"hydraq/internal/test/redistest"
	"hydraq/tasks"
)

// While the slot of a job is half moved, Redis refuses every script on the job, but not those on the workers.
func TestSlotOfAJobMoves(t *testing.T) {
	t.Parallel()
	ctx, nodes := t.Context(), redistest.Cluster(t)
	c := clusterOn(t, nodes[0]).unhurried()
	whole := redis.NewClusterClient(&redis.ClusterOptions{Addrs: []string{nodes[0].Addr}, ReadTimeout: clitest.Patience})
	defer whole.Close()
	sweep := func() {
		sweeper, err := store.New(whole, "")
		c.ok(err)
		_, err = sweeper.Sweep(ctx, store.Sweep{JudgeLeases: true, Workers: func(context.Context) ([]tasks.WorkerInfo, error) {
			return []tasks.WorkerInfo{{Concurrency: 2, Format: store.Format}}, nil
		}})
		c.ok(err)
	}
	// The first worker gets no turn to sweep, or it could be frozen in one and finish it when thawed.
	c.ok(whole.Set(ctx, sweepKey, "test", 0).Err())
	worker := c.worker()
	c.verify(c.submit("other", light(5, 0)))
	j := c.submit("job", endless(1, "1h"))

	owner := slices.IndexFunc(nodes, func(node *redistest.Server) bool { return len(node.Client().Keys(ctx, headKey(j.id)).Val()) > 0 })
	target := nodes[(owner+1)%len(nodes)]
	from, to := nodes[owner].Client(), target.Client()
	c.redis = from
	c.awaitBusy(j.id)
	sweep()
	claims := c.held(j.id)
	slot, fromID, toID := from.ClusterKeySlot(ctx, j.id).Val(), from.ClusterMyID(ctx).Val(), to.ClusterMyID(ctx).Val()
	move := func(keys ...string) {
		for _, key := range keys {
			c.ok(from.Migrate(ctx, "127.0.0.1", target.Port(), key, 0, time.Minute).Err())
		}
	}
	c.ok(to.Do(ctx, "cluster", "setslot", slot, "importing", fromID).Err())
	c.ok(from.Do(ctx, "cluster", "setslot", slot, "migrating", toID).Err())
	move(headKey(j.id))

	status, jobs := c.start("status", j.id), c.start("jobs")
	status.AwaitStderr("TRYAGAIN")
	jobs.AwaitStderr("TRYAGAIN")
	worker.Freeze() // which spares the CPU, and has its lease on the word run out all the same
	c.ok(whole.Del(ctx, sweepKey).Err())
	c.worker()
	time.Sleep(outage / 2)
	// The job is spared one sweep. The test makes that one, and holds the next back until the lease is renewed.
	c.ok(whole.Set(ctx, sweepKey, "test", 0).Err())
	time.Sleep(outage / 2)
	move(from.ClusterGetKeysInSlot(ctx, int(slot), 100).Val()...)
	for _, node := range []*redis.Client{to, from} {
		c.ok(node.Do(ctx, "cluster", "setslot", slot, "node", toID).Err())
	}
	c.contains(c.exits(0, status).Stdout, "running")
	c.contains(c.exits(0, jobs).Stdout, "running", "done")

	c.redis = to
	sweep()
	leaseEnd := func() float64 { return to.ZScore(ctx, jobKey(j.id, "leases"), "0").Val() }
	ranOut := leaseEnd()
	worker.Thaw()
	c.await("the lease to be renewed or lost", func() bool { return ranOut == 0 || leaseEnd() != ranOut })
	c.ok(whole.Del(ctx, sweepKey).Err())
	c.awaitSweeps(j.id, 2)
	if c.expectNoDeath(j.id); c.held(j.id)["0"] != claims["0"] {
		t.Errorf("the word has gone from %v to %v", claims, c.held(j.id))
	}
}
