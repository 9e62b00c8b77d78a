//go:build compose

package deploytest

import (
	"crypto/rand"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"

	"hydraq/internal/test/clitest"
	"hydraq/internal/test/redistest"
	"hydraq/internal/test/webtest"
)

// A stack is docker-compose.yml, run as a project of its own on stand-in images.
type stack struct {
	project              string
	docker, compose, cli cli
	redis                *redis.Client
	dashboard            string // its URL
}

func TestCompose(t *testing.T) {
	s := newStack(t)
	s.followThePage(t)
	s.compose.output(t, "up", "-d", "--scale", "worker=3")
	workers := s.cli.awaitWorkers(t, 3)
	killed, cut := workers[0].Host, workers[1].Host // a container's host name is its ID
	s.checkConfinement(t, killed)
	job := s.cli.startJob(t)

	s.pauseWhileBusy(t, job, killed)
	s.docker.output(t, "kill", killed)

	s.pauseWhileBusy(t, job, cut)
	s.docker.output(t, "network", "disconnect", s.project+"_queue", cut)
	s.docker.output(t, "unpause", cut)

	s.compose.output(t, "restart", "redis")
	records := job.finish(t)
	s.checkDashboard(t)

	s.cli.awaitWorkers(t, 1)
	s.docker.output(t, "network", "connect", s.project+"_queue", cut)
	s.cli.awaitWorkers(t, 2)

	s.compose.output(t, "stop", "worker")
	if code := s.inspect(t, cut, ".State.ExitCode"); code != "0" {
		t.Errorf("a worker that was told to stop exited with %s", code)
	}
	s.compose.output(t, "down")
	if s.cli.output(t, "collect", jobID) != records {
		t.Error("the records did not outlive the containers")
	}
	// The CLI sees the files of the project's directory.
	const file = "testdata/samples/printed-by-gap.txt"
	if s.cli.output(t, "check", file) != (clitest.Runner{Dir: moduleRoot}).Output(t, "check", file) {
		t.Error("check prints other records in a container")
	}
}

func newStack(t *testing.T) *stack {
	addr := redistest.FreeAddr(t)
	_, port, _ := net.SplitHostPort(addr)
	s := &stack{project: "hydraqtest" + strings.ToLower(rand.Text()[:8]), redis: redis.NewClient(&redis.Options{Addr: addr})}
	t.Cleanup(func() { _ = s.redis.Close() })
	dashboardAddr := redistest.FreeAddr(t)
	_, dashboardPort, _ := net.SplitHostPort(dashboardAddr)
	s.dashboard = "http://" + dashboardAddr
	goImage, redisImage := s.project+"-go", s.project+"-redis"
	runner := clitest.Runner{
		Program: clitest.NeedTool(t, "docker"), Dir: moduleRoot,
		Env: []string{
			"GO_IMAGE=" + goImage, "REDIS_IMAGE=" + redisImage, "REDIS_PORT=" + port, "DASHBOARD_PORT=" + dashboardPort,
			"HYDRAQ_CONCURRENCY=1", "HYDRAQ_NAMESPACE=default",
		},
	}
	s.docker = cli{runner: runner}
	s.compose = cli{runner, []string{"compose"}}
	if exec.Command("docker", "compose", "version").Run() != nil {
		s.compose.runner.Program, s.compose.prefix = clitest.NeedTool(t, "docker-compose"), nil
	}
	s.compose.prefix = append(s.compose.prefix, "--project-name", s.project, "--file", "docker-compose.yml")
	s.cli = cli{s.compose.runner, slices.Concat(s.compose.prefix, []string{"run", "--rm", "-T", "cli"})}

	clitest.NeedTool(t, "redis-server")
	t.Cleanup(func() {
		s.docker.output(t, "image", "prune", "--force", "--filter", "label=stand-in="+goImage)
		s.docker.output(t, "image", "rm", goImage, redisImage)
	})
	runner.Program = "bash"
	runner.Output(t, "internal/test/deploytest/testdata/stand-ins.sh", goImage, redisImage)
	t.Cleanup(func() { s.remove(t) })
	return s
}

// followThePage runs the documented commands as they are written, with nothing built yet.
func (s *stack) followThePage(t *testing.T) {
	script := documentedText(t, "(?s)## Docker Compose\n.*?```sh\n(.*?)```")
	if filepath.Base(s.compose.runner.Program) == "docker-compose" {
		script = strings.ReplaceAll(script, "docker compose", "docker-compose") // as the page says
	}
	root, err := filepath.Abs(moduleRoot)
	if err != nil {
		t.Fatal(err)
	}
	// The commands write their files elsewhere than in the source.
	shell := clitest.Runner{
		Program: "bash", Dir: t.TempDir(), Patience: 20 * time.Minute, // it compiles everything, with no cache
		Env: slices.Concat(s.compose.runner.Env, []string{"COMPOSE_PROJECT_NAME=" + s.project, "COMPOSE_FILE=" + filepath.Join(root, "docker-compose.yml")}),
	}
	if err := os.Symlink(filepath.Join(root, "examples"), filepath.Join(shell.Dir, "examples")); err != nil {
		t.Fatal(err)
	}
	shell.Output(t, "-euc", script)
	want := clitest.Runner{Dir: root}.Output(t, "check", "examples/words.txt")
	for _, name := range []string{"verdicts.jsonl", "in-place.jsonl"} {
		if got, err := os.ReadFile(filepath.Join(shell.Dir, name)); string(got) != want {
			t.Errorf("%s is not what check prints (%v):\n%s", name, err, got)
		}
	}
}

func (s *stack) checkDashboard(t *testing.T) {
	clitest.Eventually(t, "the dashboard to show the job done", func() bool {
		_, body := webtest.Get(t, s.dashboard+"/api/jobs/"+jobID)
		return strings.Contains(body, `"state":"done"`)
	})
	if code, _ := webtest.GetAs(t, "foreign.test", s.dashboard+"/api/jobs"); code != http.StatusForbidden {
		t.Errorf("a foreign host gets the status %d", code)
	}
}

func (s *stack) remove(t *testing.T) {
	if t.Failed() {
		t.Log(s.compose.output(t, "logs", "--no-color", "--tail", "30"))
	}
	// "down" would leave the containers of "run".
	containers := s.docker.output(t, "ps", "--all", "--quiet", "--filter", "label=com.docker.compose.project="+s.project)
	for id := range strings.FieldsSeq(containers) {
		s.docker.start(t, nil, "rm", "--force", id).Wait() // it may be removing itself
	}
	s.compose.output(t, "--profile", "cli", "down", "--volumes", "--rmi", "local")
}

func (s *stack) inspect(t *testing.T, container, field string) string {
	t.Helper()
	return strings.TrimSpace(s.docker.output(t, "inspect", "--format", "{{json "+field+"}}", container))
}

func (s *stack) checkConfinement(t *testing.T, worker string) {
	if user := s.inspect(t, worker, ".Config.User"); user != `"65532:65532"` {
		t.Errorf("a worker runs as %s", user)
	}
	if mounts := decode[[]struct{ RW bool }](t, s.inspect(t, worker, ".Mounts")); len(mounts) != 1 || mounts[0].RW {
		t.Errorf("a worker has the mounts %+v, want only the corpus, read-only", mounts)
	}
	for service, port := range map[string]string{"redis": "6379/tcp", "dashboard": "8080/tcp"} {
		container := strings.TrimSpace(s.compose.output(t, "ps", "-q", service))
		bindings := decode[map[string][]struct{ HostIP string }](t, s.inspect(t, container, ".NetworkSettings.Ports"))[port]
		if len(bindings) != 1 || bindings[0].HostIP != "127.0.0.1" {
			t.Errorf("%s is published on %v", service, bindings)
		}
	}
	for name, want := range map[string]string{"appendonly": "yes", "maxmemory-policy": "noeviction"} {
		if got, err := s.redis.ConfigGet(t.Context(), name).Result(); got[name] != want {
			t.Errorf("%s is %q (%v), want %s", name, got[name], err, want)
		}
	}
}

// pauseWhileBusy feeds the job ever more slow words, until it has paused the
// worker with a chunk in hand. The sign of that is a lease that nobody renews.
func (s *stack) pauseWhileBusy(t *testing.T, job *liveJob, worker string) {
	t.Helper()
	leases := func() []redis.Z {
		return s.redis.ZRangeWithScores(t.Context(), "hydraq:default:job:{"+jobID+"}:v1:leases", 0, -1).Val()
	}
	for count := 32; count <= 2048; count *= 2 {
		clitest.Eventually(t, "every chunk to be committed or recovered", func() bool { return len(leases()) == 0 })
		job.feed(t, strings.Repeat("[p, (a5 t a4 t)^100000]\n", count))
		for deadline := time.Now().Add(time.Second); len(leases()) == 0 && time.Now().Before(deadline); {
			time.Sleep(time.Millisecond)
		}
		s.docker.output(t, "pause", worker)
		before := leases()
		time.Sleep(3 * time.Second)
		if slices.ContainsFunc(leases(), func(lease redis.Z) bool { return slices.Contains(before, lease) }) {
			return
		}
		s.docker.output(t, "unpause", worker)
	}
	t.Fatalf("%s was never caught with a chunk", worker)
}
