package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/spf13/cobra"

	"hydraq/internal/test/clitest"
)

func TestCommandLineMistakes(t *testing.T) {
	t.Parallel()
	mistyped := clitest.WriteFile(t, "hydraq.yaml", "concurency: 2\n")
	tests := []struct {
		args []string
		code exitCode
		want string
	}{
		{[]string{"versio"}, exitUsage, "Did you mean this?\n  version"},
		{[]string{"--nope"}, exitUsage, "unknown flag: --nope"},
		{[]string{"--redis"}, exitUsage, "needs an argument"},
		{[]string{"version", "extra"}, exitUsage, "Run 'hydraq version --help'"},
		{[]string{"help", "nope"}, exitUsage, `no help for "nope"`},
		{[]string{"completion", "nope"}, exitUsage, `unknown command "nope"`},
		{[]string{"--\x1b[2J"}, exitUsage, `--\x1b[2J`},
		{[]string{"-redis=redis://:hunter2@db"}, exitUsage, "redis://…@db"},
		{[]string{"redis://db?master_name=m&password=hunter2"}, exitUsage, "&password=…"},
		{[]string{"check", "--config", mistyped}, exitUsage, `unknown key "concurency"`},
		{[]string{"check", "--config", filepath.Join(t.TempDir(), "absent.yaml")}, exitFailure, "absent.yaml"},
	}
	for _, test := range tests {
		var stdout, stderr bytes.Buffer
		code := run(t.Context(), test.args, strings.NewReader(""), &stdout, &stderr)
		message := stderr.String()
		if code != test.code || stdout.Len() > 0 || !strings.Contains(message, test.want) || strings.Contains(message, "hunter2") {
			t.Errorf("%q: exit %d, stdout %q, stderr %q; want exit %d and %q", test.args, code, &stdout, message, test.code, test.want)
		}
	}
}

func TestHelpVersionAndCompletionNeedNoSettings(t *testing.T) {
	t.Setenv("HYDRAQ_REDIS", "redis://:hunter2@not a URL")
	for args, want := range map[string]string{
		"":                "Exit codes:",
		"--help":          "--redis URL",
		"help version":    "Print the version",
		"--version":       "hydraq version ",
		"version":         "hydraq version ",
		"completion bash": "__start_hydraq",
		"__complete ver":  "version",
	} {
		var stdout bytes.Buffer
		code := run(t.Context(), strings.Fields(args), strings.NewReader(""), &stdout, io.Discard)
		if got := stdout.String(); code != exitOK || !strings.Contains(got, want) || strings.Contains(got, "hunter2") {
			t.Errorf("hydraq %s: exit %d, want 0 and %q in:\n%s", args, code, want, got)
		}
	}
}

func TestErrorsOfARunBecomeExitCodes(t *testing.T) {
	t.Parallel()
	interrupted, cancel := context.WithCancelCause(t.Context())
	cancel(signalError{syscall.SIGINT})
	tests := []struct {
		ctx    context.Context
		err    error
		code   exitCode
		stderr string
	}{
		{t.Context(), errors.New("disk full"), 1, "hydraq: disk full\n"},
		{t.Context(), usageError(errors.New("no input")), 2, "hydraq: no input\nRun 'x --help' for usage.\n"},
		{t.Context(), exitWith(exitNoVerdict, nil), 3, ""},
		{t.Context(), exitWith(exitUnfinished, nil), 4, ""},
		{t.Context(), exitWith(exitJobFailed, errors.New("cancelled")), 5, "hydraq: cancelled\n"},
		{t.Context(), fmt.Errorf("job j: %w", exitWith(exitNoSuchJob, errors.New("not found"))), 6, "hydraq: job j: not found\n"},
		{interrupted, fmt.Errorf("read: %w", context.Canceled), 130, "hydraq: stopped by signal: interrupt\n"},
		{interrupted, errors.New("disk full"), 1, "hydraq: disk full\n"},
	}
	for _, test := range tests {
		cmd := &cobra.Command{Use: "x", RunE: func(*cobra.Command, []string) error { return test.err }}
		markRunFailures(cmd)
		var stderr bytes.Buffer
		if code := reportError(test.ctx, &stderr, cmd, cmd.RunE(cmd, nil)); code != test.code || stderr.String() != test.stderr {
			t.Errorf("%v: exit %d and %q, want %d and %q", test.err, code, &stderr, test.code, test.stderr)
		}
	}
}
