//go:build linux

package bench

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"text/tabwriter"

	"hydraq/internal/test/clitest"
)

// figures is the table that ends a run.
var figures []string

func TestMain(m *testing.M) {
	code := clitest.Main(m)
	if len(figures) > 0 {
		table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
		fmt.Fprintf(table, "\nFIGURE\tMEASURED\tGOAL\t\tFROM\n%s\n", strings.Join(figures, "\n"))
		if table.Flush() != nil {
			code = 1
		}
	}
	os.Exit(code)
}

// A goal is shown beside a figure. Missing it fails nothing: timings vary.
type goal struct {
	text  string
	holds func(float64) bool
}

func atMost(limit float64) goal {
	return goal{fmt.Sprintf("≤ %g", limit), func(x float64) bool { return x <= limit }}
}

func atLeast(limit float64) goal {
	return goal{fmt.Sprintf("≥ %g", limit), func(x float64) bool { return x >= limit }}
}

var noGoal = goal{"", func(float64) bool { return true }}

// report adds a row to the table. from gives the measurements behind the ratio.
func report(b *testing.B, figure string, ratio float64, g goal, from string) {
	verdict := ""
	if !g.holds(ratio) {
		verdict = "SHORT"
	}
	figures = append(figures, fmt.Sprintf("%s\t%.2f\t%s\t%s\t%s", figure, ratio, g.text, verdict, from))
	b.ReportMetric(0, "ns/op") // a whole experiment is no operation
	b.ReportMetric(ratio, strings.Join(strings.Fields(figure), "-"))
}

// medians takes each measurement in turn, several times over, so that all of
// them meet the same changes in the machine's load.
func medians(rounds int, measurements ...func() float64) []float64 {
	samples := make([][]float64, len(measurements))
	for range rounds {
		for i, measure := range measurements {
			samples[i] = append(samples[i], measure())
		}
	}
	result := make([]float64, len(samples))
	for i, s := range samples {
		slices.Sort(s)
		result[i] = s[len(s)/2]
	}
	return result
}
