package producer

import (
	"testing"

	"hydraq/core"
	"hydraq/tasks"
)

func TestWhichUploadsHaveLargeChunks(t *testing.T) {
	with := func(options core.Options) Request { return Request{Spec: tasks.Spec{Options: options}} }
	for _, test := range []struct {
		request Request
		want    bool
	}{
		{Request{}, true},
		{with(core.Options{Engine: core.EngineFast, Rank: 5}), true},
		{with(core.Options{Engine: core.EngineTower}), false},
		{with(core.Options{Verify: true}), false},
		{with(core.Options{VerifyWith: core.EnginePaper}), false},
		{Request{Keep: []core.Verdict{core.Trivial}}, false},
	} {
		if got := test.request.suitsLargeChunks(); got != test.want {
			t.Errorf("%+v: got %v", test.request, got)
		}
	}
}
