package config

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/redis/go-redis/v9"

	"hydraq/internal/text/pattern"
)

// A redisURL is a URL that go-redis has accepted. One of its three sets of
// options is not nil.
type redisURL struct {
	text     string
	single   *redis.Options
	sentinel *redis.FailoverOptions
	cluster  *redis.ClusterOptions
}

var errMalformedURL = errors.New("want redis://HOST[:PORT][/DB], rediss://HOST or unix:///PATH, with any USER:PASSWORD before the host\n" +
	"In a password, write / ? # % & @ and space as %2F %3F %23 %25 %26 %40 and %20, or set HYDRAQ_REDIS_PASSWORD")

// parseRedisURL follows go-redis: master_name makes it a URL of Sentinels, and
// without that, addr makes it a URL of cluster nodes.
func parseRedisURL(text string) (redisURL, error) {
	parts, query, ok := splitURL(text)
	if !ok {
		return redisURL{}, errMalformedURL
	}
	if err := checkOptions(query); err != nil {
		return redisURL{}, err
	}
	parsed := redisURL{text: text}
	var err error
	switch {
	case query.Has("master_name"):
		parsed.sentinel, err = redis.ParseFailoverURL(text)
	case query.Has("password") || query.Has("username"):
		return redisURL{}, errors.New("the options username and password go with master_name; write USER:PASSWORD@ before the host")
	case query.Has("addr"):
		if db := strings.Trim(parts.Path, "/"); db != "" && db != "0" {
			return redisURL{}, errors.New("a cluster has only database 0")
		}
		parsed.cluster, err = redis.ParseClusterURL(text)
	default:
		parsed.single, err = redis.ParseURL(text)
	}
	switch {
	case err == nil && parsed.isPlausible():
		return parsed, nil
	case err == nil || strings.Contains(strings.ToLower(parts.Path+parts.RawQuery), "pass"):
		// What go-redis would quote may be the rest of a password.
		return redisURL{}, errMalformedURL
	default:
		return redisURL{}, errors.New(strings.TrimPrefix(err.Error(), "redis: "))
	}
}

// maxSize bounds the sizes of pools and buffers, which go-redis allocates unchecked.
const maxSize = 1 << 20

var sizeOptionPattern = pattern.Lazy(`^[a-z_]+_(size|conns|dials)$`)

// checkOptions refuses what go-redis would accept and hydraq cannot run with.
func checkOptions(query url.Values) error {
	for option, values := range query {
		if slices.Contains([]string{"replica_only", "read_only", "route_by_latency", "route_randomly"}, option) {
			return fmt.Errorf("the option %s reads from replicas, which may lag behind a job", option)
		}
		size, err := strconv.Atoi(values[len(values)-1])
		if err == nil && (size < -1 || size > maxSize) && sizeOptionPattern().MatchString(option) {
			return fmt.Errorf("the option %s must be from 0 to %d", option, maxSize)
		}
	}
	return nil
}

// splitURL refuses the URLs in which a password with an unescaped delimiter
// would pass for a port, a path or an option, and so be shown in messages.
func splitURL(text string) (*url.URL, url.Values, bool) {
	parts, err := url.Parse(text)
	if err != nil || parts.Opaque != "" || !slices.Contains([]string{"redis", "rediss", "unix"}, parts.Scheme) {
		return nil, nil, false
	}
	query, err := url.ParseQuery(parts.RawQuery)
	// Without a host go-redis would try localhost, which hides an unset $HOST.
	ok := err == nil && (parts.Hostname() == "") == (parts.Scheme == "unix") &&
		!strings.Contains(text, "#") && !strings.ContainsAny(parts.EscapedPath()+parts.RawQuery, "@?")
	return parts, query, ok
}

var namePattern = pattern.Lazy(`^[\pL\pN_.:%-]+$`)

// isPlausible reports whether all that String shows is a name or an address.
func (u redisURL) isPlausible() bool {
	if u.single != nil && u.single.Network == "unix" {
		return true
	}
	for _, addr := range u.addrs() {
		host, port, err := net.SplitHostPort(addr)
		if err != nil || !namePattern().MatchString(host) || !isPort(port) {
			return false
		}
	}
	return u.sentinel == nil || namePattern().MatchString(u.sentinel.MasterName)
}

func (u redisURL) addrs() []string {
	switch {
	case u.sentinel != nil:
		return u.sentinel.SentinelAddrs
	case u.cluster != nil:
		return u.cluster.Addrs
	default:
		return []string{u.single.Addr}
	}
}

func (u redisURL) tlsConfig() *tls.Config {
	switch {
	case u.sentinel != nil:
		return u.sentinel.TLSConfig
	case u.cluster != nil:
		return u.cluster.TLSConfig
	default:
		return u.single.TLSConfig
	}
}

func (u redisURL) usesTLS() bool { return u.tlsConfig() != nil }

// String says where the URL leads, without its credentials.
func (u redisURL) String() string {
	addrs := strings.Join(u.addrs(), ", ")
	switch {
	case u.sentinel != nil:
		return fmt.Sprintf("Redis master %q through Sentinel at %s", u.sentinel.MasterName, addrs)
	case u.cluster != nil:
		return "Redis Cluster at " + addrs
	default:
		return "Redis at " + addrs
	}
}
