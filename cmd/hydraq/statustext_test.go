package main

import (
	"testing"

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
