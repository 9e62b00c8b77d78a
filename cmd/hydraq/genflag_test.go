package main

import (
	"strings"
	"testing"

	"hydraq/internal/test/clitest"
)

func TestCheckGenPrintsWhatThePipeDoes(t *testing.T) {
	for _, test := range []struct{ kind, gen, check string }{
		{"member", "--shape all -k 2 --length 6", "--only member"},
		{"member", "--shape all -k 2 --length 6", "--format csv --brief --concurrency 5"},
		{"word", "--count 900 --seed 4-6", "--format table --only trivial"},
		{"word", "--count 3 --seed 1-700 --length 20-300 --format jsonl", "--format tsv"},
		{"word", "--shape all -k 2 --length 4", "--rank 1 --max-letters 3"},
		{"word", "--shape all -k 2 --length 4", "--generators a1=t,a2=a1 --verify"},
		{"ackermann", "--shape climb --length 10-40 --count 50", "--verify"},
		{"psi", "--shape all -k 3 --length 3", ""},
		{"battle", "--shape all -k 3 --length 4", "--format table"},
	} {
		flags, check := test.gen+" --kind "+test.kind, strings.Fields("check "+test.check)
		want := clitest.Runner{}.WithStdin(genOutput(t, flags)).Run(t, append(check, "--kind", test.kind, "-")...)
		got := clitest.Run(t, append(check, "--gen", flags)...)
		if got.Stdout != want.Stdout || got.Code != want.Code || got.Stdout == "" {
			t.Errorf("%+v: exit code %d and %d bytes, want %d and %d\n%s", test, got.Code, len(got.Stdout), want.Code, len(want.Stdout), got.Stderr)
		}
		if counts, _, _ := strings.Cut(got.Stderr, "\n"); !strings.Contains(want.Stderr, counts) || !strings.Contains(counts, " words: ") {
			t.Errorf("%+v: the summary is %q, want %q", test, got.Stderr, want.Stderr)
		}
	}
}

func TestCheckGenRefusesWrongUsage(t *testing.T) {
	for want, args := range map[string][]string{
		"takes no FILE":                       {"--gen", "--count", "5"},
		"cannot go with --word":               {"--gen", "", "-e", "t"},
		"cannot go with --input":              {"--gen", "", "--input", "text"},
		"put --kind member inside its quotes": {"--gen", "--count 5", "--kind", "member"},
		"give no words":                       {"--gen", "--count 0"},
		"--gen: unknown flag: --brief":        {"--gen", "--brief"},
		"limit of 10^15":                      {"--gen", "--shape all --length 40"},
	} {
		got := clitest.Run(t, append([]string{"check"}, args...)...)
		if got.Code != int(exitUsage) || got.Stdout != "" || !strings.Contains(got.Stderr, want) {
			t.Errorf("%q: got %+v, want %q", args, got, want)
		}
	}
}
