package worker

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"hydraq/core"
	"hydraq/internal/job/codec"
	"hydraq/internal/job/source"
	"hydraq/internal/job/store"
	"hydraq/internal/local/guard"
)

// A workspace keeps the buffers of one core from span to span.
type workspace struct {
	input   []byte // the last that was fetched
	opener  source.Opener
	sheet   codec.SheetWriter
	options core.Options
	decider *guard.Decider
}

// decide decides and commits the attempt's span. input holds the words of its part, or says where they are.
func (a *attempt) decide(ctx context.Context, w *workspace, input []byte) error {
	if w.decider == nil || w.options != a.work.Options {
		w.options, w.decider = a.work.Options, guard.For(ctx, a.work.Options)
	}
	began := time.Now()
	words, err := w.opener.Open(ctx, input, a.work.Span)
	if err != nil {
		return undecidableError{err}
	}
	defer words.Close()
	if a.work.Job.Format == 1 {
		return a.decideWhole(ctx, w, words)
	}
	return newRun(a, w, words, time.Since(began)).finish(ctx)
}

// errUnknownKind leaves a span to a later hydraq, which may know the kind. In a job of an
// earlier format, whose kinds are all known, it can only mean damage.
var errUnknownKind = errors.New("a word cannot be decided")

func (w *workspace) decideWord(ctx context.Context, word *source.Word, result *core.Result) (err error) {
	if word.Generated {
		err = w.decider.Letters(ctx, word.Kind, word.Letters, result)
	} else {
		err = w.decider.Entry(ctx, &word.Entry, result)
	}
	if err != nil && !slices.Contains(core.Kinds(), word.Kind) {
		err = fmt.Errorf("%w: %w", errUnknownKind, err)
	}
	return err
}

// decideWhole is for a job of format 1, which has no way to store part of a chunk.
func (a *attempt) decideWhole(ctx context.Context, w *workspace, words *source.Words) error {
	began := time.Now()
	results := make([]core.Result, 0, words.Span.Size)
	for word, mark := new(source.Word), new(source.Mark); !errors.Is(words.Next(word, mark), io.EOF); {
		var result core.Result
		if err := w.decideWord(ctx, word, &result); err != nil {
			return undecidableError{err}
		}
		results = append(results, result)
	}
	c := &store.Commit{Finished: words.Span, Records: new(codec.Coder).AppendResults(nil, words.Origin, results), Took: time.Since(began)}
	c.Tally.Add(results)
	_, err := a.commit(ctx, c)
	return err
}
