package redistest

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"net"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

// A CallProxy is a [Proxy] that reads RESP, and so can lose one half of one call.
// A call is what a client sends before it waits: a command, a pipeline, or all
// from MULTI to EXEC. The handshake of a connection does not count.
type CallProxy struct{ *Proxy }

// NewCallProxy starts a proxy to a server that does not use TLS.
func NewCallProxy(t testing.TB, target string) CallProxy {
	t.Helper()
	return CallProxy{newProxy(t, target, new(callLog))}
}

// A Loss is the half of a call that a [Fault] drops.
type Loss string

// The losses. Either one closes the call's connection.
const (
	Request Loss = "request" // Redis sees none of the call
	Reply   Loss = "reply"   // Redis runs all of it
)

// A Fault strikes one call. The zero Fault strikes none.
type Fault struct {
	Call    int // from 1, over all connections
	Lose    Loss
	StayCut bool // until Restore, so that the client cannot just try again
}

// Arm forgets the calls so far, and sets the fault for those to come.
func (p CallProxy) Arm(fault Fault) {
	p.calls.mu.Lock()
	defer p.calls.mu.Unlock()
	p.calls.fault, p.calls.names, p.calls.struck = fault, nil, ""
}

// Calls names each call since Arm by its commands, as in "multi hset exec".
func (p CallProxy) Calls() []string {
	p.calls.mu.Lock()
	defer p.calls.mu.Unlock()
	return slices.Clone(p.calls.names)
}

// Struck names the call that the fault has struck, or is empty. By then Redis has
// run a call whose reply is lost, and a link that stays cut is cut.
func (p CallProxy) Struck() string {
	p.calls.mu.Lock()
	defer p.calls.mu.Unlock()
	return p.calls.struck
}

type callLog struct {
	mu     sync.Mutex
	fault  Fault
	names  []string
	struck string
}

// add records a call, and returns the fault that strikes it.
func (l *callLog) add(name string) Fault {
	if first, _, _ := strings.Cut(name, " "); slices.Contains([]string{"hello", "auth", "select", "client"}, first) {
		return Fault{}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.names = append(l.names, name); len(l.names) == l.fault.Call {
		return l.fault
	}
	return Fault{}
}

func (p *Proxy) relayCalls(client, server net.Conn) {
	defer server.Close()
	replies := &mutableWriter{dst: linkWriter{p, &p.down, client}}
	serverClosed := make(chan struct{})
	p.relays.Go(func() {
		defer close(serverClosed)
		if _, _ = io.Copy(replies, server); !replies.muted.Load() {
			_ = client.Close()
		}
	})
	for requests := bufio.NewReader(client); ; {
		name, call, err := readCall(requests)
		if err != nil {
			return
		}
		fault := p.calls.add(name)
		replies.muted.Store(fault.Lose != "")
		if fault.Lose != Request {
			_, err = linkWriter{p, &p.up, server}.Write(call)
		}
		if tcp, ok := server.(*net.TCPConn); ok && fault.Lose == Reply && tcp.CloseWrite() == nil {
			<-serverClosed // Redis runs what it has read before it sees the end
		}
		if fault.Lose != "" {
			p.strike(name, fault)
			return
		}
		if err != nil {
			return
		}
	}
}

// strike holds the log while it cuts, so that whoever sees the cut finds the call struck, and the other way round.
func (p *Proxy) strike(name string, fault Fault) {
	p.calls.mu.Lock()
	defer p.calls.mu.Unlock()
	if p.calls.struck = name; fault.StayCut {
		p.Cut()
	}
}

type mutableWriter struct {
	muted atomic.Bool
	dst   io.Writer
}

func (w *mutableWriter) Write(data []byte) (int, error) {
	if w.muted.Load() {
		return len(data), nil
	}
	return w.dst.Write(data)
}

// readCall reads commands until, outside a transaction, no more have arrived.
// Nothing marks the end of a pipeline, so one that the network happens to cut
// just between two commands counts as two calls.
func readCall(r *bufio.Reader) (name string, call []byte, err error) {
	var raw bytes.Buffer
	var names []string
	for inTransaction := false; len(names) == 0 || inTransaction || r.Buffered() > 0; {
		command, err := readCommand(r, &raw)
		if err != nil {
			return "", nil, err
		}
		names = append(names, command)
		inTransaction = command == "multi" || inTransaction && command != "exec" && command != "discard"
	}
	return strings.Join(names, " "), raw.Bytes(), nil
}

// readCommand copies an array of bulk strings to raw, and returns the first.
func readCommand(r *bufio.Reader, raw *bytes.Buffer) (name string, err error) {
	count, err := readLength(r, raw, "*")
	for i := 0; i < count && err == nil; i++ {
		var size int
		if size, err = readLength(r, raw, "$"); err == nil {
			_, err = io.CopyN(raw, r, int64(size))
		}
		if i == 0 && err == nil {
			name = strings.ToLower(string(raw.Bytes()[raw.Len()-size:]))
		}
		if err == nil {
			// Read by itself, the line end brings what follows it into r's buffer.
			_, err = io.CopyN(raw, r, int64(len("\r\n")))
		}
	}
	return name, err
}

func readLength(r *bufio.Reader, raw *bytes.Buffer, mark string) (int, error) {
	line, err := r.ReadString('\n')
	if err != nil {
		return 0, err
	}
	raw.WriteString(line)
	digits, ok := strings.CutPrefix(strings.TrimSpace(line), mark)
	if !ok {
		return 0, fmt.Errorf("found %q, expected %s", line, mark)
	}
	return strconv.Atoi(digits)
}
