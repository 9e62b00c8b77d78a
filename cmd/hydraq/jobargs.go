package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"hydraq/producer"
)

// takeJob makes cmd take the ID of a job as its one argument.
func (a *app) takeJob(cmd *cobra.Command) *cobra.Command {
	cmd.Args = func(_ *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf(`expected the ID of one job, but got %d arguments; "hydraq jobs" lists them`, len(args))
		}
		return nil
	}
	cmd.ValidArgsFunction = func(cmd *cobra.Command, args []string, prefix string) ([]cobra.Completion, cobra.ShellCompDirective) {
		if len(args) > 0 {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		return a.completeJob(cmd, args, prefix)
	}
	return cmd
}

// takeJobs makes cmd take the IDs of one job or more.
func (a *app) takeJobs(cmd *cobra.Command) *cobra.Command {
	cmd.Args = func(_ *cobra.Command, args []string) error {
		if len(args) == 0 {
			return errors.New(`expected the ID of a job; "hydraq jobs" lists them`)
		}
		return nil
	}
	cmd.ValidArgsFunction = a.completeJob
	return cmd
}

func (a *app) completeJob(cmd *cobra.Command, args []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var ids []cobra.Completion
	if a.configure(cmd, nil) == nil {
		ctx, cancel := context.WithTimeout(cmd.Context(), time.Second)
		defer cancel()
		_ = a.withClient(ctx, func(client *producer.Client) error { // a shell has no place for errors
			jobs, err := client.Jobs(ctx)
			for i := range jobs {
				if !slices.Contains(args, jobs[i].ID) {
					ids = append(ids, cobra.CompletionWithDesc(jobs[i].ID, string(jobs[i].State)))
				}
			}
			return err
		})
	}
	return ids, cobra.ShellCompDirectiveNoFileComp
}
