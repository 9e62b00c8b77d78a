package producer

import (
	"cmp"
	"context"

	"hydraq/core"
	"hydraq/internal/job/codec"
	"hydraq/internal/job/released"
	"hydraq/internal/job/span"
	"hydraq/internal/job/store"
	"hydraq/internal/words/chunkbuf"
	"hydraq/producer/internal/chunker"
	"hydraq/tasks"
)

// A packer reads and compresses the next chunk while the last is being sent.
type packer struct {
	packed chan *store.Part
	err    error // what ended the source; set before packed is closed

	cutter     *chunker.Cutter
	judge      *released.Judge
	sourceName string // see [Request.SourceName]
	seen       summary
	part       *store.Part // that is being read
	entries    codec.EntryWriter
}

// startPacker starts a packer that runs until the cutter's source or ctx ends.
func startPacker(ctx context.Context, cutter *chunker.Cutter, sourceName string, judge *released.Judge) *packer {
	p := &packer{packed: make(chan *store.Part), cutter: cutter, judge: judge, sourceName: sourceName}
	go func() {
		defer close(p.packed)
		p.err = p.run(ctx)
	}()
	return p
}

func (p *packer) run(ctx context.Context) error {
	var input, spare []byte // once one is received, the other is free again
	for index := int64(0); ; index++ {
		p.part = &store.Part{Whole: span.Whole(index, 0, 0)}
		p.entries.Reset(p.cutter.Words() + 1)
		if err := p.cutter.Next(p.add); err != nil {
			return err
		}
		p.seen.Parts++
		input, spare = p.entries.Append(chunkbuf.Reuse(spare)), input
		p.part.Input, p.part.Digest, p.part.Summary, p.part.Words = input, p.entries.Digest(), p.seen.encode(), p.cutter.Words()
		select {
		case p.packed <- p.part:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}

func (p *packer) add(e *tasks.Entry) {
	e.Kind = cmp.Or(e.Kind, core.KindWord)
	p.entries.Add(e)
	p.seen.add(e, p.sourceName)
	p.part.New = p.part.New || !p.judge.Understands(e)
	p.part.Last = tasks.Place{N: p.cutter.Words(), File: e.File, Line: e.Line}
	if p.part.First.N == 0 {
		p.part.First = p.part.Last
	}
}

// next is a [partSource].
func (p *packer) next(ctx context.Context) (*store.Part, error) {
	select {
	case chunk, more := <-p.packed:
		if !more {
			return nil, p.err
		}
		return chunk, nil
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}
