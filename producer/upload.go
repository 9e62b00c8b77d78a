package producer

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"hydraq/internal/job/codec"
	"hydraq/internal/job/interval"
	"hydraq/internal/job/outage"
	"hydraq/internal/job/store"
	"hydraq/internal/text/secret"
)

// leaveTimeout bounds the goodbye of a submitter that is giving up. Without one,
// the job turns interrupted when the submitter's lease runs out.
const leaveTimeout = 2 * time.Second

// minInputPerLabels keeps the second copy of a chunk's labels to a small share of its memory.
const minInputPerLabels = 8

// A partSource returns a part that is valid until the next call, or io.EOF after the last.
type partSource func(context.Context) (*store.Part, error)

func each(parts []store.Part) partSource {
	return func(context.Context) (*store.Part, error) {
		if len(parts) == 0 {
			return nil, io.EOF
		}
		part := parts[0]
		parts = parts[1:]
		return &part, nil
	}
}

// submit makes a job or goes on with one. It fills in the parts of spec that the request gives.
func (c *Client) submit(ctx context.Context, request Request, spec store.Spec, next partSource) (Receipt, error) {
	if err := request.Validate(); err != nil {
		return Receipt{}, err
	}
	if request.ID == "" {
		request.ID = time.Now().UTC().Format("20060102-") + strings.ToLower(rand.Text()[:10])
	}
	u := &upload{client: c, request: request, next: next, receipt: Receipt{ID: request.ID}}
	spec.Spec, spec.Keep = request.Spec, request.Keep
	u.freesItsWords = spec.Source == store.Uploaded && len(request.Keep) > 0
	// A source that fails at once leaves no job.
	first, err := next(ctx)
	if err == nil || errors.Is(err, io.EOF) {
		u.submission = c.store.NewSubmission(request.ID, spec, first)
		err = u.run(ctx, first)
	}
	return u.receipt, err
}

// An upload stores the parts of one job.
type upload struct {
	client     *Client
	request    Request
	next       partSource
	submission *store.Submission
	accepted   bool
	receipt    Receipt

	freesItsWords bool // a chunk's words leave Redis once they are decided
	hasWaited     bool // for room, and has said so
}

func (u *upload) run(ctx context.Context, first *store.Part) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	if err := u.client.retry(ctx, interval.OutagePatience, func() error { return u.submission.Open(ctx) }); err != nil {
		return err
	}
	var beating sync.WaitGroup
	beating.Go(func() { cancel(u.beat(ctx)) })
	err := u.send(ctx, first)
	cancel(nil)
	beating.Wait()
	if err != nil {
		u.leave(ctx, err)
	}
	return err
}

// beat keeps the job alive while the source or the link is slow, and returns when
// there is no point in going on.
func (u *upload) beat(ctx context.Context) error {
	for outage.Sleep(ctx, interval.Renew) == nil {
		if err := u.submission.Beat(ctx); errors.Is(err, ErrNoSuchJob) || errors.Is(err, ErrCancelled) {
			return err
		}
	}
	return nil
}

// send stores part, which is nil for an empty source, and all that follow it.
func (u *upload) send(ctx context.Context, part *store.Part) error {
	var count int64
	for part != nil {
		if err := u.append(ctx, part); err != nil {
			return err
		}
		count++
		var err error
		if part, err = u.next(ctx); err != nil && !errors.Is(err, io.EOF) {
			return err
		}
	}
	if err := u.client.retry(ctx, interval.OutagePatience, func() error { return u.submission.Seal(ctx, count) }); err != nil {
		return err
	}
	return u.accept()
}

func (u *upload) append(ctx context.Context, part *store.Part) error {
	known := part.Whole.Part < u.submission.Stored
	send := u.store
	switch {
	case known:
		part.Input = nil
	case u.freesItsWords:
		send = u.appendWhenItFits
	case codec.IsEntries(part.Input):
		// With the labels stored apart, a brief collect need not fetch the words.
		if labels := codec.WithoutWords(part.Input); len(labels) <= len(part.Input)/minInputPerLabels {
			part.Labels = labels
		}
	}
	if err := send(ctx, part); err != nil {
		return err
	}
	u.receipt.Words = part.Words
	if known {
		u.receipt.Known = part.Words
		return nil
	}
	return u.accept()
}

func (u *upload) store(ctx context.Context, part *store.Part) error {
	return u.client.retry(ctx, interval.OutagePatience, func() error { return u.submission.Append(ctx, part) })
}

func (u *upload) accept() error {
	if u.accepted {
		return nil
	}
	u.accepted = true
	if u.request.Accepted == nil {
		return nil
	}
	return u.request.Accepted(u.request.ID)
}

func (u *upload) leave(ctx context.Context, cause error) {
	reason := secret.Mask(strings.TrimPrefix(cause.Error(), fmt.Sprintf("job %q: ", u.request.ID)))
	if errors.Is(cause, ErrConflict) {
		reason = "" // this submitter had no part in the job
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), leaveTimeout)
	defer cancel()
	if err := u.submission.Leave(ctx, reason); err != nil {
		u.client.log.DebugContext(ctx, "could not mark the job interrupted", "error", err)
	}
}
