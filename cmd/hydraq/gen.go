package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"hydraq/core"
	"hydraq/internal/gen"
)

type genCommand struct {
	config gen.Config
	length string
	count  int64
	format string
}

func newGenCommand() *cobra.Command {
	c := new(genCommand)
	cmd := &cobra.Command{
		Use:   "gen",
		Short: "Write words with known answers",
		Long: `Write a corpus, one word a line. The same flags always give the same words.

Shapes, and the kinds that have them:
  random     freely reduced, otherwise uniform                all kinds
  trivial    equal to 1, disguised by relations               word, member
  member     in H_k, disguised by relations                   member
  climb      climbs to a vast value and comes back to 0       ackermann, psi
  near-miss  a small change that keeps every exponent sum     all but battle
  mixed      half near misses, half the words they miss       all but battle
  hydra      the paper's word of that length, short but hard  word, member, battle
  nested     trivial, with deeply nested p's                  word
  all        every freely reduced word up to --length         all kinds

With --format jsonl each line has the word's kind, and "expect" where the way it
was built fixes its verdict. Plain text has neither, so give check the same --kind.`,
		Example: `  hydraq gen --count 1000000 | hydraq submit -
  hydraq gen --shape member -k 3 --length 40 --format jsonl
  hydraq gen --shape all -k 3 --length 5 | hydraq check --verify --brief -
  hydraq gen --kind psi --shape climb --length 20-50 --seed 7`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              c.run,
	}
	flags := cmd.Flags()
	flags.StringVar((*string)(&c.config.Kind), "kind", "", "`KIND` of word: word, member, ackermann, psi or battle (default word, or member for that shape)")
	flags.StringVar((*string)(&c.config.Shape), "shape", "", "`SHAPE` of the words (default mixed, or random where there is none)")
	flags.IntVarP(&c.config.Rank, "rank", "k", 5, "`K`, the highest index of a letter")
	flags.StringVar(&c.length, "length", "100-300", "letters in a word, as `N` or MIN-MAX")
	flags.Int64Var(&c.count, "count", 10, "`NUMBER` of words; --shape all lists every one unless this is given")
	flags.Uint64Var(&c.config.Seed, "seed", 1, "`SEED` of the random choices")
	flags.StringVar(&c.format, "format", "text", "`FORMAT` of the output: text or jsonl")
	completeWith(cmd, "kind", core.KindWord, core.KindMember, core.KindAckermann, core.KindPsi, core.KindBattle)
	completeWith(cmd, "shape", gen.Shapes()...)
	completeWith(cmd, "format", "text", "jsonl")
	return cmd
}

func (c *genCommand) run(cmd *cobra.Command, _ []string) error {
	if c.config.Shape == gen.All {
		if !cmd.Flags().Changed("length") {
			return usageError(errors.New("--shape all needs --length: the number of words is exponential in it"))
		}
		if !cmd.Flags().Changed("count") {
			c.count = math.MaxInt64
		}
	}
	words, err := c.generator()
	if err != nil {
		return usageError(err)
	}
	return c.write(cmd.Context(), cmd.OutOrStdout(), words)
}

// generator checks the flags and fills in the defaults that depend on others.
func (c *genCommand) generator() (_ *gen.Generator, err error) {
	if c.format != "text" && c.format != "jsonl" {
		return nil, fmt.Errorf("--format: found %.40q, expected text or jsonl", c.format)
	}
	if c.count < 0 {
		return nil, errors.New("--count: expected a number that is not negative")
	}
	if c.config.Length, c.config.MaxLength, err = parseGenLength(c.length); err != nil {
		return nil, err
	}
	if c.config.Kind == "" {
		c.config.Kind = core.KindWord
		if c.config.Shape == gen.Member {
			c.config.Kind = core.KindMember
		}
	}
	if c.config.Shape == "" {
		c.config.Shape = gen.Mixed
		if words, err := gen.New(c.config); err == nil {
			return words, nil
		}
		c.config.Shape = gen.Random
	}
	return gen.New(c.config)
}

// parseGenLength reads MIN-MAX, or N as N and 0.
func parseGenLength(text string) (length, maxLength int, err error) {
	first, second, isRange := strings.Cut(text, "-")
	length, err = strconv.Atoi(first)
	if err == nil && isRange {
		maxLength, err = strconv.Atoi(second)
	}
	if err != nil || isRange && maxLength < length {
		return 0, 0, fmt.Errorf("--length: found %.40q, expected a number such as 200 or a rising range such as 100-300", text)
	}
	return length, maxLength, nil
}

// write streams the words. If the reader of a pipe goes away, the process ends
// quietly by SIGPIPE.
func (c *genCommand) write(ctx context.Context, to io.Writer, words *gen.Generator) error {
	out := bufio.NewWriterSize(to, 64<<10)
	var line []byte
	for n := int64(0); n < c.count && ctx.Err() == nil; n++ {
		sample, more := words.Next()
		if !more {
			break
		}
		line = c.appendLine(line[:0], words, sample)
		if _, err := out.Write(line); err != nil {
			break // Flush returns it again
		}
	}
	// After a signal too, since half a line would read as another word.
	if err := out.Flush(); err != nil {
		return fmt.Errorf("write the words: %w", err)
	}
	return ctx.Err()
}

// appendLine needs no escapes for JSON: kinds, words and verdicts are plain ASCII.
func (c *genCommand) appendLine(line []byte, words *gen.Generator, sample gen.Sample) []byte {
	if c.format == "text" {
		return append(words.Alphabet().Append(line, sample.Word), '\n')
	}
	line = append(append(append(line, `{"kind":"`...), c.config.Kind...), `","word":"`...)
	line = words.Alphabet().Append(line, sample.Word)
	if sample.Expect != "" {
		line = append(append(line, `","expect":"`...), sample.Expect...)
	}
	return append(line, "\"}\n"...)
}
