package worker

import (
	"slices"
	"time"

	"hydraq/core"
	"hydraq/internal/codec"
	"hydraq/internal/source"
	"hydraq/internal/span"
	"hydraq/internal/store"
	"hydraq/tasks"
)

const (
	// maxSheetBytes bounds a commit, which passes through Lua and blocks Redis meanwhile.
	maxSheetBytes = 1 << 20
	// maxGrowth is how much longer than the last a span may be, since a short one says little.
	maxGrowth       = 16
	maxSampledBytes = 200
)

// A ledger holds the words that are decided and not yet committed.
type ledger struct {
	words *source.Words
	sheet *codec.SheetWriter
	keep  []core.Verdict

	start    source.Mark
	began    time.Time
	counts   []verdictCount // a span has few verdicts, and a list finds them faster than a map
	verified int64
	samples  []tasks.Record
}

type verdictCount struct {
	verdict core.Verdict
	kept    bool
	words   int64
}

// restart empties l for the words after mark.
func (l *ledger) restart(mark source.Mark) {
	l.start, l.began, l.counts, l.verified, l.samples = mark, time.Now(), l.counts[:0], 0, nil
	if len(l.keep) > 0 {
		l.sheet.Reset(codec.Records)
	} else {
		l.sheet.Reset(l.words.Detail)
	}
}

func (l *ledger) isEmpty() bool { return l.sheet.Words() == 0 }

func (l *ledger) isFull() bool { return l.sheet.Size() > maxSheetBytes }

func (l *ledger) add(word *source.Word, result *core.Result) {
	count := l.countOf(result.Verdict)
	count.words++
	if result.Verified {
		l.verified++
	}
	if !count.kept {
		l.sheet.Pass()
		return
	}
	word.Line -= l.start.Lines
	sampled := len(l.samples) < store.MaxSamples && !result.Verdict.Decided()
	if word.Generated && (sampled || len(l.keep) > 0) {
		l.words.Spell(word)
	}
	if sampled {
		l.sample(word, result)
	}
	size := len(word.Word)
	switch {
	case word.Generated:
		size = 4 * len(word.Letters)
	case l.words.Uploaded:
		size = 0 // its chunk is decoded whole for each page
	}
	l.sheet.Add(&word.Entry, result, size)
}

func (l *ledger) countOf(verdict core.Verdict) *verdictCount {
	for i := range l.counts {
		if l.counts[i].verdict == verdict {
			return &l.counts[i]
		}
	}
	kept := len(l.keep) == 0 || !verdict.Decided() || slices.Contains(l.keep, verdict)
	l.counts = append(l.counts, verdictCount{verdict: verdict, kept: kept})
	return &l.counts[len(l.counts)-1]
}

// sample notes a record with no answer, and its place as far as that is known.
func (l *ledger) sample(word *source.Word, result *core.Result) {
	record := tasks.Record{Entry: word.Entry, Result: *result}
	record.Word = slices.Clone(word.Word[:min(len(word.Word), maxSampledBytes)])
	if len(word.Word) > maxSampledBytes {
		record.Word = append(record.Word, "…"...)
	}
	record.ID = word.ID[:min(len(word.ID), maxSampledBytes)]
	if first := l.first(); first > 0 {
		record.N = first + l.sheet.Words()
	}
	if l.start.Offset > 0 {
		record.Line = 0 // it counts from the middle of a file
	}
	l.samples = append(l.samples, record)
}

// first returns the N of the first word, or 0 if it is not known.
func (l *ledger) first() int64 {
	if l.words.Origin == 0 {
		return 0
	}
	return l.words.Origin + l.start.At
}

// pace returns the units of a span that would take a slice and fit a commit, to judge by those up to end.
func (l *ledger) pace(end int64) int64 {
	share := max(float64(time.Since(l.began))/float64(span.Slice), float64(l.sheet.Size())/(maxSheetBytes/2), 1.0/maxGrowth)
	return max(int64(min(float64(end-l.start.At)/share, span.Unbounded)), 1)
}

// commit returns the commit of finished, whose last word ends at mark.
func (l *ledger) commit(finished span.Span, mark source.Mark) *store.Commit {
	c := &store.Commit{
		Finished: finished, Samples: l.samples, Bytes: mark.Bytes - l.start.Bytes, Took: time.Since(l.began),
		Tally:     tasks.Tally{Counts: make(map[core.Verdict]int64), Verified: l.verified},
		DropInput: len(l.keep) > 0 && l.words.Uploaded && finished.To-finished.From == finished.Size,
	}
	if finished.Stride > 0 {
		c.Grain = l.pace(finished.To)
	}
	for _, count := range l.counts {
		c.Tally.Counts[count.verdict] = count.words
	}
	c.Records = l.sheet.Append(nil, codec.Header{Lines: mark.Lines - l.start.Lines, Begin: l.start.Offset, End: mark.Offset, First: l.first()})
	return c
}
