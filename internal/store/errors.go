package store

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/redis/go-redis/v9"
)

// The errors of a store wrap these.
var (
	ErrNoSuchJob   = errors.New("no such job")
	ErrCancelled   = errors.New("the job was cancelled")
	ErrConflict    = errors.New("the ID is taken")
	ErrFormat      = errors.New("unknown format version")
	ErrLostWrites  = errors.New("words that were stored are gone: Redis lost its last writes")
	ErrDamaged     = errors.New("damaged data in Redis")
	ErrFull        = errors.New("no room in Redis: raise its maxmemory, or delete a job")
	ErrUnavailable = errors.New("no contact with Redis") // trying again may help
)

var errInputGone = fmt.Errorf("%w: the words of a chunk are gone", ErrDamaged)

func jobError(id string, err error) error { return fmt.Errorf("job %.130q: %w", id, err) }

// explain wraps one of the errors above round err, if any fits.
func explain(err error) error {
	if err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	// Redis 6.2 buries the code of an error in a script, and asynq keeps only the text.
	message := err.Error()
	if strings.Contains(message, "OOM command not allowed") {
		return ErrFull
	}
	if errors.Is(err, redis.ErrClosed) || mentions(message, lastingFaults) {
		return err
	}
	if _, isReply := errors.AsType[redis.Error](err); !isReply {
		return fmt.Errorf("%w: %w", ErrUnavailable, err)
	}
	switch code, detail, _ := strings.Cut(strings.TrimPrefix(message, "ERR "), " "); code {
	case "NOJOB":
		return ErrNoSuchJob
	case "CANCELLED":
		return ErrCancelled
	case "CONFLICT":
		return fmt.Errorf("%w: %s", ErrConflict, detail)
	case "FORMAT":
		return fmt.Errorf("%w %q: this hydraq reads version 1, so use the release that stored the job", ErrFormat, detail)
	case "LOST":
		return ErrLostWrites
	}
	if mentions(message, passingFaults) {
		return fmt.Errorf("%w: %w", ErrUnavailable, err)
	}
	return err
}

func mentions(message string, faults []string) bool {
	return slices.ContainsFunc(faults, func(fault string) bool { return strings.Contains(message, fault) })
}

// lastingFaults need an operator.
var lastingFaults = []string{"NOPERM", "NOAUTH", "WRONGPASS", "WRONGTYPE"}

// passingFaults are the replies of a Redis that is starting, failing over or overloaded.
var passingFaults = []string{
	"LOADING", "READONLY", "MASTERDOWN", "CLUSTERDOWN", "TRYAGAIN", "MOVED ", "ASK ", "BUSY ",
	"NOREPLICAS", "MISCONF", "NOSCRIPT", "max number of clients",
}
