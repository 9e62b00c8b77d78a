package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log/slog"
	"strings"

	"github.com/redis/go-redis/v9"
	"github.com/spf13/cobra"

	"hydraq/config"
	"hydraq/internal/text/pattern"
	"hydraq/internal/text/secret"
)

// An app is what the commands share. Its fields are set once the flags are
// parsed, so read them in RunE and not while building a command.
type app struct {
	settings config.Settings
	log      *slog.Logger
}

// run carries out one command line. Commands use the streams that cobra hands
// them (cmd.InOrStdin, cmd.OutOrStdout, cmd.ErrOrStderr), never those of os.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) exitCode {
	root := newRootCommand(stdin, stdout, stderr)
	root.SetArgs(maskStrayURLs(args))
	ctx = untilOrphaned(ctx, root.PersistentFlags())
	cmd, err := root.ExecuteContextC(ctx)
	if err != nil {
		return reportError(ctx, stderr, cmd, err)
	}
	return exitOK
}

var redisScheme = pattern.Lazy(`(?i)(rediss?|unix)://`)

// maskStrayURLs takes the password out of each Redis URL that is not given to
// --redis. Such a URL is a mistake, and whatever reads it may split or cut it
// past recognition before it complains.
func maskStrayURLs(args []string) []string {
	masked := append([]string{}, args...) // given nil, cobra would read os.Args
	for i, arg := range args {
		if forRedis := strings.HasPrefix(arg, "--redis=") || i > 0 && args[i-1] == "--redis"; !forRedis && redisScheme().MatchString(arg) {
			masked[i] = secret.MaskValue(arg)
		}
	}
	return masked
}

func newRootCommand(stdin io.Reader, stdout, stderr io.Writer) *cobra.Command {
	a := new(app)
	root := &cobra.Command{
		Use:   "hydraq",
		Short: "Decide the word problem of the hydra groups",
		Long: `hydraq decides whether words are trivial in the hydra group Γ_k, or lie in its
subgroup H_k: here with "check", or on any number of workers through Redis.

` + exitCodeHelp,
		Example: `  hydraq check -e '[p, a2 t]'
  hydraq check words.txt
  hydraq worker &
  hydraq collect --wait "$(hydraq submit words.txt)"`,
		Version:           version(),
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: a.configure,
	}
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	config.AddFlags(root.PersistentFlags())
	root.AddCommand(commands(a)...)
	addBuiltinCommands(root)
	markRunFailures(root)
	return root
}

// addBuiltinCommands adds cobra's help and completion commands, which left to
// themselves would answer a mistyped argument with exit code 0.
func addBuiltinCommands(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.PersistentPreRunE = needsNoSettings
			cmd.Args = func(_ *cobra.Command, args []string) error {
				if _, _, err := root.Find(args); err != nil {
					return fmt.Errorf("no help for %q", strings.Join(args, " "))
				}
				return nil
			}
		case "completion":
			cmd.PersistentPreRunE = needsNoSettings
			cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
		}
	}
}

// needsNoSettings keeps a command working while the config file is broken.
func needsNoSettings(*cobra.Command, []string) error { return nil }

// configure loads the settings for cmd. It does not touch Redis.
func (a *app) configure(cmd *cobra.Command, _ []string) error {
	if cmd.Name() == cobra.ShellCompRequestCmd {
		return nil
	}
	return a.loadSettings(cmd.Context(), cmd)
}

// loadSettings may wait for the config file, but no longer than ctx lasts.
func (a *app) loadSettings(ctx context.Context, cmd *cobra.Command) error {
	settings, err := config.Await(ctx, cmd.Flags(), cmd.ErrOrStderr())
	if _, unreadable := errors.AsType[*fs.PathError](err); unreadable || err != nil && ctx.Err() != nil {
		return exitWith(exitFailure, err)
	}
	if err != nil {
		return usageError(err)
	}
	a.settings, a.log = settings, settings.Logger(cmd.ErrOrStderr())
	return nil
}

// connect returns a client of a Redis server that answers and is fit for use.
// The caller closes it.
func (a *app) connect(ctx context.Context) (redis.UniversalClient, error) {
	return a.settings.Connect(ctx, a.log)
}

// connectAndWarn is connect for submit and worker, which entrust work to Redis:
// it also warns if the server could lose that work.
func (a *app) connectAndWarn(ctx context.Context) (redis.UniversalClient, error) {
	client, err := a.connect(ctx)
	if err == nil {
		config.WarnOfDataLoss(ctx, client, a.log)
	}
	return client, err
}
