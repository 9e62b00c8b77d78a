package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"hydraq/internal/printable"
	"hydraq/internal/view"
	"hydraq/producer"
	"hydraq/tasks"
)

func newJobsCommand(a *app) *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "jobs",
		Short: "List the jobs, oldest first",
		Example: `  hydraq jobs
  hydraq jobs --json | jq -r '.[] | select(.state == "done") | .id'`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return a.withClient(cmd.Context(), func(client *producer.Client) error {
				workers, err := client.Workers(cmd.Context())
				if err != nil {
					return err
				}
				jobs, err := client.Jobs(cmd.Context())
				switch {
				case err != nil && len(jobs) == 0:
					return err
				case asJSON:
					return errors.Join(printJSON(cmd.OutOrStdout(), view.NewStatuses(jobs, len(workers))), err)
				case len(jobs) == 0:
					fmt.Fprintf(cmd.ErrOrStderr(), "no jobs in namespace %s\n", a.settings.Namespace)
					return nil
				}
				return errors.Join(printJobs(cmd.OutOrStdout(), jobs), err)
			})
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, `print a JSON array of what "status --json" prints`)
	return cmd
}

func printJobs(out io.Writer, jobs []tasks.Status) error {
	table := newTable(out)
	fmt.Fprintln(table, "JOB\tSTATE\tPRIORITY\tFINISHED\tTOTAL\tCREATED")
	for i := range jobs {
		s := &jobs[i]
		total := fmt.Sprint(s.Total)
		if s.Estimated {
			total = "~" + total
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%d\t%s\t%s\n", s.ID, s.State, s.Priority, s.Tally.Total(), total, localTime(s.Created))
	}
	return table.Flush()
}

func newWorkersCommand(a *app) *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "workers",
		Short: "List the live workers",
		Long: `List the workers of the namespace, with the chunks that each has in hand and
the words that it has finished. One that was killed is listed for 10 more seconds.`,
		Example: `  hydraq workers
  hydraq workers --json | jq 'map(.concurrency) | add'`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return a.withClient(cmd.Context(), func(client *producer.Client) error {
				workers, err := client.Workers(cmd.Context())
				switch {
				case err != nil:
					return err
				case asJSON:
					return printJSON(cmd.OutOrStdout(), workers)
				case len(workers) == 0:
					fmt.Fprintln(cmd.ErrOrStderr(), noWorkerNotice)
					return nil
				}
				return printWorkers(cmd.OutOrStdout(), workers)
			})
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print a JSON array")
	return cmd
}

func printWorkers(out io.Writer, workers []tasks.WorkerInfo) error {
	table := newTable(out)
	fmt.Fprintln(table, "WORKER\tHOST\tPID\tBUSY\tCHUNKS\tWORDS\tSTARTED")
	for _, w := range workers {
		fmt.Fprintf(table, "%s\t%s\t%d\t%d/%d\t%d\t%d\t%s\n",
			printable.Line(w.ID), printable.Line(w.Host), w.PID, w.Busy, w.Concurrency, w.Chunks, w.Words, localTime(w.Started))
	}
	return table.Flush()
}
