package main

import (
	"fmt"
	"strings"
	"time"

	"hydraq/core"
	"hydraq/tasks"
)

func fraction(s *tasks.Status) float64 {
	return min(float64(s.Tally.Total())/float64(max(s.Total, 1)), 1)
}

// progressText returns a line such as "250 of 1000 words (25%), 50 words/s, 15s left".
func progressText(s *tasks.Status, workers int) string {
	text := fmt.Sprintf("%d of %s%s", s.Tally.Total(), about(s), plural(s.Total, "word"))
	if s.State == tasks.Submitting || s.State == tasks.Interrupted {
		text += " so far"
	} else {
		text += fmt.Sprintf(" (%d%%)", int(100*fraction(s)))
	}
	text += rateText(s.WordsPerSecond)
	if left, known := s.TimeLeft(); known && s.State == tasks.Running && workers > 0 {
		text += timeLeftText(left)
	}
	return text
}

// about is what goes before a job's total.
func about(s *tasks.Status) string {
	if s.Estimated {
		return "an estimated "
	}
	return ""
}

func joinVerdicts(verdicts []core.Verdict) string {
	names := make([]string, len(verdicts))
	for i, verdict := range verdicts {
		names[i] = string(verdict)
	}
	return strings.Join(names, ",")
}

// rateText returns a clause such as ", 50 words/s", or nothing for a rate of 0.
func rateText(wordsPerSecond float64) string {
	switch {
	case wordsPerSecond >= 10:
		return fmt.Sprintf(", %.0f words/s", wordsPerSecond)
	case wordsPerSecond > 0:
		return fmt.Sprintf(", %.2g words/s", wordsPerSecond)
	}
	return ""
}

func timeLeftText(left time.Duration) string {
	return fmt.Sprintf(", %v left", max(left.Round(time.Second), time.Second))
}
