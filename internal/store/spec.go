package store

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"hydraq/core"
	"hydraq/tasks"
)

// storedOptions is the stored form of [core.Options]. It holds defaults as
// values, so that a job keeps its meaning if a release changes them.
type storedOptions struct {
	Rank       int    `json:"rank"`
	Engine     string `json:"engine"`
	Verify     bool   `json:"verify"`
	TimeLimit  int64  `json:"time_limit_ns"`
	MaxLetters int    `json:"max_letters"`
	Generators string `json:"generators"`
	Capitals   string `json:"capitals"`
}

func withDefaults(spec tasks.Spec) tasks.Spec {
	o := &spec.Options
	o.Engine = cmp.Or(o.Engine, core.EngineFast)
	o.TimeLimit = cmp.Or(o.TimeLimit, core.DefaultTimeLimit)
	o.MaxLetters = cmp.Or(o.MaxLetters, core.DefaultMaxLetters)
	spec.Priority = cmp.Or(spec.Priority, tasks.Normal)
	if spec.Retention > 0 {
		spec.Retention = max(spec.Retention.Truncate(time.Millisecond), time.Millisecond)
	}
	return spec
}

func encodeOptions(o core.Options) []byte {
	encoded, _ := json.Marshal(storedOptions{ // strings and integers always encode
		o.Rank, string(o.Engine), o.Verify, int64(o.TimeLimit), o.MaxLetters, o.Generators, o.Capitals,
	})
	return encoded
}

func decodeOptions(encoded string) (core.Options, error) {
	var o storedOptions
	if err := json.Unmarshal([]byte(encoded), &o); err != nil {
		return core.Options{}, fmt.Errorf("%w: options: %w", ErrDamaged, err)
	}
	return core.Options{
		Rank: o.Rank, Engine: core.Engine(o.Engine), Verify: o.Verify, TimeLimit: time.Duration(o.TimeLimit),
		MaxLetters: o.MaxLetters, Generators: o.Generators, Capitals: o.Capitals,
	}, nil
}

// checkSameSpec returns a conflict that names the flags in which asked is not as stored.
func checkSameSpec(stored, asked tasks.Spec) error {
	if stored == asked {
		return nil
	}
	var differing []string
	askedFlags := flagsOf(asked)
	for i, flag := range flagsOf(stored) {
		if flag != askedFlags[i] {
			differing = append(differing, flag)
		}
	}
	return fmt.Errorf("%w: the job has other options: %s", ErrConflict, strings.Join(differing, " "))
}

func flagsOf(spec tasks.Spec) []string {
	o := spec.Options
	return []string{
		fmt.Sprint("--rank=", o.Rank),
		fmt.Sprint("--engine=", string(o.Engine)),
		fmt.Sprint("--verify=", o.Verify),
		fmt.Sprint("--time-limit=", o.TimeLimit),
		fmt.Sprint("--max-letters=", o.MaxLetters),
		fmt.Sprintf("--generators=%q", o.Generators),
		fmt.Sprintf("--capitals=%q", o.Capitals),
		fmt.Sprint("--priority=", string(spec.Priority)),
		fmt.Sprint("--retention=", spec.Retention),
	}
}
