package store

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/redis/go-redis/v9"

	"hydraq/core"
	"hydraq/tasks"
)

// A Snapshot is a job at one moment.
type Snapshot struct {
	tasks.Status
	Job    Job
	Chunks int64 // stored so far
}

// head is the hash of that name, and what statusScript adds to it.
type head struct {
	Token        string `redis:"token"`
	Options      string `redis:"options"`
	Priority     string `redis:"priority"`
	Retention    int64  `redis:"retention"`
	Chunks       int64  `redis:"chunks"`
	Total        int64  `redis:"total"`
	Finished     int64  `redis:"finished"`
	Verified     int64  `redis:"verified"`
	Reason       string `redis:"reason"`
	Created      int64  `redis:"created"`
	Started      int64  `redis:"started"`
	Ended        int64  `redis:"ended"`
	Expires      int64  `redis:"expires"`
	OldMark      int64  `redis:"old_mark"`
	OldCount     int64  `redis:"old_count"`
	State        string `redis:"state"`
	Now          int64  `redis:"now"`
	FailedChunks int64  `redis:"failed"`
}

const maxFailuresShown = 10

var statusScript = jobScript(`
local function add(name, value)
  stored[#stored + 1] = name
  stored[#stored + 1] = value
end
add('state', state())
add('now', text(now))
add('failed', text(call('HLEN', failures)))
local some = call('HSCAN', failures, 0, 'COUNT', ARGV[1])[2]
for i = 1, #some, 2 do
  add('failure:' .. some[i], some[i + 1])
  add('chunk:' .. some[i], call('HGET', chunks, some[i]) or '')
end
return stored`)

// Inspect returns the job id as it is now. Its cost does not depend on the job's size.
func (s *Store) Inspect(ctx context.Context, id string) (*Snapshot, error) {
	reply, err := s.run(ctx, statusScript, id, maxFailuresShown)
	if err != nil {
		return nil, err
	}
	snapshot, err := decodeSnapshot(id, fields(reply))
	if err != nil {
		return nil, jobError(id, err)
	}
	return snapshot, nil
}

// Reinspect is [Store.Inspect] for one incarnation of a job.
func (s *Store) Reinspect(ctx context.Context, job Job) (*Snapshot, error) {
	snapshot, err := s.Inspect(ctx, job.ID)
	if err == nil && snapshot.Job != job {
		return nil, jobError(job.ID, ErrNoSuchJob)
	}
	return snapshot, err
}

func decodeSnapshot(id string, values map[string]string) (*Snapshot, error) {
	var h head
	if err := scan(values, &h); err != nil {
		return nil, err
	}
	options, optionsErr := decodeOptions(h.Options)
	counts, countsErr := decodeCounts(values)
	if err := errors.Join(optionsErr, countsErr); err != nil {
		return nil, err
	}
	status := tasks.Status{
		ID: id, State: tasks.State(h.State),
		Spec: tasks.Spec{
			Options: options, Priority: tasks.Priority(h.Priority), Retention: time.Duration(h.Retention) * time.Millisecond,
		},
		Total: h.Total, Tally: tasks.Tally{Counts: counts, Verified: h.Verified},
		FailedChunks: h.FailedChunks, Failures: decodeFailures(values), WordsPerSecond: h.rate(),
		Created: moment(h.Created), Started: moment(h.Started), Ended: moment(h.Ended), Expires: moment(h.Expires),
	}
	if status.State == tasks.Interrupted {
		status.Reason = h.Reason
	}
	return &Snapshot{Status: status, Job: Job{id, h.Token}, Chunks: h.Chunks}, nil
}

func moment(unixMilli int64) time.Time {
	if unixMilli == 0 {
		return time.Time{}
	}
	return time.UnixMilli(unixMilli).UTC()
}

func (h *head) rate() float64 {
	words, milliseconds := h.Finished-h.OldCount, h.Now-h.OldMark
	if h.Ended != 0 {
		words, milliseconds = h.Finished, h.Ended-h.Started
	}
	return 1000 * float64(words) / float64(max(milliseconds, 1))
}

func decodeCounts(values map[string]string) (map[core.Verdict]int64, error) {
	counts := make(map[core.Verdict]int64)
	for name, value := range values {
		if verdict, found := strings.CutPrefix(name, countPrefix); found {
			count, err := strconv.ParseInt(value, 10, 64)
			if err != nil {
				return nil, fmt.Errorf("%w: %w", ErrDamaged, err)
			}
			counts[core.Verdict(verdict)] = count
		}
	}
	return counts, nil
}

func decodeFailures(values map[string]string) []tasks.Failure {
	var failures []tasks.Failure
	for name, reason := range values {
		if index, found := strings.CutPrefix(name, "failure:"); found {
			description := values["chunk:"+index]
			var places span
			// A failure whose places are gone is still worth showing.
			_ = json.Unmarshal([]byte(description[min(digestLength, len(description)):]), &places)
			failures = append(failures, tasks.Failure{First: places.First, Last: places.Last, Reason: reason})
		}
	}
	slices.SortFunc(failures, func(a, b tasks.Failure) int { return cmp.Compare(a.First.N, b.First.N) })
	return failures[:min(len(failures), maxFailuresShown)]
}

// JobIDs returns the ID of every job, in any format, in order. It scans the
// keys, since an index could not expire with its jobs.
func (s *Store) JobIDs(ctx context.Context) ([]string, error) {
	prefix, suffix, _ := strings.Cut(s.headKey("*"), "*")
	var mu sync.Mutex
	var ids []string
	scanNode := func(ctx context.Context, node redis.Cmdable) error {
		keys := node.Scan(ctx, 0, s.headKey("*"), 1000).Iterator()
		for key := range keys.Vals(ctx) {
			mu.Lock()
			ids = append(ids, strings.TrimSuffix(strings.TrimPrefix(key, prefix), suffix))
			mu.Unlock()
		}
		return keys.Err()
	}
	var err error
	if cluster, ok := s.redis.(*redis.ClusterClient); ok {
		err = cluster.ForEachMaster(ctx, func(ctx context.Context, node *redis.Client) error { return scanNode(ctx, node) })
	} else {
		err = scanNode(ctx, s.redis)
	}
	if err != nil {
		return nil, fmt.Errorf("listing jobs: %w", explain(err))
	}
	slices.Sort(ids)
	return slices.Compact(ids), nil
}
