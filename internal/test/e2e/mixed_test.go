package e2e

import (
	"strings"
	"testing"

	"hydraq/internal/test/clitest"
)

// releasedWorkers starts a worker of each release, and returns a check that neither has met what it should not.
func (c *cluster) releasedWorkers() (expectUntroubled func()) {
	first, second := c.running(clitest.Format1Release).worker(), c.running(clitest.Format2Release).worker()
	return func() {
		c.t.Helper()
		c.expectNoComplaint(first)
		c.expectNoComplaint(second)
	}
}

// expectReleasedListing checks that the jobs command of format 2 succeeds, and lists just these.
func (c *cluster) expectReleasedListing(ids ...string) {
	c.t.Helper()
	var listed []string
	for _, s := range c.running(clitest.Format2Release).jobs() {
		listed = append(listed, s.ID)
	}
	if got, want := strings.Join(listed, " "), strings.Join(ids, " "); got != want {
		c.t.Errorf("the release lists %q, want %q", got, want)
	}
}

func TestJobThatNeedsNothingNewRunsOnFormat2(t *testing.T) {
	onEverySource(t, func(t *testing.T, c *cluster) {
		old := c.running(clitest.Format2Release)
		worker := old.worker()
		j, submit := c.prepare("job", manySpans)
		if notice := c.run(0, submit...).Stderr; strings.Contains(notice, "newer") {
			t.Errorf("submit says: %s", notice)
		}
		c.verify(j)
		old.verify(j)
		c.expectReleasedListing(j.id)
		c.expectNoComplaint(worker)
	})
}

// The release itself makes no chunk of more than about 2 MB.
func TestFormat2DecidesAndCollectsLargeChunks(t *testing.T) {
	c := realCluster(t)
	old := c.running(clitest.Format2Release)
	worker := old.worker()
	j, submit := c.prepare("job", corpus{text: c.run(0, "gen", "--shape", "mixed", "--length", "1000", "--count", "4000").Stdout})
	c.run(0, submit...)
	old.verify(j)
	c.expectNoComplaint(worker)
	c.contains(c.run(0, submit...).Stderr, "already has")
	var largest int64
	for _, part := range c.redis.HKeys(t.Context(), jobKey(j.id, "inputs")).Val() {
		largest = max(largest, c.redis.HStrLen(t.Context(), jobKey(j.id, "inputs"), part).Val())
	}
	if largest < 1<<20 {
		t.Errorf("the largest chunk has only %d bytes, compressed", largest)
	}
}

// tooLongToReadThrough has few words, but more bytes than a submitter reads to see if any is new.
var tooLongToReadThrough = corpus{text: strings.ReplaceAll(lightWords(3000, 0), "\n", " # "+strings.Repeat("-", 6000)+"\n")}

func TestLongFileIsReadThroughForAWorkerOfFormat2(t *testing.T) {
	c := realCluster(t).from(inPlace)
	c.running(clitest.Format2Release).worker()
	c.verify(c.submit("job", tooLongToReadThrough))
}

func TestNewJobWaitsForANewWorker(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		source source
		words  corpus
	}{
		"a file that is not read through": {inPlace, tooLongToReadThrough},
		"an engine":                       {generated, corpus{gen: "-k 2 --length 6 --count 50", flags: []string{"--verify-with", "proved"}}},
		"a kind of generated words":       {generated, corpus{gen: "--kind length -k 2 --length 6 --count 50"}},
		"a kind in an upload":             {uploaded, corpus{text: "kind,word\nwitness,a2^3 t^7\n"}},
		"a kind in a file":                {inPlace, corpus{text: usualRows(100) + newRow}},
		"a notation in a file":            {inPlace, corpus{text: usualRows(100) + "member,a2^100 t^(2^100-1)\n"}},
	} {
		t.Run(name, func(t *testing.T) {
			c := realCluster(t).from(test.source)
			j := c.submit("new", test.words)
			expectUntroubled := c.releasedWorkers()
			c.expectStall(j.id, "needs newer workers")
			c.verify(c.from(uploaded).submit("plain", light(100, 0)))
			c.expectReleasedListing("plain")
			c.contains(c.running(clitest.Format2Release).run(1, "status", j.id).Stderr, `unknown format version "3"`)
			if s := c.status(j.id); s.State != "queued" || len(c.keys("asynq:*:v3:normal}:pending")) != 1 {
				t.Errorf("the job is %s, or its tickets are gone", s.State)
			}

			// A released worker keeps its turn to sweep for ever, and yet the span of a dead worker is found.
			c.ok(c.redis.Set(t.Context(), "hydraq:default:v2:{workers}:sweep", "", 0).Err())
			c.busyWorker(j.id).Kill()
			c.endLeases(j.id)
			c.worker()
			c.verify(j)
			c.expectReleasedListing("plain")
			expectUntroubled()
		})
	}
}

// usualRows returns a table of words that every release understands.
func usualRows(count int) string { return "kind,word\n" + strings.Repeat("member,a2^3 t^7\n", count) }

const newRow = "length,a2^3 t^7\n"

func TestLateChunkTakesItsJobFromReleasedWorkers(t *testing.T) {
	c := realCluster(t)
	expectUntroubled := c.releasedWorkers()
	submit, pipe := c.pipe("submit", "--id", "job", "--input", "csv", "-")
	c.write(pipe, usualRows(64))
	submit.AwaitStdout("job")
	c.awaitStatus("job", "the released worker to finish the first words", func(s status) bool { return s.Finished == 64 })
	c.expectReleasedListing("job")

	c.write(pipe, newRow)
	c.ok(pipe.Close())
	c.exits(0, submit)
	c.expectStall("job", "needs newer workers")
	c.expectReleasedListing()
	c.worker()
	c.verify(job{id: "job", args: []string{c.fileNamed("words.csv", usualRows(64)+newRow)}})
	expectUntroubled()
}

func TestWorkerHandsBackWhatItDoesNotUnderstand(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		source   source
		key      string // of the job's inputs, or else its head has the options
		old, new string
	}{
		"an option":         {uploaded, "", `"rank"`, `"later":1,"rank"`},
		"an engine":         {uploaded, "", `"fast"`, `"later"`},
		"a field of layout": {inPlace, "inputs", `"format"`, `"later":1,"format"`},
		"an input format":   {inPlace, "inputs", `"text"`, `"later"`},
		"a kind of a file":  {inPlace, "inputs", `"kind":"word"`, `"kind":"later"`},
		"a field of a plan": {generated, "inputs", `"shape"`, `"later":1,"shape"`},
		"a shape":           {generated, "inputs", `"shape":"`, `"shape":"later-`},
	} {
		t.Run(name, func(t *testing.T) {
			c := realCluster(t).from(test.source)
			j := c.submit("job", light(50, 0))
			key, field := headKey(j.id), "options"
			if test.key != "" {
				key, field = jobKey(j.id, test.key), "0"
			}
			stored := c.redis.HGet(t.Context(), key, field).Val()
			c.ok(c.redis.HSet(t.Context(), key, field, strings.Replace(stored, test.old, test.new, 1)).Err())
			c.worker().AwaitStderr("left a job to later workers")
			if test.key != "" {
				c.awaitStatus(j.id, "the reason", func(s status) bool { return strings.Contains(s.Stalled, "needs a later hydraq") })
			}
			if touched := c.redis.Exists(t.Context(), jobKey(j.id, "results"), jobKey(j.id, "failures"), jobKey(j.id, "losses")).Val(); touched > 0 {
				t.Error("a span was decided, given up or blamed")
			}
			c.ok(c.redis.HSet(t.Context(), key, field, stored).Err())
			c.verify(j)
		})
	}
}
