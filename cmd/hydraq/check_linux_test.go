package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"hydraq/internal/test/clitest"
)

// openTerminal returns the two ends of a new pseudoterminal.
func openTerminal(t *testing.T) (screen, terminal *os.File) {
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		t.Skipf("no pseudoterminal: %v", err)
	}
	t.Cleanup(func() { _ = screen.Close() })
	number, err := unix.IoctlGetInt(int(screen.Fd()), unix.TIOCGPTN)
	if err == nil {
		err = unix.IoctlSetPointerInt(int(screen.Fd()), unix.TIOCSPTLCK, 0)
	}
	if err == nil {
		terminal, err = os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0)
	}
	if err != nil {
		t.Fatal(err)
	}
	return screen, terminal
}

func TestCheckShowsProgressWhenItsRecordsGoToAFile(t *testing.T) {
	for way, want := range map[string]bool{"-o": true, ">": true, "|": false} {
		screen, terminal := openTerminal(t)
		path := filepath.Join(t.TempDir(), "records")
		cmd := exec.CommandContext(t.Context(), clitest.Binary(t), "check")
		cmd.Env, cmd.Stderr, cmd.Stdout = []string{"TERM=xterm"}, terminal, io.Discard
		words, err := cmd.StdinPipe()
		switch way {
		case "-o":
			cmd.Args = append(cmd.Args, "-o", path)
		case ">":
			cmd.Stdout, _ = os.Create(path)
		}
		if err != nil || cmd.Start() != nil || terminal.Close() != nil {
			t.Fatal("check did not start")
		}
		// More than a pipe holds, so the run has begun before the pause.
		for range 2 {
			fmt.Fprint(words, strings.Repeat("a1 t\n", 100_000))
			time.Sleep(2 * redrawInterval)
		}
		if err := words.Close(); err != nil {
			t.Fatal(err)
		}
		shown, _ := bufio.NewReader(screen).ReadString(0) // up to the hang-up
		if err := cmd.Wait(); err != nil || strings.Contains(shown, "words/s") != want || strings.Contains(render(shown), "words/s") {
			t.Errorf("with %s, the terminal got %q; %v", way, shown, err)
		}
	}
}
