package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"hydraq/tasks"
)

const (
	redrawInterval = 200 * time.Millisecond
	// noWorkerDelay spares the notice when a worker was started a moment ago.
	noWorkerDelay = 1500 * time.Millisecond
	barWidth      = 20
	eraseLine     = "\r\x1b[K"
)

// A progress shows how a job that is waited for gets on: on a terminal as a
// line that is redrawn, and elsewhere only by a notice that no worker runs.
// The rate and the time left are the job's own, however late the wait began.
type progress struct {
	mu      sync.Mutex
	out     io.Writer
	width   func() int // of the terminal; nil if out is not one
	drawn   time.Time
	showing bool

	workers   int
	sawWorker time.Time
	noticed   bool
}

func newProgress(stderr io.Writer) *progress {
	p := &progress{out: stderr, drawn: time.Now(), sawWorker: time.Now()}
	if file, ok := stderr.(*os.File); ok && isTerminalFile(file) && os.Getenv("TERM") != "dumb" {
		p.width = func() int {
			width, _, _ := term.GetSize(int(file.Fd())) // 0 if it is not known
			return cmp.Or(width, 80)
		}
	}
	return p
}

func (p *progress) update(status *tasks.Status, workers int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.workers = workers; workers > 0 {
		p.sawWorker, p.noticed = time.Now(), false
	} else if time.Since(p.sawWorker) > noWorkerDelay {
		p.notice()
	}
	if p.width == nil || time.Since(p.drawn) < redrawInterval {
		return
	}
	filled := int(barWidth * fraction(status))
	text := progressText(status, workers) + ", " + plural(workers, "worker")
	line := "[" + strings.Repeat("#", filled) + strings.Repeat("-", barWidth-filled) + "] " + text
	// A line that wraps could not be erased.
	if width := p.width(); len(line) >= width {
		line = text[:min(len(text), width-1)]
	}
	fmt.Fprint(p.out, eraseLine+line)
	p.drawn, p.showing = time.Now(), true
}

// clear takes the line off the terminal.
func (p *progress) clear() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.erase()
}

// around returns emit for records that may go to the terminal, and must not run into the line.
func (p *progress) around(emit func(*tasks.Chunk) error) func(*tasks.Chunk) error {
	return func(chunk *tasks.Chunk) error {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.erase()
		return emit(chunk)
	}
}

// noticeIfNoWorker is for a wait that gives up, perhaps before noWorkerDelay.
func (p *progress) noticeIfNoWorker() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.workers == 0 {
		p.notice()
	}
}

func (p *progress) notice() {
	if !p.noticed {
		p.noticed = true
		p.erase()
		fmt.Fprintln(p.out, "hydraq:", noWorkerNotice)
	}
}

func (p *progress) erase() {
	if p.showing {
		fmt.Fprint(p.out, eraseLine)
		p.showing = false
	}
}

func fraction(s *tasks.Status) float64 {
	return min(float64(s.Tally.Total())/float64(max(s.Total, 1)), 1)
}

// progressText returns a line such as "250 of 1000 words (25%), 50 words/s, 15s left".
func progressText(s *tasks.Status, workers int) string {
	text := fmt.Sprintf("%d of %s", s.Tally.Total(), plural(s.Total, "word"))
	if s.State == tasks.Submitting || s.State == tasks.Interrupted {
		text += " so far"
	} else {
		text += fmt.Sprintf(" (%d%%)", int(100*fraction(s)))
	}
	switch {
	case s.WordsPerSecond >= 10:
		text += fmt.Sprintf(", %.0f words/s", s.WordsPerSecond)
	case s.WordsPerSecond > 0:
		text += fmt.Sprintf(", %.2g words/s", s.WordsPerSecond)
	}
	if left, known := s.TimeLeft(); known && s.State == tasks.Running && workers > 0 {
		text += fmt.Sprintf(", %v left", max(left.Round(time.Second), time.Second))
	}
	return text
}
