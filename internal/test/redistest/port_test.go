package redistest

import (
	"strconv"
	"testing"
)

func TestPortOfAServerThatIsDownStaysReserved(t *testing.T) {
	t.Parallel()
	server := Real(t)
	server.Kill()
	port, err := strconv.Atoi(server.Port())
	if must(t, err); reserve(t, port) {
		t.Errorf("another process could be given port %d", port)
	}
}
