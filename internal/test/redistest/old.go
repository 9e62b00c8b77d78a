package redistest

import (
	"strings"
	"testing"

	"github.com/alicebob/miniredis/v2"
	"github.com/alicebob/miniredis/v2/server"
)

// Old starts a stand-in for a Redis from before 6.2: a miniredis that refuses
// HELLO, and gives version in INFO.
func Old(t testing.TB, version string) *Server {
	t.Helper()
	mini := miniredis.RunT(t)
	mini.Server().SetPreHook(func(peer *server.Peer, command string, args ...string) bool {
		switch command {
		case "HELLO":
			peer.WriteError("ERR unknown command `HELLO`, with args beginning with: " + strings.Join(args, ", "))
		case "INFO":
			peer.WriteBulk("# Server\r\nredis_version:" + version + "\r\nredis_mode:standalone\r\n")
		default:
			return false
		}
		return true
	})
	return &Server{Addr: mini.Addr(), t: t}
}
