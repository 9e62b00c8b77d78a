package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/rivo/uniseg"
)

func plural[N int | int64](count N, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", count, noun)
}

func printJSON[T any](out io.Writer, value T) error {
	if err := json.NewEncoder(out).Encode(value); err != nil {
		return fmt.Errorf("printing JSON: %w", err)
	}
	return nil
}

func newTable(out io.Writer) *tabwriter.Writer { return tabwriter.NewWriter(out, 0, 0, 2, ' ', 0) }

// printTable prints rows whose last column is a time. If they would not fit 80
// columns it cuts that to the day, and then leaves it out: a name is never cut.
func printTable(out io.Writer, rows [][]string) error {
	const maxWidth = 80
	var text strings.Builder
	for _, timeLength := range []int{len(time.RFC3339), len(time.DateOnly), 0} {
		text.Reset()
		table := newTable(&text)
		for _, row := range rows {
			last := len(row) - 1
			fmt.Fprintln(table, strings.TrimSuffix(strings.Join(row[:last], "\t")+"\t"+row[last][:min(timeLength, len(row[last]))], "\t"))
		}
		_ = table.Flush() // a Builder takes any write
		width := 0
		for line := range strings.SplitSeq(text.String(), "\n") {
			width = max(width, uniseg.StringWidth(line))
		}
		if width <= maxWidth {
			break
		}
	}
	_, err := io.WriteString(out, text.String())
	return err
}

func localTime(t time.Time) string { return t.Local().Format(time.RFC3339) }
