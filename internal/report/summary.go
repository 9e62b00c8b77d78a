package report

import (
	"fmt"
	"strings"

	"hydraq/core"
	"hydraq/tasks"
)

// Summary returns a line such as "3 words: 2 trivial, 1 error", with no line end.
// If verify is set it also counts the answers that are verified and that are not.
func Summary(tally tasks.Tally, verify bool) string {
	summary := fmt.Sprintf("%d words", tally.Total())
	if tally.Total() == 1 {
		summary = "1 word"
	}
	var counts []string
	for _, verdict := range core.Verdicts() {
		if count := tally.Counts[verdict]; count > 0 {
			counts = append(counts, fmt.Sprintf("%d %s", count, verdict))
		}
	}
	if len(counts) > 0 {
		summary += ": " + strings.Join(counts, ", ")
	}
	if verify {
		summary += fmt.Sprintf("; %d verified, %d unverified", tally.Verified, tally.Unverified())
	}
	return summary
}
