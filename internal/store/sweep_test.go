package store

import (
	"errors"
	"fmt"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/redis/go-redis/v9"

	"hydraq/internal/test/clitest"
	"hydraq/tasks"
)

func TestDeadLeaseIsRedoneFirst(t *testing.T) {
	r := newRig(t)
	r.submit(tasks.Spec{}, 3)
	r.take(0)
	r.doomed().take(1)
	if recoveries, err := r.Sweep(t.Context(), false); len(recoveries) > 0 || err != nil {
		t.Fatalf("a sweep just after an outage ended a lease: %v, %v", recoveries, err)
	}
	if got := r.sweep(); got.Redone != 1 || !slices.Equal(r.tickets(redoLane), []int64{1}) {
		t.Errorf("%+v, tickets %v", got, r.tickets(redoLane))
	}
}

func TestHandingBackCostsNoTry(t *testing.T) {
	r := newRig(t)
	r.submit(tasks.Spec{}, 1)
	for range 2 * maxLosses {
		claim, work := r.take(0)
		_, err := claim.HandBack(t.Context())
		r.ok(err)
		if recoveries, _ := r.Sweep(t.Context(), false); work.Suspect || len(recoveries) != 1 || recoveries[0].Redone != 1 {
			t.Fatalf("suspect %v, %+v", work.Suspect, recoveries)
		}
	}
}

func TestKillerFailsAndItsNeighbourDoesNot(t *testing.T) {
	r := newRig(t)
	r.submit(tasks.Spec{}, 2)
	for death := range maxLosses {
		killer, work := r.doomed().take(0)
		r.doomed().take(1) // runs beside the killer at first, and later waits its turn
		if work.Suspect != (death >= sharedLosses) {
			t.Fatalf("after %d deaths, suspect is %v", death, work.Suspect)
		}
		if work.Suspect {
			_, err := killer.RunAlone(t.Context())
			r.ok(err)
		}
		r.sweep()
	}
	r.finish(1)
	s := r.expect(tasks.Failed, 1)
	const want = "line 2 to line 20 (words 1 to 10): its worker died 5 times"
	if s.FailedChunks != 1 || s.Failures[0].String() != want {
		t.Errorf("failures %v", s.Failures)
	}

	if count, err := r.Retry(t.Context(), testJob); count != 1 || r.sweep().Lost != 1 {
		t.Fatalf("retried %d chunks: %v", count, err)
	}
	claim, work := r.take(0)
	if work.Suspect {
		t.Error("a retried chunk has no new tries")
	}
	r.commit(claim)
	r.expect(tasks.Done, 2)
}

func TestOnlyLostTicketsAreReplaced(t *testing.T) {
	t.Parallel()
	for lost, wantInFront := range map[int64]int{maxStrays: maxStrays, maxStrays + 1: 0} {
		t.Run(fmt.Sprint(lost), func(t *testing.T) {
			t.Parallel()
			r := newRig(t)
			sub := r.open(tasks.Spec{}, lost)
			r.ok(r.redis.Del(t.Context(), r.keys("asynq:{*")...).Err())
			time.Sleep(ticketGrace + 10*time.Millisecond)
			r.ok(sub.Append(t.Context(), testChunk(lost)))
			time.Sleep(ticketGrace) // the last chunk has now waited long, but has its ticket
			got, again := r.sweep(), r.sweep()
			front, behind := r.tickets(redoLane), r.tickets("normal")
			if got.Lost != int(lost) || again.Lost != 0 || len(front) != wantInFront || len(front)+len(behind) != int(lost)+1 {
				t.Errorf("%+v, then %+v; tickets %v and %v", got, again, front, behind)
			}
		})
	}
}

func TestJobEndsWhateverBookkeepingIsRemoved(t *testing.T) {
	t.Parallel()
	for _, part := range []string{"waiting", "leases", "holders", "results"} {
		t.Run(part, func(t *testing.T) {
			r := newRig(t)
			r.submit(tasks.Spec{}, 3)
			r.finish(0)
			r.doomed().take(1)
			r.ok(r.redis.Del(t.Context(), r.part(part)).Err())
			r.sweep()
			if part == "results" {
				r.finish(0)
			}
			r.finish(1, 2)
			r.expect(tasks.Done, 3)
		})
	}
}

func TestSweepForgetsOnlyJobsAtRest(t *testing.T) {
	r := newRig(t)
	r.submit(tasks.Spec{}, 1)
	stale := r.redis.HGet(t.Context(), r.watchedKey(), testJob).Val()
	r.ok(r.Watch(t.Context(), testJob))
	r.ok(r.unwatch(t.Context(), testJob, stale))
	if r.sweep(); len(r.keys(r.watchedKey())) != 1 {
		t.Fatal("a live job is not watched")
	}
	r.finish(0)
	if r.sweep(); !errors.Is(r.redis.HGet(t.Context(), r.watchedKey(), testJob).Err(), redis.Nil) {
		t.Error("a done job is still watched")
	}
}

func TestSilentWorkerLeavesTheList(t *testing.T) {
	r := newRig(t)
	brief := *r.Store
	brief.leaseTime = 20 * time.Millisecond
	r.ok(brief.Announce(t.Context(), tasks.WorkerInfo{ID: "dead"}))
	clitest.Eventually(t, "one worker", func() bool {
		r.ok(r.Announce(t.Context(), tasks.WorkerInfo{ID: "live"}))
		workers, err := r.Workers(t.Context())
		r.ok(err)
		return len(workers) == 1 && workers[0].ID == "live"
	})
}

func TestContactIsSteadyOnlyWellAfterAnOutage(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var c Contact
		beatsUntilSteady := func() (beats int) {
			for c.Note(nil); !c.Steady(); c.Note(nil) {
				time.Sleep(BeatInterval)
				beats++
			}
			return beats
		}
		for name, outage := range map[string]func(){
			"an error": func() { c.Note(ErrUnavailable) },
			"silence":  func() { time.Sleep(maxSilence + 1) },
		} {
			beatsUntilSteady()
			if outage(); c.Up() || c.Steady() || beatsUntilSteady() != 5 {
				t.Errorf("%s was not taken for an outage", name)
			}
		}
	})
}
