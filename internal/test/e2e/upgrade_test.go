package e2e

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"hydraq/internal/test/clitest"
)

const release = "05f68dc"

// buildRelease builds the release from the project's history, or skips the test if that is not at hand.
func buildRelease(t *testing.T) string {
	dir := t.TempDir()
	archive, program := filepath.Join(dir, "source.tar"), filepath.Join(dir, "hydraq")
	if output, err := exec.Command("git", "-C", "../../..", "archive", "-o", archive, release).CombinedOutput(); err != nil {
		t.Skipf("the history does not have %s: %v: %s", release, err, output)
	}
	clitest.Runner{Program: clitest.NeedTool(t, "tar"), Dir: dir}.Output(t, "-xf", archive)
	clitest.Runner{Program: "go", Dir: dir, Patience: 4 * clitest.Patience}.Output(t, "build", "-o", program, "./cmd/hydraq")
	return program
}

func TestBesideTheRelease(t *testing.T) {
	t.Parallel()
	program := buildRelease(t)
	released := func(c *cluster) *cluster {
		old := *c
		old.hydraq.Program, old.source = program, uploaded
		return &old
	}

	t.Run("its worker harms no new job", func(t *testing.T) {
		onEverySource(t, func(t *testing.T, c *cluster) {
			old := released(c).worker()
			j, submit := c.prepare("job", manySpans)
			c.contains(c.run(0, submit...).Stderr, "newer workers")
			c.expectStall(j.id, "needs newer workers")
			worker := c.busyWorker(j.id)
			c.verify(released(c).submit("old", light(300, 0)))
			worker.Kill()
			c.worker()
			c.verify(j)
			if c.expectRunning(old); strings.Contains(old.Stderr(), "level=WARN") || strings.Contains(old.Stderr(), "level=ERROR") {
				t.Errorf("the released worker complains:\n%s", old.Stderr())
			}
			c.contains(released(c).run(1, "collect", j.id).Stderr, "unknown format version")
		})
	})
	t.Run("its job is finished by new workers and collected by it", func(t *testing.T) {
		c := realCluster(t)
		c.jobs() // after which no listing looks at every key
		j := released(c).submit("old", light(300, 0))
		if jobs := c.jobs(); len(jobs) != 1 {
			t.Errorf("jobs %+v", jobs)
		}
		c.run(0, "pause", j.id)
		c.run(0, "resume", j.id)
		c.worker()
		c.verify(j)
		released(c).verify(j)
	})
	t.Run("a job that it runs alone is listed", func(t *testing.T) {
		c := realCluster(t)
		c.jobs()
		released(c).worker()
		j := released(c).submit("old", light(300, 0))
		c.await("the job to be at rest", func() bool { return len(c.keys("*:v1:watched")) == 0 })
		if jobs := c.jobs(); len(jobs) != 1 || jobs[0].State != "done" {
			t.Errorf("jobs %+v", jobs)
		}
		c.verify(j)
	})
	t.Run("its workers finish its job that a new submitter resumes", func(t *testing.T) {
		c := realCluster(t)
		text := lightWords(10000, 0)
		released(c).halfway("old", text).Kill()
		j := c.submit("old", corpus{text: text})
		released(c).worker()
		c.verify(j)
	})
	t.Run("it recovers its job from a new worker that dies", func(t *testing.T) {
		c := realCluster(t)
		j := released(c).submit("old", light(300, 0))
		c.workerHalfway(j.id).Kill()
		released(c).worker()
		c.verify(j)
	})
}
