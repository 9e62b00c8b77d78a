package e2e

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"

	"hydraq/internal/test/clitest"
	"hydraq/internal/test/redistest"
)

func TestMain(m *testing.M) {
	// These tests mostly wait for leases to run out, so more can run than there are cores.
	if err := flag.Set("test.parallel", "12"); err != nil {
		panic(err)
	}
	os.Exit(clitest.Main(m))
}

const (
	// heavyWord is trivial, and takes some tens of milliseconds.
	heavyWord = "[p, (a5 t a4 t a3 t)^200000]"
	// endlessWord keeps the paper's engine busy for many minutes, in little memory.
	endlessWord = "[p, (a9 t)^15]^5000"
)

// lightWords returns count lines that get each of three verdicts. They differ with salt.
func lightWords(count, salt int) string {
	var text strings.Builder
	for i := range count {
		switch n := i + salt; {
		case i%1000 == 7:
			fmt.Fprintf(&text, "a%d ?\n", 1+n%9)
		case n%3 == 0:
			fmt.Fprintf(&text, "[p, a2^%d t]\n", 2+n%11)
		default:
			fmt.Fprintf(&text, "[p, (a%d t)^%d]\n", 1+n%5, 1+n%7)
		}
	}
	return text.String()
}

// heavyWords returns about a second of work, in many chunks.
func heavyWords() string { return strings.Repeat(heavyWord+"\n", 40) + lightWords(500, 0) }

func paperFlags(timeLimit string) []string {
	return []string{"--engine", "paper", "--time-limit", timeLimit}
}

const wordsBeforeEndless = 3

// endlessCorpus returns endlessWord among light words, each a chunk of its own.
func endlessCorpus() string {
	return lightWords(wordsBeforeEndless, 0) + endlessWord + "\n" + lightWords(5, 1)
}

// A cluster is one Redis, and the hydraq commands that use it.
type cluster struct {
	t      *testing.T
	server *redistest.Server
	redis  *redis.Client
	hydraq clitest.Runner
}

func clusterOn(t *testing.T, server *redistest.Server) *cluster {
	return &cluster{t, server, server.Client(), clitest.Redis(server.URL())}
}

// anyCluster is for tests that miniredis can stand in for.
func anyCluster(t *testing.T) *cluster {
	t.Parallel()
	return clusterOn(t, redistest.Any(t))
}

func realCluster(t *testing.T) *cluster {
	t.Parallel()
	return clusterOn(t, redistest.Real(t))
}

// via returns the same cluster, for commands that reach it at another URL.
func (c *cluster) via(url string) *cluster {
	other := *c
	other.hydraq = clitest.Redis(url)
	return &other
}

func (c *cluster) start(args ...string) *clitest.Process { return c.hydraq.Start(c.t, args...) }

// run runs a command that must exit with code.
func (c *cluster) run(code int, args ...string) clitest.Result {
	c.t.Helper()
	return c.exits(code, c.start(args...))
}

func (c *cluster) exits(code int, p *clitest.Process) clitest.Result {
	c.t.Helper()
	result := p.Wait()
	if result.Code != code {
		c.t.Fatalf("exit code %d, want %d:\n%s", result.Code, code, result.Stderr)
	}
	return result
}

// worker starts a worker with one core, unless args say otherwise.
func (c *cluster) worker(args ...string) *clitest.Process {
	c.t.Helper()
	p := c.start(append([]string{"worker", "--concurrency", "1"}, args...)...)
	p.AwaitStderr("worker started")
	return p
}

// A job is a submitted corpus, with the arguments that check it.
type job struct {
	id   string
	args []string
}

func (c *cluster) file(text string) string { return clitest.WriteFile(c.t, "words.txt", text) }

// submit submits text, with flags that check takes too.
func (c *cluster) submit(text string, flags ...string) job {
	c.t.Helper()
	args := append([]string{c.file(text)}, flags...)
	return job{strings.TrimSuffix(c.run(0, append([]string{"submit"}, args...)...).Stdout, "\n"), args}
}

// submitAs submits text as id, with flags that only submit takes.
func (c *cluster) submitAs(id, text string, flags ...string) job {
	c.t.Helper()
	path := c.file(text)
	c.run(0, append([]string{"submit", "--id", id, path}, flags...)...)
	return job{id, []string{path}}
}

// pipe starts a command whose standard input stays open until the test closes it.
func (c *cluster) pipe(args ...string) (*clitest.Process, *os.File) {
	c.t.Helper()
	r, w, err := os.Pipe()
	c.ok(err)
	defer r.Close()
	c.t.Cleanup(func() { _ = w.Close() })
	runner := c.hydraq
	runner.Stdin = r
	return runner.Start(c.t, args...), w
}

func (c *cluster) write(pipe *os.File, text string) {
	c.t.Helper()
	_, err := pipe.WriteString(text)
	c.ok(err)
}

type status struct {
	ID, State       string
	Total, Finished int64
	Counts          map[string]int64
	Workers         int
	Rate            float64   `json:"words_per_second"`
	ETA             *float64  `json:"eta_seconds"`
	CreatedAt       time.Time `json:"created_at"`
	FinishedAt      time.Time `json:"finished_at"`
}

type workerInfo struct{ PID, Busy, Chunks, Words int }

func decode[T any](c *cluster, text string) (value T) {
	c.t.Helper()
	c.ok(json.Unmarshal([]byte(text), &value))
	return value
}

func (c *cluster) status(id string) status {
	c.t.Helper()
	return decode[status](c, c.run(0, "status", "--json", id).Stdout)
}

func (c *cluster) workers() []workerInfo {
	c.t.Helper()
	return decode[[]workerInfo](c, c.run(0, "workers", "--json").Stdout)
}

func (c *cluster) await(what string, done func() bool) {
	c.t.Helper()
	clitest.Eventually(c.t, what, done)
}

// verify waits for a job, and checks its records, counts and exit code against check.
func (c *cluster) verify(j job) {
	c.t.Helper()
	c.verifyCollected(j, c.start("collect", "--wait", j.id))
}

func (c *cluster) verifyCollected(j job, collect *clitest.Process) {
	c.t.Helper()
	got := collect.Wait()
	want := clitest.Run(c.t, append([]string{"check"}, j.args...)...)
	if got.Code != want.Code || got.Stdout != want.Stdout {
		c.t.Fatalf("collect exits with %d and check with %d; their records %s\n%s",
			got.Code, want.Code, difference(got.Stdout, want.Stdout), got.Stderr)
	}
	counts, total := map[string]int64{}, int64(0)
	for line := range strings.Lines(want.Stdout) {
		_, rest, _ := strings.Cut(line, `"verdict":"`)
		verdict, _, _ := strings.Cut(rest, `"`)
		counts[verdict]++
		total++
	}
	if s := c.status(j.id); total == 0 || s.State != "done" || s.Total != total || s.Finished != total || !maps.Equal(s.Counts, counts) {
		c.t.Fatalf("status %+v, want done with %d words: %v", s, total, counts)
	}
}

func difference(got, want string) string {
	gotLines, wantLines := strings.Split(got, "\n"), strings.Split(want, "\n")
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			return fmt.Sprintf("differ at %d:\n%.300s\n%.300s", i+1, gotLines[i], wantLines[i])
		}
	}
	return fmt.Sprintf("number %d and %d", len(gotLines)-1, len(wantLines)-1)
}

func (c *cluster) ok(err error) {
	c.t.Helper()
	if err != nil {
		c.t.Fatal(err)
	}
}

func (c *cluster) contains(text string, parts ...string) {
	c.t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			c.t.Fatalf("no %q in:\n%.3000s", part, text)
		}
	}
}

// The rest look into Redis, by the names in docs/store.md.

func headKey(id string) string { return "hydraq:default:job:{" + id + "}" }

func partKey(id, part string) string { return headKey(id) + ":v1:" + part }

func (c *cluster) keys(pattern string) []string {
	c.t.Helper()
	keys, err := c.redis.Keys(c.t.Context(), pattern).Result()
	c.ok(err)
	return keys
}

// held returns the claim on each chunk of a job that is in a worker's hands.
func (c *cluster) held(id string) map[string]string {
	c.t.Helper()
	holders, err := c.redis.HGetAll(c.t.Context(), partKey(id, "holders")).Result()
	c.ok(err)
	return holders
}

func (c *cluster) awaitBusy(id string) {
	c.t.Helper()
	c.await("a chunk to be taken", func() bool { return len(c.held(id)) > 0 })
}

// freezeBusy freezes the only worker while it has chunks of a job in hand, and returns them.
func (c *cluster) freezeBusy(worker *clitest.Process, id string) (chunks []string) {
	c.t.Helper()
	c.await("the worker to be caught with a chunk", func() bool {
		worker.Freeze()
		time.Sleep(200 * time.Millisecond) // for what it has sent to arrive
		if chunks = slices.Collect(maps.Keys(c.held(id))); len(chunks) == 0 {
			if c.status(id).State == "done" {
				c.t.Fatal("the job was done before its worker was caught with a chunk: give it more work")
			}
			worker.Thaw()
		}
		return len(chunks) > 0
	})
	return chunks
}

func (c *cluster) awaitCommitted(id string, chunks []string) {
	c.t.Helper()
	for _, chunk := range chunks {
		c.await("chunk "+chunk+" to be committed", func() bool {
			return c.redis.HExists(c.t.Context(), partKey(id, "results"), chunk).Val()
		})
	}
}
