package store

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"hydraq/core"
	"hydraq/internal/job/optionset"
	"hydraq/internal/job/released"
	"hydraq/tasks"
)

// A Source is where the words of a job are. Its values are stored.
type Source string

// The sources.
const (
	Uploaded  Source = ""
	InPlace   Source = "files"
	Generated Source = "generated"
)

// firstGrain is the units in a span until the job's pace is known: milliseconds of usual words.
var firstGrain = map[Source]int{InPlace: 256 << 10, Generated: 1024}

// A Spec is all that a job is given besides its parts. It never changes.
type Spec struct {
	tasks.Spec
	Source Source
	Keep   []core.Verdict // if not empty, the only answers whose records are stored
	// LargeChunks notes how the submitter that makes the job cuts its words. Later ones must do the same.
	LargeChunks bool
}

// withDefaults writes the defaults out, so that a job keeps its meaning if a release changes them.
func (s Spec) withDefaults() Spec {
	s.Options = optionset.WithDefaults(s.Options)
	s.Priority = cmp.Or(s.Priority, tasks.Normal)
	if s.Retention > 0 {
		s.Retention = max(s.Retention.Truncate(time.Millisecond), time.Millisecond)
	}
	s.Keep = slices.Compact(slices.Sorted(slices.Values(s.Keep)))
	return s
}

// format returns the earliest format that can hold s.
func (s Spec) format() int {
	isNew := func(verdict core.Verdict) bool { return !released.UnderstandsVerdict(verdict) }
	if released.UnderstandsOptions(optionset.Encode(s.Options)) && !slices.ContainsFunc(s.Keep, isNew) {
		return releasedFormat
	}
	return Format
}

// checkKnown returns an error if a stored spec has a value that this hydraq does not know.
func (s Spec) checkKnown() error {
	if !slices.Contains([]Source{Uploaded, InPlace, Generated}, s.Source) {
		return fmt.Errorf("the source %.40q", s.Source)
	}
	for _, verdict := range s.Keep {
		if !slices.Contains(core.Verdicts(), verdict) {
			return fmt.Errorf("the verdict %.40q", verdict)
		}
	}
	return s.Options.Validate()
}

// fields returns the names and values under which the head holds s.
func (s Spec) fields() []any {
	fields := []any{"options", optionset.Encode(s.Options), "priority", string(s.Priority), "retention", s.Retention.Milliseconds()}
	if s.Source != Uploaded {
		fields = append(fields, "source", string(s.Source), "grain", firstGrain[s.Source])
	}
	if len(s.Keep) > 0 {
		fields = append(fields, "keep", encodeKeep(s.Keep))
	}
	if s.LargeChunks {
		fields = append(fields, "large_chunks", "1")
	}
	return fields
}

func decodeOptions(encoded string) (core.Options, error) {
	options, err := optionset.Decode(encoded)
	if err != nil {
		return core.Options{}, fmt.Errorf("%w, or a job from a later hydraq: options: %w", ErrDamaged, err)
	}
	return options, nil
}

func encodeKeep(verdicts []core.Verdict) string {
	names := make([]string, len(verdicts))
	for i, verdict := range verdicts {
		names[i] = string(verdict)
	}
	return strings.Join(names, ",")
}

func decodeKeep(encoded string) (verdicts []core.Verdict) {
	for name := range strings.FieldsFuncSeq(encoded, func(r rune) bool { return r == ',' }) {
		verdicts = append(verdicts, core.Verdict(name))
	}
	return verdicts
}

// checkSame returns a conflict that names the flags in which asked is not as s.
func (s Spec) checkSame(asked Spec) error {
	var differing []string
	askedFlags := asked.flags()
	for i, flag := range s.flags() {
		if flag != askedFlags[i] {
			differing = append(differing, flag)
		}
	}
	if len(differing) == 0 {
		return nil
	}
	return fmt.Errorf("%w: the job has other options: %s", ErrConflict, strings.Join(differing, " "))
}

func (s Spec) flags() []string {
	return append(optionset.Flags(s.Options),
		fmt.Sprint("--priority=", string(s.Priority)),
		fmt.Sprint("--retention=", s.Retention),
		fmt.Sprintf("--keep=%q", encodeKeep(s.Keep)),
		map[Source]string{Uploaded: "(its words were uploaded)", InPlace: "--in-place", Generated: "--gen"}[s.Source],
	)
}
