package report

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"unicode/utf8"

	"hydraq/core"
	"hydraq/internal/printable"
)

// explanationWidth is the most of a word that a row of a trace shows.
const explanationWidth = 64

// Explanation prints the evidence for the result of a word, for a person to read.
func Explanation(out io.Writer, kind core.Kind, word []byte, e *core.Explanation) error {
	w := explanationWriter{tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)}
	w.heading(word, e.Result)
	w.pinches("Pinches of p around a word in H_k:", e.Pinches, false)
	w.steps(kind, e.Steps)
	w.rounds(e.Rounds, e.Result.Value)
	w.trace(e.Trace)
	w.omitted(e.Omitted)
	w.word("Reduced word", e.Reduced)
	w.pinches("Left unpinched:", e.Obstacles, true)
	w.omitted(e.ObstaclesOmitted)
	w.word("Witness", e.Witness)
	if e.Total != "" {
		w.word("Total", "minus the value at 0 of "+e.Total)
	}
	if e.Conclusion != "" {
		fmt.Fprintf(w, "\n%s\n", e.Conclusion)
	}
	return w.Flush()
}

// An explanationWriter holds its lines, and so any error, until Flush.
type explanationWriter struct{ *tabwriter.Writer }

func (w explanationWriter) heading(word []byte, r core.Result) {
	before, after := excerpt(word, r.Column)
	before = printable.AppendWord(nil, before)
	fmt.Fprintf(w, "word\t%s\n", printable.AppendWord(before, after))
	if r.Column > 0 {
		fmt.Fprintf(w, "\t%s^\n", strings.Repeat(" ", utf8.RuneCount(before)))
	}
	for _, row := range [][2]string{{"verdict", string(r.Verdict)}, {"value", r.Value}, {"reason", r.Reason}} {
		if row[1] != "" {
			fmt.Fprintf(w, "%s\t%s\n", row[0], printable.Line(row[1]))
		}
	}
}

func (w explanationWriter) pinches(title string, pinches []core.Pinch, failed bool) {
	if len(pinches) > 0 {
		fmt.Fprintf(w, "\n%s\n", title)
	}
	for _, p := range pinches {
		fmt.Fprintf(w, "  letters %d and %d\t%s", p.From, p.To, shorten(p.Subword))
		switch {
		case !failed:
			fmt.Fprintln(w)
		case p.Value == "":
			fmt.Fprintln(w, "\tis in no H_k t^s")
		default:
			fmt.Fprintf(w, "\tis in H_k t^s for s = %s\n", p.Value)
		}
	}
}

func (w explanationWriter) steps(kind core.Kind, steps []core.Step) {
	title, none := "value", "undefined"
	if kind == core.KindMember {
		title, none = "s, with the prefix in H_k t^s", "none"
	}
	if len(steps) > 0 {
		fmt.Fprintf(w, "\n  position\tletter\t%s\n", title)
	}
	for _, s := range steps {
		fmt.Fprintf(w, "  %d\t%s\t%s\n", s.Position, s.Letter, cmp.Or(s.Value, none))
	}
}

func (w explanationWriter) rounds(rounds []string, total string) {
	if len(rounds) == 0 {
		return
	}
	fmt.Fprint(w, "\n  round\thydra\n")
	for i, hydra := range rounds {
		fmt.Fprintf(w, "  %d\t%s\n", i+1, shorten(hydra))
	}
	if rounds[len(rounds)-1] != "1" {
		fmt.Fprintf(w, "  … the first %d rounds of %s\n", len(rounds), strings.Replace(total, "huge", "a huge number", 1))
	}
}

func (w explanationWriter) trace(calls []core.Call) {
	if len(calls) > 0 {
		fmt.Fprintln(w)
	}
	for _, c := range calls {
		fmt.Fprintf(w, "%s%s: %s\n", strings.Repeat("  ", c.Depth), c.Routine, c.Detail)
	}
}

func (w explanationWriter) omitted(count int) {
	if count > 0 {
		fmt.Fprintf(w, "  … and %d more; see --steps\n", count)
	}
}

func (w explanationWriter) word(title, word string) {
	if word != "" {
		fmt.Fprintf(w, "\n%s: %s\n", title, word)
	}
}

// shorten cuts a word in plain notation between two factors.
func shorten(word string) string {
	if len(word) <= explanationWidth {
		return word
	}
	return word[:strings.LastIndexByte(word[:explanationWidth], ' ')+1] + "…"
}
