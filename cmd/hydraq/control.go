package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"hydraq/producer"
	"hydraq/tasks"
)

func newCancelCommand(a *app) *cobra.Command {
	return a.takeJob(&cobra.Command{
		Use:   "cancel JOB",
		Short: "Stop a job for good, and keep the records that it has",
		Long: `Stop a job. Workers drop its chunks within a second or two, and no more records
are stored. Those that it has can still be collected. A job that has ended stays as it is.`,
		Example: "  hydraq cancel census",
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.withClient(cmd.Context(), func(client *producer.Client) error {
				switch state, err := client.Cancel(cmd.Context(), args[0]); {
				case err != nil:
					return err
				case state == tasks.Cancelled:
					fmt.Fprintf(cmd.ErrOrStderr(), "job %s is cancelled\n", args[0])
				default:
					fmt.Fprintf(cmd.ErrOrStderr(), "job %s had ended already, and stays %s\n", args[0], state)
				}
				return nil
			})
		},
	})
}

func newRetryCommand(a *app) *cobra.Command {
	return a.takeJob(&cobra.Command{
		Use:   "retry JOB",
		Short: "Run the failed chunks of a job again",
		Long: `Give the failed chunks of a job new tries. Words that have a record keep it, even
if it is undecided. A cancelled job cannot be retried, and an interrupted one
needs the rest of its words from "hydraq submit --id JOB".`,
		Example: "  hydraq retry census && hydraq wait census",
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.withJob(cmd.Context(), args[0], func(client *producer.Client, job *producer.Job) error {
				switch chunks, err := client.Retry(cmd.Context(), args[0]); {
				case err != nil:
					return err
				case chunks > 0:
					fmt.Fprintf(cmd.ErrOrStderr(), "%s of job %s will run again\n", plural(chunks, "chunk"), args[0])
				case job.Status().State == tasks.Interrupted:
					return exitAs(job.Status())
				default:
					fmt.Fprintf(cmd.ErrOrStderr(), "job %s is %s, and has no failed chunk\n", args[0], job.Status().State)
				}
				return nil
			})
		},
	})
}

func newDeleteCommand(a *app) *cobra.Command {
	return a.takeJob(&cobra.Command{
		Use:     "delete JOB",
		Short:   "Remove a job and its records from Redis",
		Long:    "Remove a job with its words and records. If it is running, it stops.",
		Example: "  hydraq collect census -o census.jsonl && hydraq delete census",
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.withClient(cmd.Context(), func(client *producer.Client) error {
				if err := client.Delete(cmd.Context(), args[0]); err != nil {
					return err
				}
				fmt.Fprintf(cmd.ErrOrStderr(), "job %s is deleted\n", args[0])
				return nil
			})
		},
	})
}
