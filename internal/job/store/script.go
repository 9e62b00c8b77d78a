package store

import (
	"context"
	"embed"
	"fmt"
	"strconv"
	"strings"
	"sync"

	"github.com/redis/go-redis/v9"

	"hydraq/internal/job/keyname"
	"hydraq/internal/job/queue"
)

//go:embed lua
var luaFiles embed.FS

// lua returns the code of the named files. Comments are left out, since a
// transaction sends a script's whole text each time.
func lua(names ...string) string {
	var code strings.Builder
	for _, name := range names {
		file, err := luaFiles.ReadFile("lua/" + name + ".lua")
		if err != nil {
			panic(err) // the name is wrong
		}
		for line := range strings.Lines(string(file)) {
			if line = strings.TrimLeft(line, " \n"); !strings.HasPrefix(line, "--") {
				code.WriteString(line)
			}
		}
	}
	return code.String()
}

// A script is put together when it is first run, since a command runs only a few.
type script func() *redis.Script

// scriptOf returns the script of the prelude, and then the code that body returns.
func scriptOf(body func() string) script {
	return sync.OnceValue(func() *redis.Script { return redis.NewScript(lua("prelude") + body() + "return reply") })
}

// jobScript returns a script on a job that must exist, made of the named files.
func jobScript(names ...string) script {
	return scriptOf(func() string {
		return "if not job.format then return redis.error_reply('NOJOB absent') end\n" + lua("spans") + lua(names...)
	})
}

// run runs a script that starts with the prelude.
func (s *Store) run(ctx context.Context, script script, id string, args ...any) (reply, error) {
	if keyname.CheckID(id) != nil {
		return nil, jobError(id, ErrNoSuchJob)
	}
	r, err := script().Run(ctx, s.redis, s.jobKeys(id), args...).StringSlice()
	if err != nil {
		return nil, jobError(id, explain(err))
	}
	return r, nil
}

// A reply is names and values in turn. A name may come several times.
type reply []string

func (r reply) all(name string) (values []string) {
	for i := 0; i+1 < len(r); i += 2 {
		if r[i] == name {
			values = append(values, r[i+1])
		}
	}
	return values
}

// text returns the first value of a name, or "".
func (r reply) text(name string) string {
	for i := 0; i+1 < len(r); i += 2 {
		if r[i] == name {
			return r[i+1]
		}
	}
	return ""
}

func (r reply) has(name string) bool { return r.text(name) != "" }

// number returns a number that the script has itself written, or 0.
func (r reply) number(name string) int64 {
	n, _ := strconv.ParseInt(r.text(name), 10, 64)
	return n
}

// job returns the job that a reply has the format and the token of.
func (r reply) job(id string) Job { return Job{id, int(r.number("format")), r.text("token")} }

// lane returns the lane for the tickets in a reply.
func (r reply) lane() queue.Lane { return queue.LaneOf(r.text("priority"), int(r.number("format"))) }

// scan stores the values of r in the struct that dst points to, by its redis tags.
func scan[T any](r reply, dst *T) error {
	values := make(map[string]string, len(r)/2)
	for i := 0; i+1 < len(r); i += 2 {
		values[r[i]] = r[i+1]
	}
	if err := redis.NewMapStringStringResult(values, nil).Scan(dst); err != nil {
		return fmt.Errorf("%w: %w", ErrDamaged, err)
	}
	return nil
}
