package server

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"net/netip"
	"os"
	"slices"
	"strconv"
	"strings"

	"hydraq/internal/text/pattern"
)

// An Address is where a user asks the server to listen. The zero Address is
// loopback, on any free port.
type Address struct {
	host string // a name or an IP address
	port int
}

var hostPattern = pattern.Lazy(`^[\w.-]*[A-Za-z][\w.-]*$`) // a number alone is more likely a port

// ParseAddress reads HOST, HOST:PORT or :PORT. The last means every network, and
// port 0 is any free port.
func ParseAddress(text string) (Address, error) {
	host, port, err := net.SplitHostPort(text)
	if err != nil {
		host, port = text, "0"
	} else if host == "" {
		host = netip.IPv4Unspecified().String()
	}
	number, err := strconv.ParseUint(port, 10, 16)
	if err != nil || net.ParseIP(host) == nil && !hostPattern().MatchString(host) {
		return Address{}, errors.New("expected :0 for every network and a free port, or :PORT, HOST or HOST:PORT")
	}
	return Address{host, int(number)}, nil
}

// randomPort is above the ports that Linux gives to outgoing connections, so that
// none of those takes it while the server is down.
func randomPort() int {
	const first, last = 61000, 65535
	return first + rand.IntN(last-first+1)
}

// A place is an [Address] as it applies to this machine.
type place struct {
	bind []string // for Redis
	name string   // for clients
	open bool     // other machines can reach it
}

// everyNetwork is Redis's way to say all of IPv4, and of IPv6 if there is any.
var everyNetwork = []string{"*", "-::*"}

// A network is what a machine knows of its names and addresses.
type network struct {
	hostname string
	own      []netip.Addr // those that others might reach, IPv4 first
	lookup   func(ctx context.Context, network, host string) ([]netip.Addr, error)
}

// thisNetwork leaves out what it cannot find out. Loopback needs none of it.
func thisNetwork() network {
	n := network{lookup: net.DefaultResolver.LookupNetIP}
	n.hostname, _ = os.Hostname()
	links, _ := net.Interfaces()
	for _, link := range links {
		addrs, _ := link.Addrs()
		for _, addr := range addrs {
			if prefix, err := netip.ParsePrefix(addr.String()); err == nil && prefix.Addr().IsGlobalUnicast() && link.Flags&net.FlagRunning != 0 {
				n.own = append(n.own, prefix.Addr())
			}
		}
	}
	slices.SortStableFunc(n.own, func(a, b netip.Addr) int { return a.BitLen() - b.BitLen() })
	return n
}

func (a Address) resolve(ctx context.Context, n network) (place, error) {
	ip, err := netip.ParseAddr(a.host)
	switch {
	case a.host == "" || strings.EqualFold(a.host, "localhost"):
		return place{bind: []string{"127.0.0.1"}, name: "127.0.0.1"}, nil
	case err != nil:
		return n.placeNamed(ctx, a.host)
	case !ip.IsUnspecified():
		return place{bind: []string{ip.String()}, name: ip.String(), open: !ip.IsLoopback()}, nil
	case len(n.own) == 0:
		return place{}, errors.New("this machine has no address but loopback's")
	}
	// A host name that does not lead here from here is unlikely to from elsewhere.
	name := n.own[0].String()
	if found, _ := n.lookup(ctx, "ip", n.hostname); len(n.ownAmong(found)) > 0 {
		name = n.hostname
	}
	return place{bind: everyNetwork, name: name, open: true}, nil
}

func (n network) placeNamed(ctx context.Context, name string) (place, error) {
	found, err := n.lookup(ctx, "ip", name)
	if err != nil {
		return place{}, err
	}
	if own := n.ownAmong(found); len(own) > 0 {
		return place{bind: own, name: name, open: true}, nil
	}
	// Debian gives a machine's own name a loopback address, which others do not see.
	if slices.ContainsFunc(found, netip.Addr.IsLoopback) {
		return place{bind: everyNetwork, name: name, open: true}, nil
	}
	return place{}, fmt.Errorf("%s is not a name of this machine, %s", name, n.hostname)
}

func (n network) ownAmong(addrs []netip.Addr) (own []string) {
	for _, addr := range n.own {
		if slices.ContainsFunc(addrs, func(other netip.Addr) bool { return other.Unmap() == addr }) {
			own = append(own, addr.String())
		}
	}
	return own
}
