package clitest

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"
)

// A Runner starts processes. The zero Runner starts hydraq with no input.
type Runner struct {
	Program string    // empty for hydraq
	Env     []string  // NAME=value, on top of the test's environment
	Dir     string    // empty for the test's working directory
	Stdin   io.Reader // for an input that stays open, use the *os.File of an os.Pipe

	Patience time.Duration // for Wait, if the usual [Patience] is too little
}

// Redis returns a Runner of hydraq that uses the Redis at url.
func Redis(url string) Runner { return Runner{Env: []string{"HYDRAQ_REDIS=" + url}} }

// WithStdin returns a Runner for one process that reads text.
func (r Runner) WithStdin(text string) Runner {
	r.Stdin = strings.NewReader(text)
	return r
}

// A Result is what a process left behind.
type Result struct {
	Stdout, Stderr string
	Code           int // -1 if a signal killed it
	CPU            time.Duration
}

// Run runs hydraq to its end.
func Run(t testing.TB, args ...string) Result {
	t.Helper()
	return Runner{}.Run(t, args...)
}

// Run runs a process to its end.
func (r Runner) Run(t testing.TB, args ...string) Result {
	t.Helper()
	return r.Start(t, args...).Wait()
}

// Output runs a process that must exit with 0, and returns its standard output.
func (r Runner) Output(t testing.TB, args ...string) string {
	t.Helper()
	result := r.Run(t, args...)
	if result.Code != 0 {
		t.Fatalf("%q exited with %d:\n%s", args, result.Code, result.Stderr)
	}
	return result.Stdout
}

// A Process is a running program. It is killed when its test ends, and a test
// that has failed logs the end of its output.
type Process struct {
	t              testing.TB
	cmd            *exec.Cmd
	stdout, stderr lockedBuffer
	exited         chan struct{}
	patience       time.Duration
}

// Start starts a process.
func (r Runner) Start(t testing.TB, args ...string) *Process {
	t.Helper()
	if r.Program == "" {
		r.Program = Binary(t)
	}
	p := &Process{t: t, cmd: exec.Command(r.Program, args...), exited: make(chan struct{}), patience: max(r.Patience, Patience)}
	p.cmd.Env, p.cmd.Dir = append(os.Environ(), r.Env...), r.Dir
	p.cmd.Stdin, p.cmd.Stdout, p.cmd.Stderr = r.Stdin, &p.stdout, &p.stderr
	p.cmd.WaitDelay = 10 * time.Second // a grandchild may hold the pipes open
	started := make(chan error)
	go func() {
		defer close(p.exited)
		defer dieWithParent(p.cmd)()
		err := p.cmd.Start()
		started <- err
		if err == nil {
			_ = p.cmd.Wait() // ProcessState tells how it ended
		}
	}()
	if err := <-started; err != nil {
		t.Fatalf("start %s: %v", r.Program, err)
	}
	t.Cleanup(func() {
		wasRunning := !p.Exited()
		p.Kill()
		if t.Failed() && (wasRunning || p.cmd.ProcessState.ExitCode() != 0) {
			t.Logf("%s (%v)\nstdout: %s\nstderr: %s", p.cmd, p.cmd.ProcessState, tail(p.Stdout()), tail(p.Stderr()))
		}
	})
	return p
}

// PID returns the process ID.
func (p *Process) PID() int { return p.cmd.Process.Pid }

// Stdout returns the standard output so far.
func (p *Process) Stdout() string { return p.stdout.String() }

// Stderr returns the standard error so far.
func (p *Process) Stderr() string { return p.stderr.String() }

// Exited reports whether the process has ended.
func (p *Process) Exited() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

// Wait waits for the process to end, and fails the test if it takes too long.
func (p *Process) Wait() Result {
	p.t.Helper()
	select {
	case <-p.exited:
	case <-time.After(p.patience):
		p.t.Fatalf("%s is still running after %v", p.cmd, p.patience)
	}
	state := p.cmd.ProcessState
	return Result{p.Stdout(), p.Stderr(), state.ExitCode(), state.UserTime() + state.SystemTime()}
}

// AwaitStdout waits until the standard output holds text.
func (p *Process) AwaitStdout(text string) {
	p.t.Helper()
	p.await(&p.stdout, text)
}

// AwaitStderr waits until the standard error holds text.
func (p *Process) AwaitStderr(text string) {
	p.t.Helper()
	p.await(&p.stderr, text)
}

func (p *Process) await(stream *lockedBuffer, text string) {
	p.t.Helper()
	Eventually(p.t, "the output "+text, func() bool {
		exited, found := p.Exited(), strings.Contains(stream.String(), text)
		if exited && !found {
			p.t.Fatalf("%s ended without printing %q:\n%s", p.cmd, text, tail(p.Stderr()))
		}
		return found
	})
}

// Kill is kill -9. It returns when the process is gone.
func (p *Process) Kill() {
	_ = p.cmd.Process.Kill() // it may have ended already
	<-p.exited
}

func tail(text string) string {
	const kept = 2000
	if len(text) > kept {
		return "…" + text[len(text)-kept:]
	}
	return text
}

type lockedBuffer struct {
	mu     sync.Mutex
	buffer bytes.Buffer
}

func (b *lockedBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buffer.Write(p)
}

func (b *lockedBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buffer.String()
}
