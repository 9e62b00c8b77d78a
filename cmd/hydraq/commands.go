package main

import "github.com/spf13/cobra"

// commands lists the subcommands.
func commands(a *app) []*cobra.Command {
	return []*cobra.Command{
		newCheckCommand(a),
		newVersionCommand(),
	}
}
