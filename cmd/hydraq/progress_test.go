package main

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"hydraq/core"
	"hydraq/tasks"
)

func quarterDone(state tasks.State, rate float64) *tasks.Status {
	return &tasks.Status{
		State: state, Total: 1000, WordsPerSecond: rate, Tally: tasks.Tally{Counts: map[core.Verdict]int64{core.Trivial: 250}},
	}
}

func TestProgressText(t *testing.T) {
	for _, c := range []struct {
		status  *tasks.Status
		workers int
		want    string
	}{
		{quarterDone(tasks.Running, 50), 1, "250 of 1000 words (25%), 50 words/s, 15s left"},
		{quarterDone(tasks.Running, 0.125), 1, "250 of 1000 words (25%), 0.12 words/s, 1h40m0s left"},
		{quarterDone(tasks.Running, 50), 0, "250 of 1000 words (25%), 50 words/s"},
		{quarterDone(tasks.Running, 0), 1, "250 of 1000 words (25%)"},
		{quarterDone(tasks.Submitting, 50), 1, "250 of 1000 words so far, 50 words/s"},
	} {
		if got := progressText(c.status, c.workers); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestProgressIsDrawnOnlyOnATerminal(t *testing.T) {
	const notice = "hydraq: " + noWorkerNotice + "\n"
	const bar = eraseLine + "[#####---------------] 250 of 1000 words (25%), 50 words/s"
	for width, want := range map[int]string{
		0:   notice,
		12:  eraseLine + "250 of 1000" + eraseLine + notice + strings.Repeat(eraseLine+"250 of 1000", 2) + eraseLine,
		100: bar + ", 15s left, 2 workers" + eraseLine + notice + bar + ", 0 workers" + bar + ", 0 workers" + eraseLine,
	} {
		synctest.Test(t, func(t *testing.T) {
			var out strings.Builder
			p := newProgress(&out)
			if width > 0 {
				p.width = func() int { return width }
			}
			for _, workers := range []int{2, 0, 0} {
				time.Sleep(2 * time.Second)
				p.update(quarterDone(tasks.Running, 50), workers)
			}
			if p.clear(); out.String() != want {
				t.Errorf("got %q, want %q", out.String(), want)
			}
		})
	}
}
