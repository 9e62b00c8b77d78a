package store

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/redis/go-redis/v9"

	"hydraq/internal/job/interval"
	"hydraq/internal/job/keyname"
	"hydraq/internal/job/outage"
	"hydraq/internal/job/span"
	"hydraq/tasks"
)

// A Submission is one submitter's work on a job. It takes no lock: each part that it
// sends is either the job's next one, or must equal the one that is stored. So submitters
// of the same input may overlap, and another input is refused where it first differs.
type Submission struct {
	// Stored counts the parts that the job had when it was opened.
	Stored int64

	store *Store
	spec  Spec
	id    string // of this submitter
	job   Job
	// upgrading guards job.Format, so that no beat puts the job back in the index that it has left.
	upgrading sync.RWMutex
	// lastBeat is when the job was last known to be watched, and to stay so for a lease.
	lastBeat atomic.Pointer[time.Time]
}

// A Part is an uploaded chunk, a file or a generator.
type Part struct {
	Whole  span.Span
	Digest uint64
	Input  []byte // the words, or how to get them; not needed for a part that is stored already
	// Labels, if not empty, is the start of an uploaded Input, which says all but the words.
	// It is stored again by itself, for readers that need no more.
	Labels []byte
	// First and Last are its words, as far as they are known.
	First, Last tasks.Place
	// Words and Bytes are those of the job up to the end of this part. For files
	// the words are an estimate, and for other sources the bytes are 0.
	Words, Bytes int64
	// New says that released workers would not give this part the right records.
	New bool
	// Summary, if not empty, tells users of the job up to the end of this part. Nothing depends on it.
	Summary []byte
}

// A description is what the store keeps of a part, after its digest.
type description struct {
	First tasks.Place `json:"first"`
	Last  tasks.Place `json:"last"`
	Whole string      `json:"whole,omitempty"` // the extent of its span before any cut
}

const digestLength = 16

func (p *Part) describe() string {
	encoded, _ := json.Marshal(description{p.First, p.Last, p.Whole.Extent()}) // strings and integers always encode
	return fmt.Sprintf("%0*x%s", digestLength, p.Digest, encoded)
}

// parseDescription returns what it can. The records of a part are of use even if its description is damaged.
func parseDescription(stored string) (d description) {
	_ = json.Unmarshal([]byte(stored[min(digestLength, len(stored)):]), &d)
	return d
}

func (p *Part) leastFormat() int {
	if p.New {
		return Format
	}
	return 1
}

func (p *Part) label() string {
	switch p.First.N {
	case 0:
		return "file " + strconv.FormatInt(p.Whole.Part+1, 10) + ", by its name, size, time or format"
	case p.Last.N:
		return fmt.Sprint("word ", p.First.N)
	}
	return fmt.Sprint("words ", p.First.N, " to ", p.Last.N)
}

var (
	createScript  = scriptOf(func() string { return lua("create") })
	beatScript    = jobScript("submitter", "beat")
	appendScript  = jobScript("submitter", "append")
	upgradeScript = jobScript("submitter", "upgrade")
	sealScript    = jobScript("submitter", "seal")
	leaveScript   = jobScript("submitter", "leave")
)

// NewSubmission returns a submission to the job id that is not open yet.
// If the first part is known to be [Part.New], the job starts in the latest format.
func (s *Store) NewSubmission(id string, spec Spec, first *Part) *Submission {
	spec = spec.withDefaults()
	job := Job{ID: id, Format: spec.format()}
	if first != nil && first.New {
		job.Format = Format
	}
	return &Submission{store: s, job: job, spec: spec, id: rand.Text()}
}

// Open makes the job, or joins it if it exists with the same spec.
func (sub *Submission) Open(ctx context.Context) error {
	s, id, format := sub.store, sub.job.ID, sub.job.Format
	if err := keyname.CheckID(id); err != nil {
		return err
	}
	workers, err := s.Workers(ctx)
	if err != nil {
		return err
	}
	if format > releasedFormat {
		s.forestallReleasedScan(ctx)
	}
	var conflict error
	sub.lastBeat.Store(new(time.Now()))
	err = s.waking(ctx, sub.job, func() (int, error) {
		args := []any{sub.id, s.leaseTime.Milliseconds(), "format", format, "made_by", Format, "window", Window(Cores(workers, format))}
		if _, err := s.run(ctx, createScript, id, append(args, sub.spec.fields()...)...); err != nil {
			return 0, err
		}
		found, err := s.Inspect(ctx, id)
		if err != nil {
			return 0, err
		}
		sub.job, sub.Stored = found.Job, found.Parts
		if conflict = (Spec{Spec: found.Spec, Source: found.Source, Keep: found.Keep}).checkSame(sub.spec); conflict == nil {
			_, err = sub.run(ctx, beatScript)
		}
		return found.Job.Format, err
	})
	if conflict != nil {
		return jobError(id, conflict)
	}
	return err
}

// forestallReleasedScan brings the lists of jobs up to date. Otherwise a listing of
// format 2 would scan the keys, find a job of format 3, and complain of it.
func (s *Store) forestallReleasedScan(ctx context.Context) {
	_, _ = s.scanIfNeeded(ctx) // it is only a courtesy
}

func (sub *Submission) run(ctx context.Context, script script, args ...any) (reply, error) {
	return sub.store.run(ctx, script, sub.job.ID, sub.args(args...)...)
}

func (sub *Submission) args(own ...any) []any {
	return append([]any{sub.job.token, sub.id, sub.store.leaseTime.Milliseconds()}, own...)
}

// Beat keeps the job from turning interrupted for another [interval.Lease].
func (sub *Submission) Beat(ctx context.Context) error {
	began := time.Now()
	if err := sub.runWaking(ctx, beatScript); err != nil {
		return err
	}
	sub.lastBeat.Store(&began)
	return nil
}

// runWaking runs a script, and sees that the job is watched afterwards. The job may
// have come to rest, if this submitter was silent for longer than its lease.
func (sub *Submission) runWaking(ctx context.Context, script script, args ...any) error {
	sub.upgrading.RLock()
	defer sub.upgrading.RUnlock()
	return sub.store.waking(ctx, sub.job, func() (int, error) {
		r, err := sub.run(ctx, script, args...)
		return int(r.number("format")), err
	})
}

// upgrade moves the job to the latest format, if part is its next one.
func (sub *Submission) upgrade(ctx context.Context, part int64) error {
	sub.upgrading.Lock()
	defer sub.upgrading.Unlock()
	s, upgraded := sub.store, Job{ID: sub.job.ID, Format: Format}
	s.forestallReleasedScan(ctx)
	// The job leaves the index of the released programs before they would refuse it.
	if err := s.refile(ctx, upgraded); err != nil {
		return err
	}
	var r reply
	err := s.waking(ctx, upgraded, func() (_ int, err error) {
		r, err = sub.run(ctx, upgradeScript, part, Format)
		return int(r.number("format")), err
	})
	if err != nil {
		return err
	}
	sub.job.Format = int(r.number("format"))
	_ = s.sendTickets(ctx, sub.job.ID, r, 0) // or else the sweep sends others
	return nil
}

// Append stores the next part, or checks a part against the stored one.
func (sub *Submission) Append(ctx context.Context, p *Part) error {
	if time.Since(*sub.lastBeat.Load()) > interval.Lease/2 { // the job may have come to rest
		if err := sub.Beat(ctx); err != nil {
			return err
		}
	}
	if p.New && sub.job.Format < Format && p.Whole.Part >= sub.Stored {
		if err := sub.upgrade(ctx, p.Whole.Part); err != nil {
			return err
		}
	}
	r, err := sub.runAppend(ctx, p)
	if err != nil {
		return err
	}
	_ = sub.store.sendTickets(ctx, sub.job.ID, r, 0) // the part is stored, and the sweep sends others
	return nil
}

// dropRefusedScript removes the input of a part that was refused.
//
// Keys: the job's chunks and inputs. Arguments: the part's index. Reply: nothing.
var dropRefusedScript = redis.NewScript(`
local chunks, inputs = unpack(KEYS)
if redis.call('HEXISTS', chunks, ARGV[1]) == 1 then return 0 end
return redis.call('HDEL', inputs, ARGV[1])`)

// runAppend puts p's input in place, runs appendScript, and takes the input
// away again if that refused it, all in one transaction.
func (sub *Submission) runAppend(ctx context.Context, p *Part) (reply, error) {
	index := strconv.FormatInt(p.Whole.Part, 10)
	args := []any{index, p.describe(), p.label(), p.Words, p.Bytes, p.leastFormat(), p.Labels, p.Summary}
	if len(p.Input) == 0 {
		return sub.run(ctx, appendScript, args...)
	}
	s, id := sub.store, sub.job.ID
	chunks, inputs := s.jobKey(id, chunksKey), s.jobKey(id, inputsKey)
	tx := s.redis.TxPipeline()
	tx.HSetNX(ctx, inputs, index, p.Input)
	// By its hash, a script might be missing halfway through.
	appended := appendScript().Eval(ctx, tx, s.jobKeys(id), sub.args(args...)...)
	dropRefusedScript.Eval(ctx, tx, []string{chunks, inputs}, index)
	if commands, err := tx.Exec(ctx); err != nil {
		return nil, jobError(id, explain(outage.CauseOfAbort(commands, err)))
	}
	return appended.StringSlice()
}

// Seal says that the input ends after the given number of parts.
func (sub *Submission) Seal(ctx context.Context, parts int64) error {
	return sub.runWaking(ctx, sealScript, parts)
}

// Leave gives up, so that the job turns interrupted at once if it has no other
// submitter. The reason, if any, is kept for its status.
func (sub *Submission) Leave(ctx context.Context, reason string) error {
	_, err := sub.run(ctx, leaveScript, reason)
	return err
}
