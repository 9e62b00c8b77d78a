package tasks

import "hydraq/core"

// A Tally counts results. The zero value is empty.
type Tally struct {
	Counts   map[core.Verdict]int64 // holds only verdicts that occur
	Verified int64                  // answers that both engines gave
}

// Add counts results.
func (t *Tally) Add(results []core.Result) {
	var counts [len(storedVerdicts)]int64
	for i := range results {
		counts[verdictCode(results[i].Verdict)]++
		if results[i].Verified {
			t.Verified++
		}
	}
	if t.Counts == nil {
		t.Counts = make(map[core.Verdict]int64)
	}
	for code, count := range counts {
		if count > 0 {
			t.Counts[storedVerdicts[code]] += count
		}
	}
}

// Total returns the number of results.
func (t Tally) Total() int64 {
	var total int64
	for _, count := range t.Counts {
		total += count
	}
	return total
}

// Unanswered returns the number of results that are an error, undecided or a mismatch.
func (t Tally) Unanswered() int64 {
	return t.Counts[core.Error] + t.Counts[core.Undecided] + t.Counts[core.Mismatch]
}

// Unverified returns the number of answers that only one engine gave.
func (t Tally) Unverified() int64 { return t.Total() - t.Unanswered() - t.Verified }
