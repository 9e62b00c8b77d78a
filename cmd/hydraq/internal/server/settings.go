package server

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"hydraq/internal/text/pattern"
)

// redisSettings are what differs between one redis.conf and another.
type redisSettings struct {
	bind      []string
	password  string
	maxMemory uint64
	tls       bool
}

// text returns a redis.conf. It has only a digest of the password, since Redis
// prints any line that it dislikes. Paths start from the data directory.
func (s redisSettings) text(port int) string {
	lines := []string{
		"bind " + strings.Join(s.bind, " "),
		fmt.Sprintf("user default on #%x ~* &* +@all", sha256.Sum256([]byte(s.password))),
		fmt.Sprint("maxmemory ", s.maxMemory),
		"maxmemory-policy noeviction",
		"appendonly yes",
		"appendfsync everysec",
		"aof-load-truncated yes", // a kill can cut the last write short
		`save ""`,                // a snapshot would only repeat the append-only file
	}
	if s.tls {
		lines = append(lines, "port 0", fmt.Sprint("tls-port ", port), "tls-auth-clients no",
			"tls-cert-file ../"+certificateName, "tls-key-file ../"+certificateName)
	} else {
		lines = append(lines, fmt.Sprint("port ", port))
	}
	return strings.Join(lines, "\n") + "\n"
}

// memoryLimits each return a bound on this process's memory, or an error if they know none.
var memoryLimits = []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup}

// fittingMemory returns half of the least limit. Redis forks to rewrite its file,
// and may then need its memory twice.
func fittingMemory(limits ...memlimit.Provider) (uint64, error) {
	var known []uint64
	for _, limit := range limits {
		if bytes, err := limit(); err == nil {
			known = append(known, bytes)
		}
	}
	if known == nil {
		return 0, errors.New("cannot tell how much memory this machine has; give --max-memory")
	}
	return slices.Min(known) / 2, nil
}

var sizePattern = pattern.Lazy(`^(\d{1,6})([MGT])(?:I?B)?$`)

// ParseMemory reads a size such as 500M or 8G, in powers of 1,024 as Slurm has them.
func ParseMemory(text string) (uint64, error) {
	const least = 16 << 20 // Redis takes some megabytes with no data at all
	if match := sizePattern().FindStringSubmatch(strings.ToUpper(text)); match != nil {
		count, _ := strconv.ParseUint(match[1], 10, 64) // it is six digits at most
		if bytes := count << (20 + 10*strings.Index("MGT", match[2])); bytes >= least {
			return bytes, nil
		}
	}
	return 0, errors.New("expected a whole number and a unit, such as 500M or 8G, and at least 16M")
}
