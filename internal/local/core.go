package local

import (
	"context"
	"fmt"
	"slices"

	"hydraq/core"
	"hydraq/internal/chunkbuf"
	"hydraq/internal/guard"
	"hydraq/tasks"
)

// A coreState is what one core keeps from piece to piece.
type coreState struct {
	decider *guard.Decider
	only    []core.Verdict
	render  Renderer
	counts  []verdictCount // of the piece in hand; a run has few verdicts, so a list beats a map
	record  tasks.Record
	text    []byte // of a generated word
}

type verdictCount struct {
	verdict core.Verdict
	kept    bool
	words   int64
}

func newCore(decider *guard.Decider, out Output) *coreState {
	c := &coreState{decider: decider, only: out.Only}
	if out.NewRenderer != nil {
		c.render = out.NewRenderer()
	}
	return c
}

const usualRecordBytes = 1 << 10

// decide fills p.out from the words of p, up to wherever it is cut meanwhile.
func (c *coreState) decide(ctx context.Context, p *piece, end int) (err error) {
	b, out, r := p.batch, p.out, &c.record
	for i := p.claim(); i < end; i = p.claim() {
		if len(b.chunk.Entries) > 0 {
			r.Result, err = c.decider.Entry(ctx, &b.chunk.Entries[i])
		} else {
			r.Result, err = c.decider.Letters(ctx, b.letters.kind, b.letters.word(i))
		}
		if err != nil {
			return fmt.Errorf("deciding word %d: %w", b.chunk.First+int64(i), err)
		}
		if r.Verified {
			out.Tally.Verified++
		}
		count := c.count(r.Verdict)
		if count.words++; !count.kept {
			continue
		}
		if b.describe(r, i, &c.text); c.render != nil {
			out.Text = c.render(chunkbuf.Grow(out.Text, usualRecordBytes), r)
		} else {
			out.keep(r)
		}
	}
	for i := range c.counts {
		if count := &c.counts[i]; count.words > 0 {
			out.Tally.Counts[count.verdict], count.words = count.words, 0
		}
	}
	c.record, c.text = tasks.Record{}, chunkbuf.Reuse(c.text) // or they would hold on to a huge word
	return nil
}

func (c *coreState) count(verdict core.Verdict) *verdictCount {
	for i := range c.counts {
		if c.counts[i].verdict == verdict {
			return &c.counts[i]
		}
	}
	c.counts = append(c.counts, verdictCount{verdict: verdict, kept: len(c.only) == 0 || slices.Contains(c.only, verdict)})
	return &c.counts[len(c.counts)-1]
}

func newStretch() *Stretch {
	return &Stretch{Tally: tasks.Tally{Counts: make(map[core.Verdict]int64)}}
}

func (s *Stretch) keep(r *tasks.Record) {
	if len(s.Kept.Entries) == 0 {
		s.Kept.First = r.N
	}
	s.Kept.Add(&r.Entry)
	s.Kept.Results, s.Kept.Numbers = append(s.Kept.Results, r.Result), append(s.Kept.Numbers, r.N)
}

// size returns about the bytes that s holds.
func (s *Stretch) size() int {
	const overhead, bytesPerRecord = 1 << 10, 200
	return overhead + cap(s.Text) + s.Kept.Size() + bytesPerRecord*cap(s.Kept.Entries)
}

func (s *Stretch) reset() {
	clear(s.Tally.Counts)
	s.Tally.Verified, s.Text = 0, chunkbuf.Reuse(s.Text)
	s.Kept.Reset(0)
}
