package local

import (
	"context"
	"fmt"
	"slices"

	"hydraq/core"
	"hydraq/internal/local/guard"
	"hydraq/internal/words/chunkbuf"
	"hydraq/internal/words/verdictcount"
	"hydraq/tasks"
)

// A coreState holds the solver and the buffers that one core uses for all its spans.
type coreState struct {
	decider *guard.Decider
	render  Renderer
	counter verdictcount.Counter // counts the verdicts of the span in hand
	record  tasks.Record
	text    []byte // holds a generated word that has been written out
}

func newCore(decider *guard.Decider, out Output) *coreState {
	c := &coreState{decider: decider}
	if len(out.Only) > 0 {
		c.counter.Keeps = func(verdict core.Verdict) bool { return slices.Contains(out.Only, verdict) }
	}
	if out.NewRenderer != nil {
		c.render = out.NewRenderer()
	}
	return c
}

const usualRecordBytes = 1 << 10

// decide decides the words of p that lie before end, and fills p.out. It stops early
// if the schedule takes the rest away meanwhile.
func (c *coreState) decide(ctx context.Context, p *span, end int) (err error) {
	b, out, r := p.chunk, p.out, &c.record
	isGenerated := b.entries.len() == 0
	for i := p.claim(); i < end; i = p.claim() {
		r.N = b.first + int64(i)
		if isGenerated {
			err = c.decider.Letters(ctx, b.letters.kind, b.letters.word(i), &r.Result)
		} else {
			b.entries.get(i, &r.Entry)
			r.Line += b.lineOffset
			err = c.decider.Entry(ctx, &r.Entry, &r.Result)
		}
		if err != nil {
			return fmt.Errorf("deciding word %d: %w", r.N, err)
		}
		if !c.counter.Add(&r.Result) {
			continue
		}
		if isGenerated {
			r.Entry = b.letters.spell(i, r.N, c.text)
			c.text = r.Word
		}
		if c.render != nil {
			out.Text = c.render(chunkbuf.Grow(out.Text, usualRecordBytes), r)
		} else {
			out.keep(r)
		}
	}
	c.counter.AddTo(out.Tally.Counts)
	out.Tally.Verified = c.counter.Verified()
	c.counter.Reset()
	// Left as they are, these two could keep a huge word in memory.
	c.record, c.text = tasks.Record{}, chunkbuf.Reuse(c.text)
	return nil
}

func newOutcome() *Outcome {
	return &Outcome{Tally: tasks.Tally{Counts: make(map[core.Verdict]int64)}}
}

func (s *Outcome) keep(r *tasks.Record) {
	if len(s.Kept.Entries) == 0 {
		s.Kept.First = r.N
	}
	s.Kept.Add(&r.Entry)
	s.Kept.Results, s.Kept.Numbers = append(s.Kept.Results, r.Result), append(s.Kept.Numbers, r.N)
}

// size estimates the bytes that s holds.
func (s *Outcome) size() int {
	const overhead, bytesPerRecord = 1 << 10, 200
	return overhead + cap(s.Text) + s.Kept.Size() + bytesPerRecord*cap(s.Kept.Entries)
}

func (s *Outcome) reset() {
	clear(s.Tally.Counts)
	s.Tally.Verified, s.Text = 0, chunkbuf.Reuse(s.Text)
	s.Kept.Reset(0)
}
