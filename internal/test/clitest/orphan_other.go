//go:build !linux

package clitest

import "os/exec"

// dieWithParent needs Linux. Elsewhere only a test's cleanup ends its processes.
func dieWithParent(*exec.Cmd) (release func()) { return func() {} }
