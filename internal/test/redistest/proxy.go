package redistest

import (
	"bytes"
	"io"
	"net"
	"sync"
	"testing"
	"time"
)

// A Proxy relays TCP connections to a server, and can fail as a network does.
type Proxy struct {
	Addr string // host:port

	relays sync.WaitGroup
	calls  *callLog // nil unless the proxy reads RESP

	mu       sync.Mutex
	target   string
	up, down throttle
	state    linkState
	open     map[net.Conn]struct{}
	accepted int
	heldText []byte
	holding  int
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
	return newProxy(t, target, nil)
}

func newProxy(t testing.TB, target string, calls *callLog) *Proxy {
	t.Helper()
	listener, err := net.Listen("tcp", net.JoinHostPort(host, "0"))
	if err != nil {
		t.Fatal(err)
	}
	p := &Proxy{Addr: listener.Addr().String(), target: target, calls: calls, open: map[net.Conn]struct{}{}}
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

// Limit lets so many bytes a second through in each direction, over all
// connections together. 0 lifts the limit.
func (p *Proxy) Limit(bytesPerSecond int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.up, p.down = throttle{rate: bytesPerSecond}, throttle{rate: bytesPerSecond}
}

// Hold keeps back every request that has text in it, and lets all others through.
// The empty text ends that, and sends on what was kept back.
func (p *Proxy) Hold(text string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.heldText = []byte(text)
}

// Holding counts the requests that are being kept back.
func (p *Proxy) Holding() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.holding
}

// awaitRelease returns when a request may go on, or with an error if it was held until the link was cut.
func (p *Proxy) awaitRelease(request []byte) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	for len(p.heldText) > 0 && bytes.Contains(request, p.heldText) {
		if p.state == linkCut {
			return net.ErrClosed
		}
		p.holding++
		p.mu.Unlock()
		time.Sleep(20 * time.Millisecond)
		p.mu.Lock()
		p.holding--
	}
	return nil
}

// Retarget leads new connections to another address, and leaves the open ones as
// they are. So does a managed Redis, or a name in the DNS, after a failover.
func (p *Proxy) Retarget(target string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.target = target
}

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
	target, admitted := p.admit(client)
	if !admitted {
		return
	}
	defer p.forget(client)
	server, err := net.Dial("tcp", target)
	if err != nil {
		return
	}
	if p.calls != nil {
		p.relayCalls(client, server)
		return
	}
	p.relays.Go(func() { p.pump(client, server, &p.down) })
	p.pump(server, client, &p.up)
}

func (p *Proxy) admit(client net.Conn) (target string, admitted bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.accepted++
	if p.state == linkCut {
		return "", false
	}
	p.open[client] = struct{}{}
	return p.target, true
}

func (p *Proxy) forget(client net.Conn) {
	p.mu.Lock()
	defer p.mu.Unlock()
	delete(p.open, client)
}

// pump copies until either end fails. Closing dst then ends the opposite pump.
func (p *Proxy) pump(dst, src net.Conn, direction *throttle) {
	defer dst.Close()
	_, _ = io.Copy(linkWriter{p, direction, dst}, src)
}

// A throttle is the bandwidth of one direction.
type throttle struct {
	rate int       // bytes a second, or 0 for any
	free time.Time // when all that it has let through will have passed
}

// reserve returns how many of size bytes may go next, and when. They are few, so
// that a long message holds up no other connection.
func (t *throttle) reserve(size int) (int, time.Time) {
	if t.rate == 0 {
		return size, time.Time{}
	}
	size = min(size, t.rate/100+1)
	if now := time.Now(); t.free.Before(now) {
		t.free = now
	}
	t.free = t.free.Add(time.Duration(size) * time.Second / time.Duration(t.rate))
	return size, t.free
}

// A linkWriter keeps to its proxy's limit, and drops bytes while that is silent.
type linkWriter struct {
	proxy     *Proxy
	direction *throttle
	dst       io.Writer
}

func (w linkWriter) Write(data []byte) (written int, err error) {
	if w.direction == &w.proxy.up {
		err = w.proxy.awaitRelease(data)
	}
	for written < len(data) && err == nil {
		w.proxy.mu.Lock()
		silent := w.proxy.state == linkSilent
		n, due := w.direction.reserve(len(data) - written)
		w.proxy.mu.Unlock()
		if time.Sleep(time.Until(due)); !silent {
			n, err = w.dst.Write(data[written : written+n])
		}
		written += n
	}
	return written, err
}
