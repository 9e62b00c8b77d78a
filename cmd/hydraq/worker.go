package main

import (
	"fmt"
	"net"

	"github.com/spf13/cobra"

	"hydraq/worker"
)

func newWorkerCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "worker",
		Short: "Decide the words of submitted jobs, until stopped",
		Long: `Decide the words of every job in the namespace. Start as many workers as you like,
on any machines that reach Redis, and stop or kill them at any time.

On SIGTERM or Ctrl-C a worker finishes or hands back its chunks, and exits
within 10 seconds. If Redis goes away, it waits for it.`,
		Example: `  hydraq worker
  hydraq worker --redis redis://queue.example.org --concurrency 16
  hydraq worker --listen :9090 --log-format json`,
		Args: cobra.NoArgs,
		RunE: a.runWorker,
	}
	cmd.Flags().Int("concurrency", 0, "`NUMBER` of words to decide at once (default all cores)")
	cmd.Flags().String("listen", "", "serve /metrics and /healthz on `ADDR`, such as :9090")
	return cmd
}

func (a *app) runWorker(cmd *cobra.Command, _ []string) error {
	rdb, err := a.connectAndWarn(cmd.Context())
	if err != nil {
		return err
	}
	defer rdb.Close()
	config := worker.Config{Redis: rdb, Namespace: a.settings.Namespace, Concurrency: a.settings.Concurrency, Log: a.log}
	if a.settings.Listen != "" {
		if config.Listener, err = new(net.ListenConfig).Listen(cmd.Context(), "tcp", a.settings.Listen); err != nil {
			return fmt.Errorf("--listen: %w", err)
		}
		defer config.Listener.Close()
	}
	return worker.Run(cmd.Context(), config)
}
