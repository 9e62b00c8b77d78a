package redistest

import (
	"io"
	"net"
	"sync"
	"testing"
)

// A Proxy relays TCP connections to a server, and can fail as a network does.
type Proxy struct {
	Addr string // host:port

	target string
	relays sync.WaitGroup

	mu       sync.Mutex
	state    linkState
	open     map[net.Conn]struct{}
	accepted int
}

type linkState int

const (
	linkUp linkState = iota
	linkCut
	linkSilent
)

// NewProxy starts a proxy to the address target. It stops when the test ends.
func NewProxy(t testing.TB, target string) *Proxy {
	t.Helper()
	listener, err := net.Listen("tcp", net.JoinHostPort(host, "0"))
	if err != nil {
		t.Fatal(err)
	}
	p := &Proxy{Addr: listener.Addr().String(), target: target, open: map[net.Conn]struct{}{}}
	p.relays.Go(func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			p.relays.Go(func() { p.relay(client) })
		}
	})
	t.Cleanup(func() {
		_ = listener.Close()
		p.Cut()
		p.relays.Wait()
	})
	return p
}

// URL returns the Redis URL that leads through the proxy.
func (p *Proxy) URL() string { return "redis://" + p.Addr }

// Cut closes every connection, and each new one until Restore.
func (p *Proxy) Cut() { p.become(linkCut) }

// Silence drops all bytes until Restore, and closes nothing.
func (p *Proxy) Silence() { p.become(linkSilent) }

// Restore relays again. It closes the connections that may have lost bytes.
func (p *Proxy) Restore() { p.become(linkUp) }

// Accepted returns how many connections clients have made, relayed or not.
func (p *Proxy) Accepted() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.accepted
}

func (p *Proxy) become(state linkState) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if state == linkCut || p.state == linkSilent && state == linkUp {
		for client := range p.open {
			_ = client.Close()
		}
	}
	p.state = state
}

func (p *Proxy) relay(client net.Conn) {
	defer client.Close()
	if !p.admit(client) {
		return
	}
	defer p.forget(client)
	server, err := net.Dial("tcp", p.target)
	if err != nil {
		return
	}
	p.relays.Go(func() { p.pump(client, server) })
	p.pump(server, client)
}

func (p *Proxy) admit(client net.Conn) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.accepted++
	if p.state == linkCut {
		return false
	}
	p.open[client] = struct{}{}
	return true
}

func (p *Proxy) forget(client net.Conn) {
	p.mu.Lock()
	defer p.mu.Unlock()
	delete(p.open, client)
}

// pump copies until either end fails. Closing dst then ends the opposite pump.
func (p *Proxy) pump(dst, src net.Conn) {
	defer dst.Close()
	_, _ = io.Copy(lossyWriter{p, dst}, src)
}

// A lossyWriter drops what is written while its proxy is silent.
type lossyWriter struct {
	proxy *Proxy
	dst   io.Writer
}

func (w lossyWriter) Write(data []byte) (int, error) {
	w.proxy.mu.Lock()
	silent := w.proxy.state == linkSilent
	w.proxy.mu.Unlock()
	if silent {
		return len(data), nil
	}
	return w.dst.Write(data)
}
