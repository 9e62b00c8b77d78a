package main

import (
	"bytes"
	"context"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spf13/pflag"

	"hydraq/internal/test/redistest"
)

// Every command and flag is tried, so that a new one is held to this too.
func TestAURLInTheWrongPlaceShowsNoPassword(t *testing.T) {
	server := redistest.Any(t)
	t.Setenv("HYDRAQ_REDIS", server.URL())
	t.Setenv("HYDRAQ_LOG_LEVEL", "debug")
	t.Chdir(t.TempDir())
	password := strings.Repeat("hunter2", 40)
	urls := []string{"redis://:" + password + "@" + server.Addr, "redis://u:hunter2," + password + "@" + server.Addr, server.URL() + "?password=" + password}

	for _, cmd := range newRootCommand(nil, io.Discard, io.Discard).Commands() {
		var operand []string // what the command needs besides the flag
		switch {
		case cmd.Flags().Lookup("word") != nil:
			operand = []string{"-e", "t"}
		case strings.Contains(cmd.Use, "JOB") || strings.Contains(cmd.Use, "WORD"):
			operand = []string{"t"}
		case cmd.Flags().Lookup("listen") != nil:
			operand = []string{"--listen", "127.0.0.1:0"}
		}
		for _, url := range urls {
			wantNoPassword(t, cmd.Name(), url)
			cmd.NonInheritedFlags().VisitAll(func(flag *pflag.Flag) {
				wantNoPassword(t, slices.Concat([]string{cmd.Name()}, operand, []string{"--" + flag.Name + "=" + url})...)
			})
		}
	}
	wantNoPassword(t, "check", "--gen", "--kind "+urls[0])
	newRootCommand(nil, io.Discard, io.Discard).PersistentFlags().VisitAll(func(flag *pflag.Flag) {
		for _, url := range urls {
			wantNoPassword(t, "jobs", "--"+flag.Name+"="+url)
		}
	})
}

func wantNoPassword(t *testing.T, args ...string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond) // for a command that takes the value, and runs on
	defer cancel()
	var output bytes.Buffer
	run(ctx, args, strings.NewReader(""), &output, &output)
	if strings.Contains(output.String(), "hunter") {
		t.Errorf("%.60q prints:\n%.200s", args, &output)
	}
}

func TestTheURLOfRedisKeepsItsPassword(t *testing.T) {
	t.Parallel()
	url := "redis://:hunter2@" + redistest.Real(t, "--requirepass", "hunter2").Addr
	for _, args := range [][]string{{"jobs", "--redis", url}, {"--redis=" + url, "jobs"}} {
		var stderr bytes.Buffer
		if code := run(t.Context(), args, nil, io.Discard, &stderr); code != exitOK {
			t.Errorf("%q: exit code %d: %s", args, code, &stderr)
		}
	}
}
