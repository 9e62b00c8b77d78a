// Package redistest gives each test a Redis of its own on a free loopback port.
package redistest

import (
	"net"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/alicebob/miniredis/v2"
	"github.com/redis/go-redis/v9"

	"hydraq/internal/test/clitest"
)

const (
	program = "redis-server"
	host    = "127.0.0.1"
)

// A Server is a Redis that stops when its test ends.
type Server struct {
	Addr string // host:port

	t       testing.TB
	dir     string
	args    []string
	process *clitest.Process // nil for miniredis
}

// Any starts redis-server if it is on PATH, and else miniredis. It is for
// tests that use only URL, Addr and Client.
func Any(t testing.TB) *Server {
	t.Helper()
	if _, err := exec.LookPath(program); err == nil || clitest.ToolsRequired() {
		return Real(t)
	}
	return Mini(t)
}

// Mini starts miniredis, with a clock that runs so that keys expire.
func Mini(t testing.TB) *Server {
	t.Helper()
	mini := miniredis.RunT(t)
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		ticks := time.Tick(10 * time.Millisecond)
		for last := time.Now(); ; {
			select {
			case now := <-ticks:
				mini.FastForward(now.Sub(last))
				last = now
			case <-t.Context().Done():
				return
			}
		}
	}()
	t.Cleanup(func() { <-stopped })
	return &Server{Addr: mini.Addr(), t: t}
}

// Real starts redis-server with extra arguments, or skips the test if there is
// none. Unless the arguments say otherwise, it takes a snapshot only once a
// day, which is to say never, and yet gives no cause for a warning.
func Real(t testing.TB, args ...string) *Server {
	t.Helper()
	return start(t, func(port string) []string {
		return append([]string{"--port", port, "--save", "86400 1000000000"}, args...)
	})
}

// Durable is [Real] with an append-only file that is synced at every write.
func Durable(t testing.TB, args ...string) *Server {
	t.Helper()
	return Real(t, append([]string{"--appendonly", "yes", "--appendfsync", "always"}, args...)...)
}

// start tries several ports, because another process can take a free one first.
func start(t testing.TB, argsFor func(port string) []string) *Server {
	t.Helper()
	s := &Server{t: t, dir: t.TempDir()}
	for range 5 {
		port := freePort(t)
		s.Addr, s.args = net.JoinHostPort(host, port), argsFor(port)
		if s.launch() {
			return s
		}
	}
	t.Fatalf("%s finds no free port", program)
	return nil
}

// launch returns once the server is ready, or false if its port is taken.
func (s *Server) launch() bool {
	s.t.Helper()
	runner := clitest.Runner{Program: clitest.NeedTool(s.t, program), Dir: s.dir}
	s.process = runner.Start(s.t, slices.Concat(s.args, []string{"--bind", host})...)
	clitest.Eventually(s.t, program+" to start", func() bool {
		log := strings.ToLower(s.process.Stdout())
		return s.process.Exited() || strings.Contains(log, "ready to accept connections") || strings.Contains(log, "+monitor")
	})
	if !s.process.Exited() {
		return true
	}
	if log := s.process.Stdout() + s.process.Stderr(); !strings.Contains(log, "already in use") {
		s.t.Fatalf("%s did not start:\n%s", program, log)
	}
	return false
}

// URL returns the server's URL, without credentials.
func (s *Server) URL() string { return "redis://" + s.Addr }

// Port returns the port of Addr.
func (s *Server) Port() string { return strings.TrimPrefix(s.Addr, host+":") }

// Client returns a client without credentials that is closed when the test ends.
func (s *Server) Client() *redis.Client {
	client := redis.NewClient(&redis.Options{Addr: s.Addr, ReadTimeout: clitest.Patience})
	s.t.Cleanup(func() { _ = client.Close() }) // the test may have closed it
	return client
}

// Process returns the process of a real server, to freeze it or read its log.
func (s *Server) Process() *clitest.Process {
	s.t.Helper()
	if s.process == nil {
		s.t.Fatal("miniredis is not a process; use Real")
	}
	return s.process
}

// Kill is kill -9 of a real server.
func (s *Server) Kill() { s.Process().Kill() }

// Restart kills a real server if it runs, and starts it again on the same port
// and with the same directory.
func (s *Server) Restart() {
	s.t.Helper()
	s.Kill()
	clitest.Eventually(s.t, "port "+s.Port()+" to be free again", s.launch)
}
