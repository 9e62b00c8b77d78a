package store

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"sync"

	"github.com/redis/go-redis/v9"

	"hydraq/core"
	"hydraq/internal/job/codec"
	"hydraq/internal/job/optionset"
	"hydraq/internal/job/queue"
	"hydraq/internal/job/span"
	"hydraq/tasks"
)

// A Claim is one try at one span. Only the claim that holds a span can commit
// it, and no two claims are alike. So a worker does no harm if it wakes up
// after its span was redone, or its job was paused, cancelled, deleted or replaced.
//
// Its methods return [ErrNotHeld] in all those cases. It is safe for concurrent use.
type Claim struct {
	Job string

	store *Store
	id    string

	mu sync.Mutex
	// name is that of the span. A commit that keeps the rest of a span gives it the
	// name next. Until that commit has had its reply, the claim may hold either one.
	name, next string
}

// NewClaim returns a claim that does not hold its span yet.
func (s *Store) NewClaim(ticket queue.Ticket) *Claim {
	return &Claim{Job: ticket.Job, store: s, id: rand.Text(), name: ticket.Span}
}

// Work is a span to decide.
type Work struct {
	Job      Job
	Span     span.Span
	Options  core.Options
	Priority tasks.Priority
	Keep     []core.Verdict
	Window   int
	Ticketed int64 // spans of the job that have a ticket in the queue
	// Input is that of the span's part, or nil if it is large and must be had from [Store.ReadInput].
	Input      []byte
	InputBytes int
	// Suspect means that workers keep dying with this span in hand. It must be
	// fetched and decided alone, after [Claim.RunAlone], so that it takes no other down with it.
	Suspect bool
}

// maxInlineInput is the longest input that comes with the reply to a take. It spares
// files, generators and small chunks a second call.
const maxInlineInput = 4 << 10

var (
	takeScript     = jobScript("clock", "take")
	renewScript    = jobScript("holder", "renew")
	aloneScript    = jobScript("holder", "alone")
	handBackScript = jobScript("holder", "hand_back")
	failScript     = jobScript("holder", "fail")
)

// Take leases the span for [interval.Lease], if it is waiting. If the error is
// [ErrDamaged] or [codec.ErrUnknown], the span is leased all the same, and with the
// latter the work is returned too.
func (c *Claim) Take(ctx context.Context) (*Work, error) {
	name, _ := c.names()
	r, err := c.run(ctx, takeScript, name, c.store.leaseTime.Milliseconds(), sharedLosses, maxInlineInput)
	if err != nil {
		return nil, err
	}
	work := &Work{
		Job: r.job(c.Job), Priority: tasks.Priority(r.text("priority")),
		Keep: decodeKeep(r.text("keep")), Window: int(r.number("window")), Ticketed: r.number("ticketed"), Suspect: r.has("suspect"),
		InputBytes: int(r.number("size")),
	}
	if r.has("input") {
		work.Input = []byte(r.text("input"))
	}
	if work.Span, err = parseSpan(name, r.text("extent")); err != nil {
		return nil, jobError(c.Job, err)
	}
	if work.Options, err = optionset.Decode(r.text("options")); err == nil {
		err = Spec{Spec: tasks.Spec{Options: work.Options}, Source: Source(r.text("source")), Keep: work.Keep}.checkKnown()
	}
	if err != nil {
		return work, jobError(c.Job, fmt.Errorf("%w: %w", codec.ErrUnknown, err))
	}
	return work, nil
}

func parseSpan(name, extent string) (span.Span, error) {
	s, err := span.Parse(name, extent)
	if err != nil {
		return s, fmt.Errorf("%w: %w", ErrDamaged, err)
	}
	return s, nil
}

// ReadInput fills input, of [Work.InputBytes], with that of a part. It may be the input of
// a later job of the same ID, but then no claim on the earlier one can commit.
func (s *Store) ReadInput(ctx context.Context, id string, part int64, input []byte) error {
	get := redis.NewZeroCopyStringCmd(ctx, input, "hget", s.jobKey(id, inputsKey), part)
	switch err := s.redis.Process(ctx, get); {
	case errors.Is(err, redis.Nil):
		return errInputGone
	case err != nil:
		return jobError(id, explain(err))
	case get.Val() != len(input):
		return ErrNotHeld
	}
	return nil
}

func (c *Claim) names() (name, next string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.name, c.next
}

func (c *Claim) setNames(name, next string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.name, c.next = name, next
}

// run runs a script whose reply is empty unless c holds the span of that name.
func (c *Claim) run(ctx context.Context, script script, name string, args ...any) (reply, error) {
	r, err := c.store.run(ctx, script, c.Job, append([]any{name, c.id}, args...)...)
	if errors.Is(err, ErrNoSuchJob) || err == nil && len(r) == 0 {
		return nil, ErrNotHeld
	}
	return r, err
}

// runOnHeld runs a script on whichever span c holds, even if a commit moves it meanwhile.
func (c *Claim) runOnHeld(ctx context.Context, script script, args ...any) (reply, error) {
	for name, _ := c.names(); ; {
		r, err := c.run(ctx, script, name, args...)
		if !errors.Is(err, ErrNotHeld) {
			return r, err
		}
		switch current, next := c.names(); {
		case current != name && next != name:
			name = current
		case next != "" && next != name:
			name = next
		default:
			return nil, err
		}
	}
}

// Renew extends the lease to [interval.Lease] from now.
func (c *Claim) Renew(ctx context.Context) error {
	_, err := c.runOnHeld(ctx, renewScript, c.store.leaseTime.Milliseconds())
	return err
}

// RunAlone records that the worker now runs nothing else, so that if it dies
// this span is to blame.
func (c *Claim) RunAlone(ctx context.Context) error {
	_, err := c.runOnHeld(ctx, aloneScript)
	return err
}

// A Trouble is why a job may be making no progress. The zero value is none.
type Trouble struct {
	Kind TroubleKind
	Text string
}

// A TroubleKind names a trouble that another worker might not have. Its values are stored.
type TroubleKind string

// The kinds that are told apart.
const (
	FileUnreadable TroubleKind = "unreadable"
	FileChanged    TroubleKind = "changed"
	NotUnderstood  TroubleKind = "unknown"
)

// HandBack gives up the span, without using up one of its tries. If the trouble
// has a kind, the span goes to another worker at once, and otherwise at the next sweep.
func (c *Claim) HandBack(ctx context.Context, why Trouble) error {
	r, err := c.runOnHeld(ctx, handBackScript, string(why.Kind), why.Text)
	if err == nil {
		_ = c.store.sendTickets(ctx, c.Job, r, 0) // or else the sweep sends others
	}
	return err
}

// Fail gives the span up, for a reason that another try would not change.
func (c *Claim) Fail(ctx context.Context, reason string) error {
	r, err := c.runOnHeld(ctx, failScript, reason)
	if err == nil {
		_ = c.store.sendTickets(ctx, c.Job, r, 0) // or else the sweep sends others
	}
	return err
}
