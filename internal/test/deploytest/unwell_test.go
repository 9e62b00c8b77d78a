package deploytest

import (
	"strings"
	"testing"

	"hydraq/internal/test/clitest"
	"hydraq/internal/test/redistest"
)

func TestFailoverBehindOneAddress(t *testing.T) {
	t.Parallel()
	master, replica := redistest.Replicated(t)
	front := redistest.NewProxy(t, master.Addr)
	c := local(front.URL())
	c.start(t, nil, "worker")
	job := c.startJob(t)

	job.submit.Freeze() // so that no word reaches only the old master
	front.Retarget(replica.Addr)
	redistest.SwapRoles(t, master, replica)
	job.submit.Thaw()

	job.finish(t)
	if stats := master.Client().Info(t.Context(), "errorstats").Val(); !strings.Contains(stats, "READONLY") {
		t.Errorf("nobody wrote to the demoted master:\n%s", stats)
	}
}

func TestVerdictsComeOutOfARedisThatCannotSave(t *testing.T) {
	t.Parallel()
	server := redistest.Real(t)
	c := local(server.URL())
	c.start(t, nil, "worker")
	records := c.startJob(t).finish(t)
	server.BreakSaving()

	if c.output(t, "collect", jobID) != records {
		t.Error("collect prints other records")
	}
	for _, args := range [][]string{{"status", jobID}, {"jobs"}} {
		if got := c.output(t, args...); !strings.Contains(got, "done") {
			t.Errorf("%q prints:\n%s", args, got)
		}
	}
	c.output(t, "wait", jobID)
	c.output(t, "workers")
}

func TestAWorkerMayStartBeforeRedis(t *testing.T) {
	t.Parallel()
	server := redistest.Real(t)
	server.Kill()
	c := local(server.URL(), "HYDRAQ_CONNECT_TIMEOUT="+clitest.Patience.String())
	c.start(t, nil, "worker").AwaitStderr("waiting for Redis at " + server.Addr)
	server.Restart()
	c.awaitWorkers(t, 1)
}
