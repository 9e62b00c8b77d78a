package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"hydraq/internal/printable"
	"hydraq/producer"
	"hydraq/tasks"
)

type collectCommand struct {
	output outputFlags
	wait   bool
}

func newCollectCommand(a *app) *cobra.Command {
	c := new(collectCommand)
	cmd := &cobra.Command{
		Use:   "collect JOB",
		Short: "Print a job's records, in input order",
		Long: `Print the records of a job, exactly as "hydraq check" would. The job is left as
it is, and can be collected again.

If the job is not done, collect prints the records that there are, and exits
with 4 or 5. With -o FILE those go to FILE.partial, and FILE is not touched.`,
		Example: `  hydraq collect --wait "$(hydraq submit words.txt)"
  hydraq collect census --only trivial --format csv -o trivial.csv`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := c.output.validate(); err != nil {
				return err
			}
			return a.withJob(cmd.Context(), args[0], func(_ *producer.Client, job *producer.Job) error { return c.run(cmd, job) })
		},
	}
	c.output.register(cmd)
	cmd.Flags().BoolVar(&c.wait, "wait", false, "print the records as they come, until the job ends")
	return a.takeJob(cmd)
}

func (c *collectCommand) run(cmd *cobra.Command, job *producer.Job) error {
	out, err := c.output.open(cmd, job.Status().Options)
	if err != nil {
		return err
	}
	defer out.discard()
	bar := newProgress(cmd.ErrOrStderr())
	job.OnProgress = bar.update
	emit := out.Write
	if file, ok := cmd.OutOrStdout().(*os.File); ok && out.file == nil && isTerminalFile(file) {
		emit = bar.around(emit)
	}
	err = job.Collect(cmd.Context(), producer.CollectOptions{Wait: c.wait, Brief: !c.output.needsWords()}, emit)
	bar.clear()
	switch {
	case err != nil:
		return err
	case job.Status().State == tasks.Done:
		return out.finish()
	case out.file != nil:
		name, err := out.file.CommitPartial()
		if err != nil {
			return err
		}
		fmt.Fprintf(cmd.ErrOrStderr(), "hydraq: the records so far are in %s\n", printable.Line(name))
	}
	// Workers may have committed more since the status was read.
	status := *job.Status()
	status.Tally = out.Tally()
	status.Total = max(status.Total, status.Tally.Total())
	return exitAs(&status)
}
