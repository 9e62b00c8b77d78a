package main

import (
	"fmt"
	"io"
	"math"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"hydraq/core"
	"hydraq/internal/report"
	"hydraq/producer"
	"hydraq/tasks"
)

func newStatusCommand(a *app) *cobra.Command {
	var asJSON, exitStatus bool
	cmd := &cobra.Command{
		Use:   "status JOB",
		Short: "Show how far a job has come",
		Long: `Show a job's state, its counts, its rate and the time left. The states are
submitting, interrupted, queued, running, done, failed and cancelled.`,
		Example: `  hydraq status census
  hydraq status census --json | jq .counts
  hydraq status census --exit-status >/dev/null && echo finished`,
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.withJob(cmd.Context(), args[0], func(client *producer.Client, job *producer.Job) error {
				workers, err := client.Workers(cmd.Context())
				if err != nil {
					return err
				}
				if asJSON {
					err = printJSON(cmd.OutOrStdout(), newStatusJSON(job.Status(), len(workers)))
				} else {
					err = printStatus(cmd.OutOrStdout(), job.Status(), len(workers))
				}
				if code := exitCodeOf(job.Status()); err == nil && exitStatus && code != exitOK {
					return exitWith(code, nil)
				}
				return err
			})
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	cmd.Flags().BoolVar(&exitStatus, "exit-status", false, "exit with 3, 4 or 5 unless the job is done and every word has a verdict")
	return a.takeJob(cmd)
}

// statusJSON is a contract with scripts.
type statusJSON struct {
	ID             string                 `json:"id"`
	State          tasks.State            `json:"state"`
	Priority       tasks.Priority         `json:"priority"`
	Total          int64                  `json:"total"`
	Finished       int64                  `json:"finished"`
	Counts         map[core.Verdict]int64 `json:"counts"`
	Verified       *int64                 `json:"verified,omitempty"`
	Workers        int                    `json:"workers"`
	WordsPerSecond float64                `json:"words_per_second"`
	ETASeconds     *float64               `json:"eta_seconds"`
	CreatedAt      time.Time              `json:"created_at"`
	StartedAt      time.Time              `json:"started_at,omitzero"`
	FinishedAt     time.Time              `json:"finished_at,omitzero"`
	ExpiresAt      time.Time              `json:"expires_at,omitzero"`
	Reason         string                 `json:"reason,omitempty"`
	FailedChunks   int64                  `json:"failed_chunks,omitempty"`
	Failures       []tasks.Failure        `json:"failures,omitempty"`
}

func newStatusJSON(s *tasks.Status, workers int) statusJSON {
	out := statusJSON{
		ID: s.ID, State: s.State, Priority: s.Priority, Total: s.Total, Finished: s.Tally.Total(), Counts: s.Tally.Counts,
		Workers: workers, WordsPerSecond: math.Round(1000*s.WordsPerSecond) / 1000,
		CreatedAt: s.Created, StartedAt: s.Started, FinishedAt: s.Ended, ExpiresAt: s.Expires,
		Reason: s.Reason, FailedChunks: s.FailedChunks, Failures: s.Failures,
	}
	if s.Options.Verify {
		out.Verified = &s.Tally.Verified
	}
	if left, known := s.TimeLeft(); known && (workers > 0 || s.State == tasks.Done) {
		out.ETASeconds = new(math.Ceil(left.Seconds()))
	}
	return out
}

func printStatus(out io.Writer, s *tasks.Status, workers int) error {
	table := newTable(out)
	row := func(name, value string) { fmt.Fprintf(table, "%s\t%s\n", name, value) }
	row("job", s.ID)
	row("state", string(s.State))
	row("priority", string(s.Priority))
	row("progress", progressText(s, workers))
	row("finished", report.Summary(s.Tally, s.Options))
	if workers == 0 && !s.State.Stopped() {
		row("workers", noWorkerNotice)
	} else {
		row("workers", fmt.Sprint(workers))
	}
	for _, moment := range []struct {
		name string
		time time.Time
	}{{"created", s.Created}, {"started", s.Started}, {"ended", s.Ended}, {"expires", s.Expires}} {
		if !moment.time.IsZero() {
			row(moment.name, localTime(moment.time))
		}
	}
	if trouble := troubleOf(s); len(trouble) > 0 {
		fmt.Fprintf(table, "\n%s\n", strings.Join(trouble, "\n"))
	}
	return table.Flush()
}

func newTable(out io.Writer) *tabwriter.Writer { return tabwriter.NewWriter(out, 0, 0, 2, ' ', 0) }

func localTime(t time.Time) string { return t.Local().Format(time.RFC3339) }
