package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/spf13/cobra"

	"hydraq/internal/printable"
	"hydraq/producer"
	"hydraq/tasks"
)

const noWorkerNotice = `no worker is running; start one with "hydraq worker"`

// withClient connects for the length of use, and gives its error the right exit code.
func (a *app) withClient(ctx context.Context, use func(*producer.Client) error) error {
	rdb, err := a.connect(ctx)
	if err != nil {
		return err
	}
	return a.useClient(rdb, use)
}

// useClient is withClient for a connection that is made already. It closes rdb.
func (a *app) useClient(rdb redis.UniversalClient, use func(*producer.Client) error) error {
	defer rdb.Close()
	client, err := producer.NewClient(rdb, a.settings.Namespace, a.log)
	if err != nil {
		return err
	}
	switch err := use(client); {
	case errors.Is(err, producer.ErrNoSuchJob):
		return exitWith(exitNoSuchJob, fmt.Errorf("%w in namespace %s", err, a.settings.Namespace))
	case errors.Is(err, producer.ErrCancelled):
		return exitWith(exitJobFailed, err)
	case errors.Is(err, producer.ErrConflict):
		return usageError(fmt.Errorf("%w\nChoose another --id, or delete that job first.", err)) //nolint:revive,staticcheck // a message for users
	default:
		return err
	}
}

// withJob is withClient for a command on one job.
func (a *app) withJob(ctx context.Context, id string, use func(*producer.Client, *producer.Job) error) error {
	return a.withClient(ctx, func(client *producer.Client) error {
		job, err := client.Job(ctx, id)
		if err != nil {
			return err
		}
		return use(client, job)
	})
}

// takeJob makes cmd take the ID of a job as its one argument.
func (a *app) takeJob(cmd *cobra.Command) *cobra.Command {
	cmd.Args = func(_ *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf(`expected the ID of one job, but got %d arguments; "hydraq jobs" lists them`, len(args))
		}
		return nil
	}
	cmd.ValidArgsFunction = a.completeJob
	return cmd
}

func (a *app) completeJob(cmd *cobra.Command, args []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var ids []cobra.Completion
	if len(args) == 0 && a.configure(cmd, nil) == nil {
		ctx, cancel := context.WithTimeout(cmd.Context(), time.Second)
		defer cancel()
		_ = a.withClient(ctx, func(client *producer.Client) error { // a shell has no place for errors
			jobs, err := client.Jobs(ctx)
			for i := range jobs {
				ids = append(ids, cobra.CompletionWithDesc(jobs[i].ID, string(jobs[i].State)))
			}
			return err
		})
	}
	return ids, cobra.ShellCompDirectiveNoFileComp
}

// exitCodeOf returns the exit code that tells how a job stands.
func exitCodeOf(status *tasks.Status) exitCode {
	switch {
	case !status.State.Stopped():
		return exitUnfinished
	case status.State != tasks.Done:
		return exitJobFailed
	case status.Tally.Unanswered() > 0:
		return exitNoVerdict
	}
	return exitOK
}

// exitAs ends a command with the exit code of a job, and says why if it is not done.
func exitAs(status *tasks.Status) error {
	switch code := exitCodeOf(status); code {
	case exitOK:
		return nil
	case exitNoVerdict:
		return exitWith(code, nil)
	default:
		headline := fmt.Sprintf("job %s is %s, with %d of %d words finished", status.ID, status.State, status.Tally.Total(), status.Total)
		return exitWith(code, errors.New(strings.Join(append([]string{headline}, troubleOf(status)...), "\n")))
	}
}

// troubleOf returns lines that say what went wrong with a job, and what to do.
func troubleOf(status *tasks.Status) []string {
	var lines []string
	if status.State == tasks.Interrupted {
		if status.Reason != "" {
			lines = append(lines, "The submitter stopped: "+printable.Line(status.Reason))
		}
		lines = append(lines, resumeAdvice(status.ID))
	}
	for _, failure := range status.Failures {
		lines = append(lines, "No verdicts for "+printable.Line(failure.String()))
	}
	if more := status.FailedChunks - int64(len(status.Failures)); more > 0 {
		lines = append(lines, fmt.Sprintf("%s more failed.", plural(more, "chunk")))
	}
	if status.FailedChunks > 0 && status.State != tasks.Cancelled {
		lines = append(lines, fmt.Sprintf(`To run what is missing again: "hydraq retry %s".`, status.ID))
	}
	return lines
}

func resumeAdvice(id string) string {
	return fmt.Sprintf(`To carry on, run the same "hydraq submit" with --id %s.`, id)
}

func plural[N int | int64](count N, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", count, noun)
}

func printJSON[T any](out io.Writer, value T) error {
	if err := json.NewEncoder(out).Encode(value); err != nil {
		return fmt.Errorf("printing JSON: %w", err)
	}
	return nil
}
