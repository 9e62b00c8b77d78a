// Hydraq decides the word problem of the hydra groups, on one machine or on
// many that share a Redis server. Run "hydraq help" for its commands.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

func main() {
	os.Exit(int(run(untilSignal(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr)))
}

// A signalError is the cause of a context that a signal ended.
type signalError struct{ signal syscall.Signal }

func (e signalError) Error() string { return "stopped by signal: " + e.signal.String() }

// repeatWindow is how soon after a signal another is taken for the same one.
// timeout(1) sends its signal twice: to the process, and to the process's group.
const repeatWindow = 500 * time.Millisecond

// untilSignal returns a context that ends at the first SIGINT, SIGTERM or SIGHUP.
// A later signal kills the process, for a user who will not wait.
func untilSignal() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		received, _ := (<-signals).(syscall.Signal)
		cancel(signalError{received})
		time.Sleep(repeatWindow)
		signal.Stop(signals)
	}()
	return ctx
}
