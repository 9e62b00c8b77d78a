package main

import (
	"encoding/json"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"hydraq/core"
	"hydraq/internal/printable"
	"hydraq/internal/report"
)

type explainCommand struct {
	decide decideFlags
	asJSON bool
	steps  int
}

func newExplainCommand() *cobra.Command {
	c := new(explainCommand)
	cmd := &cobra.Command{
		Use:   "explain WORD",
		Short: "Show why one word has its verdict",
		Long: `Decide one word and show the evidence: the pinches of p, the power of t as it
travels through the word and a witness in H_k's generators, the value after each
function, or the rounds of a battle. With --engine paper, show the calls of the
paper's routines.

Positions count letters from 1, with powers written out.`,
		Example: `  hydraq explain '[p, a2^3 t^7]'
  hydraq explain --kind member --json 'a2^3 t^7'
  hydraq explain --kind ackermann --engine paper 'A2^-1 A1^2 A0'`,
		Args: cobra.ExactArgs(1),
		RunE: c.run,
	}
	c.decide.registerOneEngine(cmd)
	cmd.Flags().BoolVar(&c.asJSON, "json", false, "print one JSON object")
	cmd.Flags().IntVar(&c.steps, "steps", 40, "most `LINES` of a trace to show")
	return cmd
}

func (c *explainCommand) run(cmd *cobra.Command, args []string) error {
	kind, options, err := c.decide.resolve()
	if err != nil {
		return err
	}
	if c.steps < 0 {
		return usageError(errors.New("--steps: expected 0 or more"))
	}
	e, err := core.Explain(cmd.Context(), kind, args[0], options, c.steps)
	if err != nil {
		return err
	}
	if c.asJSON {
		err = printExplanationJSON(cmd.OutOrStdout(), kind, args[0], &e)
	} else {
		err = report.Explanation(cmd.OutOrStdout(), kind, []byte(args[0]), &e)
	}
	if err == nil && !e.Result.Verdict.Decided() {
		return exitWith(exitNoVerdict, nil)
	}
	return err
}

func printExplanationJSON(out io.Writer, kind core.Kind, word string, e *core.Explanation) error {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(struct {
		Kind    core.Kind    `json:"kind"`
		Word    string       `json:"word"`
		Verdict core.Verdict `json:"verdict"`
		Value   string       `json:"value,omitempty"`
		Reason  string       `json:"reason,omitempty"`
		Column  int          `json:"column,omitempty"`
		*core.Explanation
	}{kind, string(printable.AppendWord(nil, []byte(word))), e.Result.Verdict, e.Result.Value, e.Result.Reason, e.Result.Column, e})
}
