package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// testdata/v1 is a job as format version 1 stored it, caught with chunks that
// are committed, leased, failed and waiting. Never make it anew: every later
// release must read these very bytes.
func TestJobStoredInVersion1(t *testing.T) {
	c := anyCluster(t)
	c.hydraq.Dir = filepath.Join("testdata", "v1")
	read := func(name string) string {
		content, err := os.ReadFile(filepath.Join(c.hydraq.Dir, name))
		c.ok(err)
		return string(content)
	}
	for line := range strings.Lines(read("commands.jsonl")) {
		command := decode[struct {
			Words []string
			Bytes []byte
		}](c, line)
		var args []any
		for _, word := range command.Words {
			args = append(args, word)
		}
		if command.Bytes != nil {
			args = append(args, command.Bytes)
		}
		c.ok(c.redis.Do(t.Context(), args...).Err())
	}

	if got := c.run(0, "status", "--json", "v1").Stdout; withoutRate(got) != withoutRate(read("status.json")) {
		t.Errorf("status %s", got)
	}
	if got := c.run(4, "collect", "v1").Stdout; got != read("ready.jsonl") {
		t.Errorf("the stored records %s", difference(got, read("ready.jsonl")))
	}
	again := c.run(0, "submit", "--id", "v1", "--priority", "high", "--retention", "24h", "--verify", "-k", "9",
		"--time-limit", "10m", "--max-letters", "5000", "--capitals", "inverse", "--generators", "a1,a2,t", "words.csv", "words.txt")
	c.contains(again.Stderr, "already has")

	c.run(0, "retry", "v1")
	c.worker()
	if got := c.run(3, "collect", "--wait", "v1").Stdout; got != read("all.jsonl") {
		t.Errorf("the finished records %s", difference(got, read("all.jsonl")))
	}
}

// withoutRate cuts out of a status what changes as time passes.
func withoutRate(status string) string {
	before, rest, _ := strings.Cut(status, `"words_per_second"`)
	_, after, _ := strings.Cut(rest, `"created_at"`)
	return before + after
}
