package worker

import (
	"context"
	"errors"
	"maps"
	"sync"

	"hydraq/internal/store"
)

// A claimSet holds the claims in hand, each with the means to stop work on it.
type claimSet struct {
	mu     sync.Mutex
	claims map[*store.Claim]context.CancelCauseFunc
}

func (c *claimSet) add(claim *store.Claim, stop context.CancelCauseFunc) (remove func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.claims == nil {
		c.claims = make(map[*store.Claim]context.CancelCauseFunc)
	}
	c.claims[claim] = stop
	return func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		delete(c.claims, claim)
	}
}

func (c *claimSet) all() map[*store.Claim]context.CancelCauseFunc {
	c.mu.Lock()
	defer c.mu.Unlock()
	return maps.Clone(c.claims)
}

func (c *claimSet) count() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	return len(c.claims)
}

// beat renews the leases in hand, all at once so that a slow link does not add
// up. It stops the work on a chunk that is no longer held: this is how a
// cancellation reaches the solver.
func (s *server) beat(ctx context.Context) {
	// A call on a dead connection must leave time for another before the lease ends.
	ctx, cancel := context.WithTimeout(ctx, store.LeaseTime/4)
	defer cancel()
	var renewing sync.WaitGroup
	defer renewing.Wait()
	for claim, stop := range s.claims.all() {
		renewing.Go(func() {
			if err := checkHeld(claim.Renew(ctx)); errors.Is(err, errNotHeld) {
				stop(err)
			}
		})
	}
	s.announce(ctx)
}

// announce lists this worker as live, and so learns whether Redis answers.
func (s *server) announce(ctx context.Context) {
	info := s.identity
	info.Busy, info.Chunks, info.Words = s.claims.count(), s.chunks.Load(), s.words.Load()
	err := s.store.Announce(ctx, info)
	if errors.Is(ctx.Err(), context.Canceled) {
		return
	}
	s.contact.Note(err)
	if err != nil {
		s.problems.warn(ctx, "waiting for Redis", "error", err)
	} else if s.inOutage {
		s.log.InfoContext(ctx, "Redis is back")
	}
	s.inOutage = err != nil
}

func (s *server) withdraw(ctx context.Context) {
	ctx, cancel := farewell(ctx)
	defer cancel()
	_ = s.store.Withdraw(ctx, s.identity.ID) // or else the entry runs out
}
