package producer

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"hydraq/core"
	"hydraq/internal/job/keyname"
	"hydraq/internal/job/optionset"
	"hydraq/internal/job/released"
	"hydraq/internal/job/source"
	"hydraq/internal/job/span"
	"hydraq/internal/job/store"
	"hydraq/internal/text/secret"
	"hydraq/internal/words/gen"
	"hydraq/producer/internal/chunker"
	"hydraq/tasks"
)

// A Request asks for a job. The zero value asks for a new one, with every default.
type Request struct {
	// ID names the job; if it is empty, one is made up. If the job exists, the
	// source must start with the words that it has, and the rest are added.
	ID string
	tasks.Spec
	// Keep, if not empty, lists the only answers whose records are stored. Those
	// that are no answer are stored too, and every word is counted.
	Keep []core.Verdict
	// SourceName is the file that [Client.Describe] gives for uploaded entries that name none.
	SourceName string
	// Accepted, if not nil, is called once the job is known to be the one that
	// was asked for, which may be long before all its words are stored.
	Accepted func(id string) error
}

// Validate returns a [core.OptionError] for the first field of r that is wrong, if any.
func (r *Request) Validate() error {
	if err := keyname.CheckID(r.ID); err != nil && r.ID != "" {
		return &core.OptionError{Field: "ID", Err: err}
	}
	if r.Priority != "" && !slices.Contains(tasks.Priorities(), r.Priority) {
		return &core.OptionError{Field: "Priority", Err: fmt.Errorf("unknown priority %s: expected high, normal or low", secret.Quote(string(r.Priority), 40))}
	}
	if r.Retention < 0 {
		return &core.OptionError{Field: "Retention", Err: errors.New("expected a duration above 0, such as 72h")}
	}
	for _, verdict := range r.Keep {
		if !slices.Contains(core.Verdicts(), verdict) {
			return &core.OptionError{Field: "Keep", Err: fmt.Errorf("unknown verdict %s: expected some of %s", secret.Quote(string(verdict), 40), core.Verdicts())}
		}
	}
	return r.Options.Validate()
}

// suitsLargeChunks reports whether a new upload should have those. One with Keep may
// far exceed Redis. The other engines are so slow that a chunk's own cost does not count.
func (r *Request) suitsLargeChunks() bool {
	options := optionset.WithDefaults(r.Options)
	return len(r.Keep) == 0 && !options.Verify && options.Engine == core.EngineFast
}

// A Receipt tells what a submission did. For files in place, its numbers are estimates.
type Receipt struct {
	ID    string
	Words int64 // in the job
	Known int64 // those of them that it had before
}

// Submit streams the words of source into a job, on which workers start at once.
//
// If it fails part of the way, the job keeps the words up to some point before
// the fault, and is interrupted until the same request is made again. When ctx
// ends, Submit does not wait for a read of source that is under way.
func (c *Client) Submit(ctx context.Context, request Request, source Source) (Receipt, error) {
	if err := request.Validate(); err != nil {
		return Receipt{}, err
	}
	judge, err := released.NewJudge(request.Options)
	if err != nil {
		return Receipt{}, err
	}
	begun, err := c.findBegun(ctx, request.ID)
	if err != nil {
		return Receipt{ID: request.ID}, err
	}
	if begun.ByRelease {
		readAsReleased(source)
	}
	spec, sizes := store.Spec{Source: store.Uploaded}, chunker.Small
	if isNew := begun.ID == ""; begun.LargeChunks || isNew && request.suitsLargeChunks() {
		spec.LargeChunks, sizes = true, chunker.Large
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	return c.submit(ctx, request, spec, startPacker(ctx, chunker.NewCutter(source, sizes), request.SourceName, judge).next)
}

// SubmitGenerated makes a job of the words that "hydraq gen" would write with
// these flags, such as "--shape all -k 3 --length 9". The workers make them.
func (c *Client) SubmitGenerated(ctx context.Context, request Request, flags string) (Receipt, error) {
	plan, err := gen.ParsePlan(flags)
	if err != nil {
		return Receipt{}, err
	}
	var parts []store.Part
	if words := plan.Words(); words > 0 {
		part := store.Part{
			Whole: span.Whole(0, words, plan.Stride()), Words: words,
			First: tasks.Place{N: 1, Line: 1}, Last: tasks.Place{N: words, Line: words},
		}
		part.Input, part.Digest = source.Recipe{Plan: &plan}.Encode()
		part.New = !released.UnderstandsRecipe(part.Input)
		parts = append(parts, part)
	}
	return c.submit(ctx, request, store.Spec{Source: store.Generated}, each(parts))
}
