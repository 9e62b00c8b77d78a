package main

import (
	"os"
	"testing"

	"hydraq/internal/clitest"
)

func TestMain(m *testing.M) { os.Exit(clitest.Main(m)) }
