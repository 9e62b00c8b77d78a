package main

import (
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"hydraq/tasks"
)

// screens plays steps two seconds apart, and returns what a terminal of that width
// shows after each. A width of 0 is no terminal.
func screens(t *testing.T, width int, steps ...func(*progress)) (shown []string) {
	synctest.Test(t, func(*testing.T) {
		var out strings.Builder
		p := newProgress(&out)
		if width > 0 {
			p.width = func() int { return width }
		}
		for _, step := range steps {
			time.Sleep(2 * time.Second)
			step(p)
			shown = append(shown, render(out.String()))
		}
	})
	return shown
}

// render lets what follows a carriage return overwrite its line.
func render(output string) string {
	lines := strings.Split(output, "\n")
	for i, line := range lines {
		var shown string
		for part := range strings.SplitSeq(line, "\r") {
			shown = part + shown[min(len(part), len(shown)):]
		}
		lines[i] = strings.TrimRight(shown, " ")
	}
	return strings.Join(lines, "\n")
}

func TestAJobsProgressIsDrawnOnlyOnATerminal(t *testing.T) {
	const notice = "hydraq: " + noWorkerNotice + "\n"
	update := func(workers int) func(*progress) {
		return func(p *progress) { p.update(quarterDone(tasks.Running, 50), workers) }
	}
	for width, want := range map[int][]string{
		0:  {"", notice, notice, notice},
		13: {" 250 of 1000", notice + " 250 of 1000", notice + " 250 of 1000", notice},
		80: {
			"[#####---------------] 250 of 1000 words (25%), 50 words/s, 15s left, 2 workers",
			notice + "[########----------------------] 250 of 1000 words (25%), 50 words/s, 0 workers",
			notice + "[########----------------------] 250 of 1000 words (25%), 50 words/s, 0 workers",
			notice,
		},
	} {
		if got := screens(t, width, update(2), update(0), update(0), (*progress).clear); !slices.Equal(got, want) {
			t.Errorf("width %d:\n got %q\nwant %q", width, got, want)
		}
	}
}

func TestALocalRunsProgressNeedsNoTotal(t *testing.T) {
	got := screens(t, 50,
		func(p *progress) { p.count(100, unknownFraction) },
		func(p *progress) { p.count(400, 0.5) },
		func(p *progress) { _ = p.without(func() error { return nil }) },
	)
	if want := []string{"100 words, 50 words/s", "[#####----] 400 words (50%), 100 words/s, 4s left", ""}; !slices.Equal(got, want) {
		t.Errorf("\n got %q\nwant %q", got, want)
	}
}
