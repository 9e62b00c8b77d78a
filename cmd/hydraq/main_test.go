package main

import (
	"os"
	"testing"

	"hydraq/internal/test/clitest"
)

func TestMain(m *testing.M) { os.Exit(clitest.Main(m)) }
