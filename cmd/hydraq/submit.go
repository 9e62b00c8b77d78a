package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"hydraq/internal/corpus"
	"hydraq/producer"
	"hydraq/tasks"
)

type submitCommand struct {
	app     *app
	input   inputFlags
	decide  decideFlags
	request producer.Request
}

func newSubmitCommand(a *app) *cobra.Command {
	c := &submitCommand{app: a}
	cmd := &cobra.Command{
		Use:   "submit [FILE|-]... [-e WORD]...",
		Short: "Enqueue a corpus for the workers, and print the job's ID",
		Long: `Stream words into a job in Redis, and print its ID alone on standard output.
Workers start on it at once. The words are read as by "hydraq check".

Run again with the same --id, input and options, submit carries on where it
stopped, or does nothing. With other input or options it is refused.`,
		Example: `  hydraq collect --wait "$(hydraq submit words.txt)"
  hydraq submit --id census --kind member --retention 168h words.txt.gz
  hydraq gen --count 1000000 | hydraq submit --priority low -`,
		RunE: c.run,
	}
	c.input.register(cmd)
	c.decide.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&c.request.ID, "id", "", "`NAME` of the job, to make or to carry on (default a new one)")
	flags.StringVar((*string)(&c.request.Priority), "priority", string(tasks.Normal), "`PRIORITY` of the job: high, normal or low")
	flags.DurationVar(&c.request.Retention, "retention", 0, "delete the job this `DURATION` after it stops, such as 72h (default never)")
	completeWith(cmd, "priority", tasks.Priorities()...)
	return cmd
}

func (c *submitCommand) run(cmd *cobra.Command, paths []string) error {
	kind, options, err := c.decide.resolve()
	if err != nil {
		return err
	}
	c.request.Options = options
	if err := c.request.Validate(); err != nil {
		return usageError(err)
	}
	if cmd.Flags().Changed("id") && c.request.ID == "" {
		return usageError(errors.New("--id: the name is empty"))
	}
	words, err := c.input.open(cmd, paths, kind, options)
	if err != nil {
		return err
	}
	defer words.Close()
	rdb, err := c.app.connectAndWarn(cmd.Context())
	if err != nil {
		return err
	}
	return c.app.useClient(rdb, func(client *producer.Client) error { return c.submit(cmd, client, words) })
}

func (c *submitCommand) submit(cmd *cobra.Command, client *producer.Client, words *corpus.Reader) error {
	accepted := false
	c.request.Accepted = func(id string) error {
		accepted = true
		if _, err := fmt.Fprintln(cmd.OutOrStdout(), id); err != nil {
			return fmt.Errorf("printing the job's ID: %w", err)
		}
		return nil
	}
	receipt, err := client.Submit(cmd.Context(), c.request, words)
	stderr := cmd.ErrOrStderr()
	if err != nil {
		refused := errors.Is(err, producer.ErrConflict) || errors.Is(err, producer.ErrCancelled) || errors.Is(err, producer.ErrNoSuchJob)
		if accepted && !refused {
			fmt.Fprintf(stderr, "Job %s is interrupted. %s\n", receipt.ID, resumeAdvice(receipt.ID))
		}
		return err
	}
	printNotes(cmd, words.Notes())
	switch receipt.Known {
	case receipt.Words:
		fmt.Fprintf(stderr, "job %s already has these %s\n", receipt.ID, plural(receipt.Words, "word"))
		return nil
	case 0:
		fmt.Fprintf(stderr, "submitted %s\n", plural(receipt.Words, "word"))
	default:
		fmt.Fprintf(stderr, "submitted %s, after the %d that the job had\n", plural(receipt.Words-receipt.Known, "word"), receipt.Known)
	}
	if workers, err := client.Workers(cmd.Context()); err == nil && len(workers) == 0 {
		fmt.Fprintln(stderr, "hydraq:", noWorkerNotice)
	}
	return nil
}
