package producer

import (
	"testing"

	"hydraq/core"
	"hydraq/producer/internal/chunker"
	"hydraq/tasks"
)

// Stored jobs resume only while these stay the same, however their options are spelled.
func TestWhichUploadsHaveLargeChunks(t *testing.T) {
	with := func(options core.Options) Request { return Request{Spec: tasks.Spec{Options: options}} }
	for _, test := range []struct {
		request Request
		want    chunker.Sizes
	}{
		{Request{}, chunker.Large},
		{with(core.Options{Engine: core.EngineFast, Rank: 5}), chunker.Large},
		{with(core.Options{Engine: core.EngineTower}), chunker.Small},
		{with(core.Options{Verify: true}), chunker.Small},
		{with(core.Options{VerifyWith: core.EnginePaper}), chunker.Small},
		{Request{Keep: []core.Verdict{core.Trivial}}, chunker.Small},
	} {
		if got := test.request.chunkSizes(); got != test.want {
			t.Errorf("%+v: got %+v", test.request, got)
		}
	}
}
