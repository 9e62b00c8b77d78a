package server

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"hydraq/internal/text/pattern"
)

// What Redis and Valkey write in their logs.
var (
	readyPattern     = pattern.Lazy(`(?i)ready to accept connections`)
	portTakenPattern = pattern.Lazy(`(?i)address already in use`)
	noTLSPattern     = pattern.Lazy(`>>> 'tls-.*\nBad directive|Failed finding TLS support`) // before 7.2, and since
	linePattern      = pattern.Lazy(`^\d+:[A-Z] \d+ \w+ \d+ [\d:.]+ ([-.*#]) (.*)`)          // the level, and the text
	// Redis marks as warnings its greeting, what only root could change, and every
	// client that hangs up during a handshake.
	noisePattern = pattern.Lazy(`(?i)overcommit|somaxconn|huge ?pages|error accepting a client|oO0OoO0|just started|config from stdin|^configuration loaded|^server initialized`)
	// A report of a crash is long, and these lines of it give the cause.
	crashPattern = pattern.Lazy(`crashed by signal|Out Of Memory|Guru Meditation|==> `)
)

const (
	keptLines    = 8
	stopPatience = 25 * time.Second // Slurm kills what is left after 30 s
)

// A process is a running Redis.
type process struct {
	ready, exited chan struct{}

	cmd      *exec.Cmd
	notice   func(string)
	stopping atomic.Bool

	// These belong to Write until exited is closed.
	isReady     bool
	partial     []byte
	last, crash []string
}

// startRedis gives Redis its settings on standard input, which no other user can read.
func startRedis(p program, dir, settings string, inherited *os.File, notice func(string)) (*process, error) {
	r := &process{ready: make(chan struct{}), exited: make(chan struct{}), cmd: exec.Command(p.path, "-"), notice: notice}
	r.cmd.Dir, r.cmd.Stdin, r.cmd.Stdout, r.cmd.Stderr = dir, strings.NewReader(settings), r, r
	r.cmd.ExtraFiles, r.cmd.SysProcAttr = []*os.File{inherited}, childAttributes()
	r.cmd.WaitDelay = 5 * time.Second // a fork of Redis may hold the log open
	started := make(chan error)
	go func() {
		defer close(r.exited)
		runtime.LockOSThread() // see childAttributes
		defer runtime.UnlockOSThread()
		err := r.cmd.Start()
		started <- err
		if err == nil {
			_ = r.cmd.Wait() // ProcessState tells how it ended
		}
	}()
	if err := <-started; err != nil {
		return nil, fmt.Errorf("start Redis: %w", err)
	}
	return r, nil
}

// Write takes Redis's log.
func (r *process) Write(p []byte) (int, error) {
	r.partial = append(r.partial, p...)
	for {
		line, rest, whole := bytes.Cut(r.partial, []byte("\n"))
		if !whole {
			return len(p), nil
		}
		r.hear(strings.TrimSpace(string(line)))
		r.partial = rest
	}
}

// hear passes warnings on, and keeps the last few for [process.failure]. Those of
// the start are held back until it has succeeded, since a failed one may be repeated.
func (r *process) hear(line string) {
	level := ""
	if match := linePattern().FindStringSubmatch(line); match != nil {
		level, line = match[1], match[2]
	}
	switch {
	case !r.isReady && readyPattern().MatchString(line):
		for _, warning := range r.last {
			r.notice("Redis: " + warning)
		}
		r.isReady, r.last = true, nil
		close(r.ready)
	case line == "" || level != "" && level != "#" || noisePattern().MatchString(line):
	case crashPattern().MatchString(line) && len(r.crash) < keptLines:
		r.crash = append(r.crash, line)
	default:
		r.last = append(r.last[max(0, len(r.last)+1-keptLines):], line)
		if r.isReady && level == "#" && r.crash == nil && !r.stopping.Load() {
			r.notice("Redis: " + line)
		}
	}
}

// logged reports whether the last warnings of a Redis that has exited match warning.
func (r *process) logged(warning *regexp.Regexp) bool {
	return warning.MatchString(strings.Join(r.last, "\n"))
}

func (r *process) succeeded() bool { return r.cmd.ProcessState.Success() }

// failure says why Redis has exited.
func (r *process) failure(what string) error {
	message := fmt.Sprintf("Redis %s (%v)", what, r.cmd.ProcessState)
	if status, ok := r.cmd.ProcessState.Sys().(syscall.WaitStatus); ok && status.Signaled() && status.Signal() == syscall.SIGKILL {
		message += "\nIf nobody killed it, the system did, most likely for want of memory. Give it more, or lower --max-memory."
	} else if r.succeeded() {
		message += "\nA signal or a client told it to shut down."
	}
	lines := r.last
	if r.crash != nil {
		lines = r.crash
	}
	if lines != nil {
		message += "\nIts log says:\n  " + strings.Join(lines, "\n  ")
	}
	return errors.New(message)
}

// stop has Redis sync its file and exit.
func (r *process) stop() error {
	r.stopping.Store(true)
	_ = r.cmd.Process.Signal(syscall.SIGTERM) // it may have exited already
	select {
	case <-r.exited:
	case <-time.After(stopPatience):
		r.kill()
		return fmt.Errorf("killed Redis, which did not stop within %v", stopPatience)
	}
	if r.isReady && !r.succeeded() {
		return r.failure("did not stop cleanly")
	}
	return nil
}

func (r *process) kill() {
	_ = r.cmd.Process.Kill() // it may have exited already
	<-r.exited
}
