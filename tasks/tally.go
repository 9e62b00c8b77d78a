package tasks

import "hydraq/core"

// A Tally counts results. The zero value is empty.
type Tally struct {
	Counts   map[core.Verdict]int64 // holds only verdicts that occur
	Verified int64                  // answers that both engines gave
}

// Add counts results.
func (t *Tally) Add(results []core.Result) {
	// A run has few verdicts, and a short list finds them faster than a map.
	type count struct {
		verdict core.Verdict
		n       int64
	}
	counts := make([]count, 0, 8)
	for i := range results {
		at := 0
		for at < len(counts) && counts[at].verdict != results[i].Verdict {
			at++
		}
		if at == len(counts) {
			counts = append(counts, count{verdict: results[i].Verdict})
		}
		counts[at].n++
		if results[i].Verified {
			t.Verified++
		}
	}
	t.prepare()
	for _, c := range counts {
		t.Counts[c.verdict] += c.n
	}
}

// Merge counts what other has counted.
func (t *Tally) Merge(other Tally) {
	t.prepare()
	for verdict, count := range other.Counts {
		t.Counts[verdict] += count
	}
	t.Verified += other.Verified
}

func (t *Tally) prepare() {
	if t.Counts == nil {
		t.Counts = make(map[core.Verdict]int64)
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
