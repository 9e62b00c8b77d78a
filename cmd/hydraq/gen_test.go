package main

import (
	"bufio"
	"encoding/json"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"testing"

	"hydraq/core"
	"hydraq/internal/test/clitest"
)

// A genLine is a line of jsonl from gen or from check.
type genLine struct {
	Kind            core.Kind
	Word            string
	Expect, Verdict core.Verdict
}

func genLines(t *testing.T, text string) (lines []genLine) {
	for line := range strings.Lines(text) {
		var parsed genLine
		if err := json.Unmarshal([]byte(line), &parsed); err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		lines = append(lines, parsed)
	}
	return lines
}

func genOutput(t *testing.T, flags string) string {
	return clitest.Runner{}.Output(t, strings.Fields("gen "+flags)...)
}

func TestGenExpectationsAreTheSolversVerdicts(t *testing.T) {
	for kind, shapes := range map[string][]string{
		"word":      {"trivial", "near-miss", "mixed", "hydra", "nested"},
		"member":    {"trivial", "member", "near-miss", "mixed", "hydra"},
		"ackermann": {"climb", "mixed"},
		"psi":       {"climb", "mixed"},
		"battle":    {"random", "hydra"},
	} {
		for _, shape := range shapes {
			for _, size := range []string{"-k 2 --length 14-30", "-k 5 --length 14-400", "-k 100 --length 14-400"} {
				flags := "--format jsonl --count 200 --kind " + kind + " --shape " + shape + " " + size
				expected := 0
				for _, line := range genLines(t, genOutput(t, flags)) {
					result, err := core.Decide(t.Context(), line.Kind, line.Word, core.Options{})
					if err != nil || !result.Verdict.Decided() || line.Expect != "" && result.Verdict != line.Expect {
						t.Fatalf("%s: %+v: got %+v, %v", flags, line, result, err)
					}
					if line.Expect != "" {
						expected++
					}
				}
				if expected < 70 {
					t.Errorf("%s: only %d words have an expectation", flags, expected)
				}
			}
		}
	}
}

func TestGenPipesIntoCheck(t *testing.T) {
	for _, flags := range []string{"--kind word", "--kind member", "--kind ackermann", "--kind psi", "--kind battle"} {
		for _, shape := range []string{" --count 50", " --shape all -k 2 --length 2"} {
			jsonl := genOutput(t, flags+shape+" --format jsonl")
			fromJSONL := clitest.Runner{}.WithStdin(jsonl).Output(t, "check", "-")
			fromText := clitest.Runner{}.WithStdin(genOutput(t, flags+shape)).Output(t, strings.Fields("check - "+flags)...)
			if fromJSONL != fromText {
				t.Errorf("%s%s: the formats give different records", flags, shape)
			}
			if !slices.EqualFunc(genLines(t, jsonl), genLines(t, fromJSONL), func(made, checked genLine) bool {
				return made.Kind == checked.Kind && made.Word == checked.Word && (made.Expect == "" || made.Expect == checked.Verdict)
			}) {
				t.Errorf("%s%s: gen wrote\n%s\nand check\n%s", flags, shape, jsonl, fromJSONL)
			}
		}
	}
}

func TestGenPrints(t *testing.T) {
	for flags, want := range map[string]string{
		"--count 0":                              "",
		"--shape all --kind psi -k 1 --length 2": "1\npsi1\npsi1^-1\npsi1^2\npsi1^-2\n",
		"--shape all --kind battle -k 2 --length 2-3 --count 3":            "a1^2\na1 a2\na2 a1\n",
		"--shape all --length 0 --format jsonl":                            `{"kind":"word","word":"1"}` + "\n",
		"--shape hydra --kind member -k 3 --length 12 --count 1":           "a3^4 a2 t a1 a2^-1 a3^-4\n",
		"--shape member -k 1 --length 8 --count 1 --seed 3 --format jsonl": genOutput(t, "--kind member --shape member -k 1 --length 8 --count 1 --seed 3 --format jsonl"),
		"":           genOutput(t, "--kind word --shape mixed -k 5 --length 100-300 --count 10 --seed 1 --format text"),
		"--length 5": genOutput(t, "--length 5 --shape random"),
	} {
		if got := genOutput(t, flags); got != want {
			t.Errorf("gen %s: got %q, want %q", flags, got, want)
		}
	}
	if genOutput(t, "--seed 2") == genOutput(t, "--seed 3") {
		t.Error("the seed makes no difference")
	}
}

func TestGenRefusesWrongUsage(t *testing.T) {
	for flags, want := range map[string]string{
		"--length 5-0":              `--length: found "5-0"`,
		"--length ten":              `--length: found "ten"`,
		"--length -4":               `--length: found "-4"`,
		"--length 10000001":         "from 0 to 10000000",
		"--count -1":                "--count",
		"--format csv":              "expected text or jsonl",
		"--kind words":              `unknown kind "words"`,
		"--shape all":               "needs --length",
		"--shape nested --kind psi": "kind psi has no shape nested",
		"-k 101":                    "rank 101",
		"words.txt":                 "words.txt",
	} {
		got := clitest.Run(t, strings.Fields("gen "+flags)...)
		if got.Code != int(exitUsage) || got.Stdout != "" || !strings.Contains(got.Stderr, want) {
			t.Errorf("gen %s: got %+v, want %q", flags, got, want)
		}
	}
}

func TestGenStreamsAndEndsQuietlyOnAClosedPipe(t *testing.T) {
	cmd := exec.CommandContext(t.Context(), clitest.Binary(t), "gen", "--count", "1000000000000")
	var stderr strings.Builder
	cmd.Stderr = &stderr
	pipe, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	if _, err := bufio.NewReader(pipe).ReadString('\n'); err != nil {
		t.Error(err)
	}
	if err := pipe.Close(); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Wait(); stderr.Len() > 0 {
		t.Errorf("ended with %v and said %q", err, stderr.String())
	}
}

func TestGenLeavesWholeLinesWhenInterrupted(t *testing.T) {
	process := clitest.Runner{}.Start(t, "gen", "--count", "1000000000000", "--length", "100000", "--format", "jsonl")
	clitest.Eventually(t, "the first words", func() bool { return process.Stdout() != "" })
	process.Signal(syscall.SIGINT)
	result := process.Wait()
	if want := int(exitSignal) + int(syscall.SIGINT); result.Code != want || len(genLines(t, result.Stdout)) == 0 {
		t.Errorf("exit code %d, want %d after some words", result.Code, want)
	}
}
