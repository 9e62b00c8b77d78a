//go:build !unix

package clitest

import "os"

const noSignals = "this system cannot send signals"

// Signal skips the test.
func (p *Process) Signal(os.Signal) { p.t.Skip(noSignals) }

// Freeze skips the test.
func (p *Process) Freeze() { p.t.Skip(noSignals) }

// Thaw skips the test.
func (p *Process) Thaw() { p.t.Skip(noSignals) }
