package redistest

import (
	"math/rand/v2"
	"net"
	"strconv"
	"sync"
	"testing"
)

// Ports come from below the range that systems hand to outgoing connections
// and to listeners on port 0, so that none of those takes the port of a server
// that is down for a restart. A cluster node also listens clusterBusOffset higher.
const (
	firstPort        = 12000
	portCount        = 10000
	clusterBusOffset = 10000
)

// portsGiven holds each port that this process has handed out.
var portsGiven sync.Map

func freePort(t testing.TB) string {
	t.Helper()
	for range portCount {
		port := firstPort + rand.IntN(portCount)
		if _, given := portsGiven.LoadOrStore(port, true); !given && reserve(t, port) && isFree(port) && isFree(port+clusterBusOffset) {
			return strconv.Itoa(port)
		}
	}
	t.Fatal("no loopback port is free")
	return ""
}

// reserve keeps the tests of other packages off a port until this test ends, even
// while nothing listens there. The lock is the UDP port of the same number.
func reserve(t testing.TB, port int) bool {
	t.Helper()
	lock, err := net.ListenPacket("udp", net.JoinHostPort(host, strconv.Itoa(port)))
	if err != nil {
		return false
	}
	t.Cleanup(func() { _ = lock.Close() }) // it has carried nothing
	return true
}

func isFree(port int) bool {
	listener, err := net.Listen("tcp", net.JoinHostPort(host, strconv.Itoa(port)))
	return err == nil && listener.Close() == nil
}

// FreeAddr returns a loopback address on which nothing listens.
func FreeAddr(t testing.TB) string {
	t.Helper()
	return net.JoinHostPort(host, freePort(t))
}
