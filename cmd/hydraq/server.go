package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"hydraq/cmd/hydraq/internal/server"
	"hydraq/internal/text/pattern"
	"hydraq/internal/text/printable"
)

type serverCommand struct {
	config            server.Config
	listen, maxMemory string
}

func newServerCommand() *cobra.Command {
	c := new(serverCommand)
	cmd := &cobra.Command{
		Use:   "server",
		Short: "Run a private Redis for the queue, until stopped",
		Long: `Run redis-server or valkey-server from the PATH, with a random password and with
its data in --dir. That needs no root. The file hydraq.yaml in that directory is
then all that any command needs: name it with --config or HYDRAQ_CONFIG.

Only this machine can reach the server, unless --listen opens it to others, with
TLS. SIGTERM or Ctrl-C saves and stops it. Started again, on any machine that has
the directory, it keeps its jobs, and running workers find it.`,
		Example: `  hydraq server
  hydraq server --dir /shared/me/queue --listen :0`,
		Args: cobra.NoArgs,
		// HYDRAQ_CONFIG may name the very file that this command is to write.
		PersistentPreRunE: needsNoSettings,
		RunE:              c.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&c.config.Dir, "dir", "", "`DIR` for the jobs and for hydraq.yaml (default ~/.hydraq)")
	flags.StringVar(&c.listen, "listen", "", "serve other machines on `ADDR`: :0 for every network and a free port, or HOST[:PORT]")
	flags.BoolVar(&c.config.NoTLS, "no-tls", false, "serve other machines without TLS")
	flags.StringVar(&c.maxMemory, "max-memory", "", "`SIZE` that the jobs may take, such as 8G (default half of the machine or cgroup)")
	if err := cmd.MarkFlagDirname("dir"); err != nil {
		panic(err) // the flag is not defined
	}
	return cmd
}

// resolve completes the config from the flags.
func (c *serverCommand) resolve(cmd *cobra.Command) (err error) {
	given := cmd.Flags().Changed
	for _, name := range []string{"config", "redis"} {
		if given(name) {
			return fmt.Errorf("--%s is for the commands that use a server; the server itself takes --dir and --listen", name)
		}
	}
	if given("listen") {
		if c.config.Listen, err = server.ParseAddress(c.listen); err != nil {
			return fmt.Errorf("--listen: %w", err)
		}
	}
	if given("max-memory") {
		if c.config.MaxMemory, err = server.ParseMemory(c.maxMemory); err != nil {
			return fmt.Errorf("--max-memory: %w", err)
		}
	}
	switch home, err := os.UserHomeDir(); {
	case c.config.Dir != "":
	case given("dir"):
		return errors.New("--dir: the name is empty")
	case err != nil:
		return fmt.Errorf("%w, so give --dir", err)
	default:
		c.config.Dir = filepath.Join(home, ".hydraq")
	}
	return nil
}

func (c *serverCommand) run(cmd *cobra.Command, _ []string) error {
	if err := c.resolve(cmd); err != nil {
		return usageError(err)
	}
	c.config.Notice = func(line string) { fmt.Fprintln(cmd.ErrOrStderr(), "hydraq:", printable.Text(line)) }
	c.config.Ready = func(d server.Details) { fmt.Fprint(cmd.ErrOrStderr(), printable.Text(serverGreeting(d))) }
	if err := server.Run(cmd.Context(), c.config); err != nil {
		return err
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "Redis has saved its jobs and stopped.")
	return nil
}

// serverGreeting says where the server is, and what to type next.
func serverGreeting(d server.Details) string {
	reach, where := "for this machine only (--listen :0 opens it to others)", "In another shell"
	if d.Open {
		reach, where = "with TLS", "On any machine that has the file"
		if !d.TLS {
			reach = "WITHOUT TLS"
		}
	}
	setUp := "export HYDRAQ_CONFIG=" + shellQuote(d.ConfigFile)
	if os.Getenv("HYDRAQ_REDIS") != "" {
		setUp += "\n  unset HYDRAQ_REDIS    # it would override the file"
	}
	return fmt.Sprintf(`Serving at %s, %s.
This is %s, with %d MiB for jobs. %s:

  %s
  hydraq worker &
  hydraq collect --wait "$(hydraq submit words.txt)" > verdicts.jsonl

`, d.Addr, reach, d.Program, d.MaxMemory>>20, where, setUp)
}

var plainPath = pattern.Lazy(`^[\w./+-]+$`)

func shellQuote(path string) string {
	if plainPath().MatchString(path) {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
