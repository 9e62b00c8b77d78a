package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"hydraq/internal/report"
	"hydraq/producer"
	"hydraq/tasks"
)

var errTimeout = errors.New("--timeout has passed")

func newWaitCommand(a *app) *cobra.Command {
	var timeout time.Duration
	cmd := &cobra.Command{
		Use:   "wait JOB",
		Short: "Wait for a job to end",
		Long: `Wait until a job is done, failed, cancelled or interrupted, and exit with the
code that says which. Ctrl-C and --timeout leave the job running.`,
		Example: `  hydraq wait census && hydraq collect census -o census.jsonl
  hydraq wait census --timeout 10m`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("timeout") && timeout <= 0 {
				return usageError(errors.New("--timeout: expected a duration above 0, such as 30s or 2h"))
			}
			return a.withJob(cmd.Context(), args[0], func(_ *producer.Client, job *producer.Job) error {
				return wait(cmd, job, timeout)
			})
		},
	}
	cmd.Flags().DurationVar(&timeout, "timeout", 0, "give up after `DURATION`, with exit code 4 (default never)")
	return a.takeJob(cmd)
}

func wait(cmd *cobra.Command, job *producer.Job, timeout time.Duration) error {
	ctx := cmd.Context()
	if timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, timeout, errTimeout)
		defer cancel()
	}
	bar := newProgress(cmd.ErrOrStderr())
	job.OnProgress = bar.update
	err := job.Wait(ctx)
	bar.clear()
	if err != nil && !errors.Is(err, errTimeout) {
		return err
	}
	status := job.Status()
	if status.State == tasks.Done {
		fmt.Fprintln(cmd.ErrOrStderr(), report.Summary(status.Tally, status.Options))
	} else if err != nil {
		bar.noticeIfNoWorker()
	}
	return exitAs(status)
}
