package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"hydraq/core"
)

// decideFlags say what is asked of words, and how they are read and decided.
type decideFlags struct {
	kind    string
	options core.Options
}

// register defines the flags of check and submit.
func (f *decideFlags) register(cmd *cobra.Command) {
	f.registerOneEngine(cmd)
	cmd.Flags().BoolVar(&f.options.Verify, "verify", false, "run both engines and compare their answers")
}

// registerOneEngine defines all the flags but --verify.
func (f *decideFlags) registerOneEngine(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.kind, "kind", string(core.KindWord), "`QUESTION` to ask: word, member, ackermann, psi or battle")
	flags.IntVarP(&f.options.Rank, "rank", "k", 0, "`K` of the group; a letter above it is an error (default any)")
	flags.StringVar((*string)(&f.options.Engine), "engine", string(core.EngineFast), "`ENGINE` that decides: fast or paper")
	flags.DurationVar(&f.options.TimeLimit, "time-limit", core.DefaultTimeLimit, "`DURATION` after which a word is undecided")
	flags.IntVar(&f.options.MaxLetters, "max-letters", core.DefaultMaxLetters, "most `LETTERS` in a word, with its powers written out")
	flags.StringVar(&f.options.Generators, "generators", "", "`LIST` such as a1,a2,t that orders G.1, f1, x0 and Tietze lists, or x=a1,y=t that renames")
	flags.StringVar(&f.options.Capitals, "capitals", "", "`MEANING` of A1 and T in a group word: inverse or same")
	completeWith(cmd, "kind", core.KindWord, core.KindMember, core.KindAckermann, core.KindPsi, core.KindBattle)
	completeWith(cmd, "engine", core.EngineFast, core.EnginePaper)
	completeWith(cmd, "capitals", "inverse", "same")
}

// resolve returns what the parsed flags say, or a usage error.
func (f *decideFlags) resolve() (core.Kind, core.Options, error) {
	kind, err := core.ParseKind(f.kind)
	switch {
	case err != nil:
		err = fmt.Errorf("--kind: %w", err)
	// To core, 0 means the default; a user who types it means something else.
	case f.options.TimeLimit <= 0:
		err = errors.New("--time-limit: expected a duration above 0, such as 10s or 2h")
	case f.options.MaxLetters <= 0:
		err = errors.New("--max-letters: expected a number above 0")
	default:
		err = f.options.Validate()
	}
	if err != nil {
		return "", core.Options{}, usageError(err)
	}
	return kind, f.options, nil
}
