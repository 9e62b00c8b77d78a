// Package store owns every Redis key and script. It holds the truth about each
// job; asynq only delivers tickets, and may lose or repeat them.
//
// Each change of state is one script, which may be run again if its reply is
// lost. Chunks and results are opaque here. docs/store.md gives the format.
//
// The words of a chunk never pass through a script: Lua hashes every byte of a
// string, which would cost Redis more than all else that it does.
package store

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/redis/go-redis/v9"
)

// LeaseTime is how long a worker or a submitter may be silent before it is
// taken for dead. Each reports every [BeatInterval].
const (
	LeaseTime    = 10 * time.Second
	BeatInterval = time.Second
)

// A Store is one namespace of one Redis. It is safe for concurrent use.
type Store struct {
	redis     redis.UniversalClient
	namespace string
	leaseTime time.Duration
}

// isName reports whether name may go into a key: it has no colon, brace or glob character.
func isName(name string) bool {
	isForeign := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsNumber(r) && !strings.ContainsRune("._-", r)
	}
	length := utf8.RuneCountInString(name)
	return 0 < length && length <= 128 && !strings.ContainsAny(name[:1], "._-") && !strings.ContainsFunc(name, isForeign)
}

// New returns the store of a namespace. The caller closes client.
func New(client redis.UniversalClient, namespace string) (*Store, error) {
	if !isName(namespace) {
		return nil, fmt.Errorf("invalid namespace %.70q", namespace)
	}
	return &Store{redis: client, namespace: namespace, leaseTime: LeaseTime}, nil
}

// CheckID returns an error unless id can name a job.
func CheckID(id string) error {
	if !isName(id) {
		return errors.New(`a job ID has 1 to 128 letters, digits, ".", "_" or "-", and starts with a letter or digit`)
	}
	return nil
}

//go:embed prelude.lua
var prelude string

// jobScript returns a script on a job that must exist.
func jobScript(body string) *redis.Script {
	return redis.NewScript(prelude + "if not job.format then return redis.error_reply('NOJOB absent') end\n" + body)
}

// run runs a script that starts with the prelude. Its reply is a list of strings.
func (s *Store) run(ctx context.Context, script *redis.Script, id string, args ...any) ([]string, error) {
	if CheckID(id) != nil {
		return nil, jobError(id, ErrNoSuchJob)
	}
	reply, err := script.Run(ctx, s.redis, s.jobKeys(id), args...).StringSlice()
	if err != nil {
		return nil, jobError(id, explain(err))
	}
	return reply, nil
}

// fields reads a reply that alternates names and values.
func fields(reply []string) map[string]string {
	values := make(map[string]string, len(reply)/2)
	for i := 0; i+1 < len(reply); i += 2 {
		values[reply[i]] = reply[i+1]
	}
	return values
}

// scan stores values in the struct that dst points to, by its redis tags.
func scan[T any](values map[string]string, dst *T) error {
	if err := redis.NewMapStringStringResult(values, nil).Scan(dst); err != nil {
		return fmt.Errorf("%w: %w", ErrDamaged, err)
	}
	return nil
}
