//go:build linux

package bench

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"hydraq/internal/test/clitest"
)

// cpuOf and wallOf return a measurement of a command that is made anew each time.
func cpuOf(b *testing.B, args ...string) func() float64 {
	return func() float64 { return run(b, hydraq(b, args...)).cpu }
}

func wallOf(b *testing.B, cores []string, args ...string) func() float64 {
	return func() float64 {
		return run(b, exec.Command("taskset", append([]string{"-c", strings.Join(cores, ","), clitest.Binary(b)}, args...)...)).wall
	}
}

func BenchmarkCheckAgainstWc(b *testing.B) {
	twoCores(b)
	compare := func(b *testing.B, name string, limit float64, rounds, count int, file string, flags ...string) {
		cpu := medians(rounds,
			cpuOf(b, append([]string{"check", "--brief", "--concurrency", "1", file}, flags...)...),
			func() float64 {
				wc := exec.Command(clitest.NeedTool(b, "wc"), "-w", file)
				wc.Env = []string{"LC_ALL=C"}
				return run(b, wc).cpu
			})
		report(b, "CPU time of check, as a multiple of that of wc -w: "+name, cpu[0]/cpu[1], atMost(limit), microseconds(cpu[0], cpu[1], count))
	}
	b.Run("usual", func(b *testing.B) { compare(b, "usual words", 0.7, 5, usualWords, usualCorpus(b)) })
	for _, notation := range []struct {
		name, printers string
		replace        []string
	}{
		{"gap", "GAP and Sage print", []string{" ", "*"}},
		{"sympy", "SymPy prints", []string{" ", "*", "^", "**"}},
		{"magma", "Magma prints", []string{" ", " * "}},
	} {
		b.Run(notation.name, func(b *testing.B) {
			compare(b, "other words, as "+notation.printers+" them", 0.7, 5, otherWords, otherCorpus(b, notation.replace...))
		})
	}
	b.Run("rich", func(b *testing.B) {
		file, count := richCorpus(b)
		compare(b, "rich words", 1.4, 5, count, file)
	})
	b.Run("short", func(b *testing.B) {
		compare(b, "short words", 2.8, 11, allShortWords, allShortCorpus(b), "--kind", "member")
	})
}

const otherWords, allShortWords = 150_000, 1_098_057

// otherCorpus returns a file of words of another shape and rank than the usual, with some replacements.
func otherCorpus(b *testing.B, oldAndNew ...string) string {
	path := corpus(b, otherWords, "-k", "12", "--length", "30-600", "--seed", "7")
	text, err := os.ReadFile(path)
	must(b, err)
	must(b, os.WriteFile(path, []byte(strings.NewReplacer(oldAndNew...).Replace(string(text))), 0o600))
	return path
}

func allShortCorpus(b *testing.B) string {
	return corpus(b, allShortWords, "--kind", "member", "--shape", "all", "-k", "3", "--length", "7")
}

// richCorpus repeats the words of the test vectors, which have many p's and powers.
func richCorpus(b *testing.B) (file string, count int) {
	const copies = 400
	vectors, err := os.ReadFile("../../../testdata/vectors/word.tsv")
	if err != nil {
		b.Fatal(err)
	}
	var words strings.Builder
	for row := range strings.Lines(string(vectors)) {
		words.WriteString(row[strings.LastIndexByte(row, '\t')+1:])
		count += copies
	}
	return clitest.WriteFile(b, "rich.txt", strings.Repeat(words.String(), copies)), count
}

func BenchmarkCheckLongWords(b *testing.B) {
	twoCores(b)
	commutators := func(b *testing.B, count, length int) string {
		return clitest.WriteFile(b, "words.txt", strings.Repeat(fmt.Sprintf("[p, (a5 t)^%d]\n", length/4), count))
	}
	shaped := func(shape string) func(*testing.B, int, int) string {
		return func(b *testing.B, count, length int) string {
			return corpus(b, count, "--shape", shape, "--length", strconv.Itoa(length))
		}
	}
	for _, words := range []struct {
		name, kind string
		write      func(b *testing.B, count, length int) string
	}{{"commutators", "word", commutators}, {"hydra", "word", shaped("hydra")}, {"members", "member", shaped("member")}} {
		b.Run(words.name, func(b *testing.B) {
			check := func(count, length int) func() float64 {
				return cpuOf(b, "check", "--kind", words.kind, words.write(b, count, length))
			}
			cpu := medians(7, check(50, 500_000), check(500, 50_000))
			report(b, "CPU time a letter in words of 500,000 letters, as a multiple of that in words of 50,000: "+words.name, cpu[0]/cpu[1], atMost(1.15), pair(cpu[0], cpu[1], "s for 25 million letters"))
		})
	}
}

func BenchmarkCheckGen(b *testing.B) {
	twoCores(b)
	const flags, count = "--kind member --shape all -k 3 --length 8", 7_686_401
	pipe := exec.Command("sh", "-c", `"$0" gen `+flags+` | "$0" check --kind member --only member -`, clitest.Binary(b))
	piped, made := run(b, pipe).cpu, cpuOf(b, "check", "--only", "member", "--gen", flags)()
	report(b, "CPU time of gen piped to check, as a multiple of that of check --gen", piped/made, atLeast(5), microseconds(piped, made, count))
}

// worstShape is the trivial word on which the solver is quadratic.
func worstShape(n int) string {
	return fmt.Sprintf("(p a3)^%[1]d t a2 a1^2 a2^-1 (a3^-1 p^-1)^%[1]d (a3^%[1]d t a2 a1^2 a2^-1 a3^-%[1]d)^-1", n)
}

// slowAfterQuick returns a file of 20,000 quick words and then 24 slow ones.
func slowAfterQuick(b *testing.B) string {
	return clitest.WriteFile(b, "words.txt", strings.Repeat("[p, a2 t]\n", 20_000)+strings.Repeat(worstShape(5000)+"\n", 24))
}

func BenchmarkCheckCores(b *testing.B) {
	cores := twoCores(b)
	b.Run("usual", func(b *testing.B) {
		words := usualCorpus(b)
		wall := medians(5, wallOf(b, cores, "check", "--brief", words), wallOf(b, cores[:1], "check", "--brief", words))
		report(b, "Speed of check on two cores, as a multiple of that on one: usual words", wall[1]/wall[0], atLeast(1.8), rates(usualWords/wall[0], usualWords/wall[1]))
	})
	b.Run("slow", func(b *testing.B) {
		words := slowAfterQuick(b)
		twice := func() float64 {
			return run(b, exec.Command("sh", "-ec", `taskset -c "$1" "$0" check "$3" & taskset -c "$2" "$0" check "$3"; wait $!`,
				clitest.Binary(b), cores[0], cores[1], words)).wall
		}
		wall := medians(3, wallOf(b, cores, "check", words), wallOf(b, cores[:1], "check", words), twice)
		both := run(b, hydraq(b, "check", words))
		report(b, "Cores that check keeps busy: slow words", both.cpu/both.wall, noGoal, fmt.Sprintf("%.2f s of CPU in %.2f s", both.cpu, both.wall))
		report(b, "Speed of two separate runs, as a multiple of that of one: slow words", 2*wall[1]/wall[2], noGoal,
			fmt.Sprintf("two runs side by side take %.2f s, and one alone takes %.2f s", wall[2], wall[1]))
		report(b, "Speed of check on two cores, as a multiple of that on one: slow words", wall[1]/wall[0], atLeast(1.8), seconds(wall[0], wall[1]))
	})
}

// BenchmarkCheckSerialShare runs a benchmark of package local, since only from
// inside can one see what the cores do one at a time.
func BenchmarkCheckSerialShare(b *testing.B) {
	twoCores(b)
	cmd := exec.Command("go", "test", "hydraq/internal/local", "-run", "^$", "-bench", "SerialShare", "-benchtime", "1x", "-corpus", usualCorpus(b))
	var out strings.Builder
	cmd.Stdout = &out
	run(b, cmd)
	for _, records := range []struct {
		benchmark, name string
		goal            goal
	}{{"discarded", "records discarded", atMost(1)}, {"brief", "brief records to a file", noGoal}, {"whole", "whole records to a file", noGoal}} {
		var serial, all float64
		row := regexp.MustCompile(`/` + records.benchmark + `\S*\s+1\s+(\S+) s-all\s+(\S+) s-serial`).FindStringSubmatch(out.String())
		if row == nil {
			b.Fatalf("no figures for %s in:\n%s", records.benchmark, &out)
		}
		if _, err := fmt.Sscan(row[1]+" "+row[2], &all, &serial); err != nil {
			b.Fatal(err)
		}
		report(b, "Percent of the work that is serial: "+records.name, 100*serial/all, records.goal,
			fmt.Sprintf("%s of the %s µs that a word takes", number(serial/usualWords*1e6), number(all/usualWords*1e6)))
	}
}

func BenchmarkWorstShape(b *testing.B) {
	twoCores(b)
	cpu := medians(1, cpuOf(b, "check", "-e", worstShape(10_000)), cpuOf(b, "check", "-e", worstShape(5_000)))
	report(b, "CPU time for N = 10,000, as a multiple of that for N = 5,000", cpu[0]/cpu[1], noGoal, seconds(cpu[0], cpu[1]))
}
