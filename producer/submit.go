package producer

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"time"

	"hydraq/internal/store"
	"hydraq/tasks"
)

// leaveTimeout bounds the goodbye of a submitter that is giving up. Without one,
// the job turns interrupted when the submitter's lease runs out.
const leaveTimeout = 2 * time.Second

// A Request asks for a job.
type Request struct {
	// ID names the job; if it is empty, one is made up. If the job exists, the
	// source must start with the words that it has, and the rest are added.
	ID string
	tasks.Spec
	// Accepted, if not nil, is called once the job is known to be the one that
	// was asked for, which may be long before all its words are stored.
	Accepted func(id string) error
}

// Validate returns an error that names the flag for what is wrong with r.
func (r *Request) Validate() error {
	if err := store.CheckID(r.ID); err != nil && r.ID != "" {
		return fmt.Errorf("--id: %w", err)
	}
	if r.Priority != "" && !slices.Contains(tasks.Priorities(), r.Priority) {
		return fmt.Errorf("--priority: unknown priority %.40q: expected high, normal or low", string(r.Priority))
	}
	if r.Retention < 0 {
		return errors.New("--retention: expected a duration above 0, such as 72h")
	}
	return r.Options.Validate()
}

// A Receipt tells what a submission did.
type Receipt struct {
	ID    string
	Words int64 // stored in the job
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
	if request.ID == "" {
		request.ID = time.Now().UTC().Format("20060102-") + strings.ToLower(rand.Text()[:10])
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	u := &upload{client: c, request: request, packer: startPacker(ctx, source), receipt: Receipt{ID: request.ID}}
	// A source that fails at once leaves no job.
	first, err := u.packer.next(ctx)
	if err == nil || errors.Is(err, io.EOF) {
		err = u.run(ctx, cancel, first)
	}
	return u.receipt, err
}

// An upload is one call of [Client.Submit].
type upload struct {
	client     *Client
	request    Request
	packer     *packer
	submission *store.Submission
	accepted   bool
	receipt    Receipt
}

func (u *upload) run(ctx context.Context, cancel context.CancelCauseFunc, first *store.Chunk) (err error) {
	if u.submission, err = u.client.store.Open(ctx, u.request.ID, u.request.Spec); err != nil {
		return err
	}
	var beating sync.WaitGroup
	beating.Go(func() { cancel(u.beat(ctx)) })
	err = u.send(ctx, first)
	cancel(nil)
	beating.Wait()
	if err != nil {
		u.leave(ctx, err)
	}
	return err
}

// beat keeps the job alive while the source is slow, and returns when there is
// no point in going on.
func (u *upload) beat(ctx context.Context) error {
	for store.Sleep(ctx, store.BeatInterval) == nil {
		if err := u.submission.Beat(ctx); errors.Is(err, ErrNoSuchJob) || errors.Is(err, ErrCancelled) {
			return err
		}
	}
	return nil
}

// send stores chunk, which is nil for an empty source, and all that follow it.
func (u *upload) send(ctx context.Context, chunk *store.Chunk) error {
	var count int64
	for chunk != nil {
		if err := u.append(ctx, chunk); err != nil {
			return err
		}
		count++
		var err error
		if chunk, err = u.packer.next(ctx); err != nil && !errors.Is(err, io.EOF) {
			return err
		}
	}
	if err := u.client.persist(ctx, outagePatience, func() error { return u.submission.Seal(ctx, count) }); err != nil {
		return err
	}
	return u.accept()
}

func (u *upload) append(ctx context.Context, chunk *store.Chunk) error {
	known := chunk.Index < u.submission.Stored
	if known {
		chunk.Input = chunk.Input[:0]
	}
	if err := u.client.persist(ctx, outagePatience, func() error { return u.submission.Append(ctx, chunk) }); err != nil {
		return err
	}
	u.receipt.Words = chunk.Last.N
	if known {
		u.receipt.Known = chunk.Last.N
		return nil
	}
	return u.accept()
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
	reason := strings.TrimPrefix(cause.Error(), fmt.Sprintf("job %q: ", u.request.ID))
	if errors.Is(cause, ErrConflict) {
		reason = "" // this submitter had no part in the job
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), leaveTimeout)
	defer cancel()
	if err := u.submission.Leave(ctx, reason); err != nil {
		u.client.log.DebugContext(ctx, "could not mark the job interrupted", "error", err)
	}
}
