package store

import (
	"context"
	"errors"
	"sync"
	"time"
)

const (
	// maxSilence is the longest gap between answers that is not an outage.
	maxSilence = 3 * BeatInterval
	// recoveryTime is how long after an outage others need to find Redis again.
	recoveryTime = 5 * BeatInterval
)

// A Contact follows whether a process that calls Redis at least every
// [BeatInterval] is in touch with it. The zero value never was.
type Contact struct {
	mu          sync.Mutex
	since, last time.Time // the first and last answers since the last outage
}

// Note records the outcome of a call.
func (c *Contact) Note(err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	switch now := time.Now(); {
	case err != nil:
		c.since, c.last = time.Time{}, time.Time{}
	case now.Sub(c.last) > maxSilence:
		c.since, c.last = now, now
	default:
		c.last = now
	}
}

// Up reports whether Redis answers.
func (c *Contact) Up() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return time.Since(c.last) <= maxSilence
}

// Steady reports whether Redis has answered for so long that whoever has not
// renewed a lease is dead, and was not just cut off with everyone else.
func (c *Contact) Steady() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return time.Since(c.last) <= maxSilence && c.last.Sub(c.since) >= recoveryTime
}

// Persist calls try until it ends in anything but [ErrUnavailable], with growing
// pauses. It gives up when ctx ends, or after patience if that is not 0.
func Persist(ctx context.Context, patience time.Duration, try func() error) error {
	start := time.Now()
	for pause := 50 * time.Millisecond; ; pause = min(2*pause, BeatInterval) {
		err := try()
		switch {
		case err != nil && ctx.Err() != nil:
			return context.Cause(ctx)
		case !errors.Is(err, ErrUnavailable), patience > 0 && time.Since(start) > patience:
			return err
		}
		if err := Sleep(ctx, pause); err != nil {
			return err
		}
	}
}

// Sleep waits for d, or until ctx ends.
func Sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}
