package compat

import (
	"flag"
	"os"
	"path/filepath"
	"testing"

	"hydraq/internal/test/clitest"
)

var releasedDir = flag.String("released", "", "write testdata/released from the source in this `directory`")

const moduleRoot = "../../.."

func TestMain(m *testing.M) { os.Exit(clitest.Main(m)) }

// released returns a file of testdata/released. Under -released it first writes
// there what produce gives.
func released(t *testing.T, name string, produce func() []byte) []byte {
	t.Helper()
	path := filepath.Join("testdata", "released", name)
	if *releasedDir != "" {
		must(t, os.MkdirAll(filepath.Dir(path), 0o750))
		must(t, os.WriteFile(path, produce(), 0o600))
	}
	content, err := os.ReadFile(path)
	must(t, err)
	return content
}

// buildReleased returns the path of the released binary, under -released.
func buildReleased(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "hydraq")
	clitest.Runner{Program: "go", Dir: *releasedDir}.Output(t, "build", "-o", path, "./cmd/hydraq")
	return path
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
