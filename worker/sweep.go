package worker

import (
	"context"
	"errors"

	"hydraq/internal/store"
)

// sweep recovers the lost chunks of every job, if it is this worker's turn.
func (s *server) sweep(ctx context.Context) {
	if !s.contact.Up() {
		return
	}
	var recoveries []store.Recovery
	mine, err := s.store.TakeSweepTurn(ctx)
	if mine {
		recoveries, err = s.store.Sweep(ctx, s.contact.Steady())
	}
	for _, r := range recoveries {
		s.metrics.recovered.WithLabelValues("redone").Add(float64(r.Redone))
		s.metrics.recovered.WithLabelValues("lost").Add(float64(r.Lost))
		s.metrics.recovered.WithLabelValues("failed").Add(float64(r.Failed))
		if r.Failed > 0 {
			s.log.ErrorContext(ctx, "gave up chunks whose workers keep dying", "job", r.Job, "chunks", r.Failed)
		}
		if r.Redone+r.Lost > 0 {
			s.log.InfoContext(ctx, "enqueued chunks again", "job", r.Job, "redone", r.Redone, "lost", r.Lost)
		}
	}
	switch {
	case errors.Is(err, store.ErrFull):
		s.problems.warn(ctx, "Redis is full, so no work can start", "error", err)
	case err != nil && ctx.Err() == nil && !errors.Is(err, store.ErrUnavailable): // the heartbeat tells of outages
		s.problems.warn(ctx, "cannot sweep", "error", err)
	}
}
