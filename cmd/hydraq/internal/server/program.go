package server

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"

	"hydraq/internal/text/pattern"
)

const installAdvice = `Any of these gets one without root:
  module avail redis valkey    (then "module load" it)
  conda install -c conda-forge redis-server
  unpack the source of Redis or Valkey, run "make BUILD_TLS=yes", and add its src directory to PATH`

// A program is a Redis or Valkey server on this machine.
type program struct {
	path, version string
	major, minor  int
}

func (p program) String() string { return p.path + " " + p.version }

func (p program) olderThan(major, minor int) bool {
	return slices.Compare([]int{p.major, p.minor}, []int{major, minor}) < 0
}

// findProgram returns the first program on the PATH that is fit for use.
func findProgram(ctx context.Context) (program, error) {
	var faults []string
	for _, name := range []string{"redis-server", "valkey-server"} {
		p, err := inspect(ctx, name)
		if err == nil {
			return p, nil
		}
		if !errors.Is(err, exec.ErrNotFound) {
			faults = append(faults, err.Error())
		}
	}
	if ctx.Err() != nil {
		return program{}, context.Cause(ctx)
	}
	if faults == nil {
		faults = []string{"neither redis-server nor valkey-server is on the PATH"}
	}
	return program{}, fmt.Errorf("%s\n%s", strings.Join(faults, "\n"), installAdvice)
}

var versionPattern = pattern.Lazy(`\bv=((\d+)\.(\d+)\S*)`)

func inspect(ctx context.Context, name string) (program, error) {
	path, err := exec.LookPath(name)
	if err != nil {
		return program{}, err
	}
	output, err := exec.CommandContext(ctx, path, "--version").CombinedOutput()
	if err != nil {
		return program{}, fmt.Errorf("%s does not run: %w: %.300s", path, err, strings.TrimSpace(string(output)))
	}
	match := versionPattern().FindStringSubmatch(string(output))
	if match == nil {
		return program{}, fmt.Errorf("%s --version names no version", path)
	}
	p := program{path: path, version: match[1]}
	p.major, _ = strconv.Atoi(match[2]) // both are digits
	p.minor, _ = strconv.Atoi(match[3])
	if p.olderThan(6, 2) {
		return program{}, fmt.Errorf("%s is version %s, and hydraq needs 6.2 or later", path, p.version)
	}
	return p, nil
}
