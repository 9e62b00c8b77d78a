//go:build unix

package main

import (
	"fmt"
	"os"
	"syscall"
	"testing"
	"time"

	"hydraq/internal/test/clitest"
)

const signalChildVariable = "HYDRAQ_TEST_SIGNAL_CHILD"

func TestOnlyALaterSignalKills(t *testing.T) {
	if os.Getenv(signalChildVariable) != "" {
		signalTwiceAndLinger()
	}
	t.Parallel()
	child := clitest.Runner{Program: os.Args[0], Env: []string{signalChildVariable + "=1", "TMPDIR=" + t.TempDir()}}.Start(t, "-test.run=^"+t.Name()+"$")
	child.AwaitStdout("outlived the repeat")
	clitest.Eventually(t, "a later signal to kill", func() bool {
		_ = syscall.Kill(child.PID(), syscall.SIGTERM) // it may have just ended
		time.Sleep(repeatWindow)
		return child.Exited()
	})
	if code := child.Wait().Code; code != -1 {
		t.Errorf("exit code %d, want death by the signal", code)
	}
}

// signalTwiceAndLinger repeats a signal just after it was handled, when two do not merge into one.
func signalTwiceAndLinger() {
	ctx := untilSignal()
	_ = syscall.Kill(os.Getpid(), syscall.SIGTERM)
	<-ctx.Done()
	_ = syscall.Kill(os.Getpid(), syscall.SIGTERM)
	time.Sleep(repeatWindow)
	fmt.Println("outlived the repeat")
	time.Sleep(2 * clitest.Patience)
}
