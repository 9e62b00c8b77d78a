package config

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/maintnotifications"
)

// redisSettings say how to reach Redis. The files that they name are read only
// when a client is made, so that commands with no need of Redis run without them.
type redisSettings struct {
	url              redisURL
	connectTimeout   time.Duration
	password         string
	passwordFile     string
	sentinelPassword string
	tlsCA            string
	tlsCert          string
	tlsKey           string
	tlsServerName    string
}

func (r *redisSettings) validate() error {
	switch {
	case r.password != "" && r.passwordFile != "":
		return errors.New("redis-password and redis-password-file are both set; keep one")
	case (r.tlsCert == "") != (r.tlsKey == ""):
		return errors.New("tls-cert and tls-key go together; set both")
	case cmp.Or(r.tlsCA, r.tlsCert, r.tlsServerName) != "" && !r.url.usesTLS():
		return errors.New("a tls-* setting is given, but the Redis URL does not ask for TLS; start it with rediss://")
	}
	return nil
}

// newClient returns a client of u that has not dialled yet. It leaves u's
// options as they are, since go-redis writes to those it is given.
func (r *redisSettings) newClient(u redisURL) (redis.UniversalClient, error) {
	password, err := r.readPassword()
	if err != nil {
		return nil, err
	}
	// Maintenance notices are for Redis Enterprise; asking for them costs each
	// connection a round trip.
	noNotices := &maintnotifications.Config{Mode: maintnotifications.ModeDisabled}
	switch {
	case u.sentinel != nil:
		o := *u.sentinel
		o.SentinelAddrs = slices.Clone(o.SentinelAddrs)
		o.Password, o.ContextTimeoutEnabled = cmp.Or(o.Password, password), true
		// Each dial of the master dials the Sentinels, so retries would multiply
		// and the cause of a failure would be lost to the timeout.
		o.DialerRetries = cmp.Or(o.DialerRetries, 1)
		o.SentinelPassword = cmp.Or(o.SentinelPassword, r.sentinelPassword)
		if o.TLSConfig, err = r.completeTLS(o.TLSConfig); err != nil {
			return nil, err
		}
		return redis.NewFailoverClient(&o), nil
	case u.cluster != nil:
		o := *u.cluster
		o.Addrs = slices.Clone(o.Addrs)
		o.Password, o.ContextTimeoutEnabled, o.MaintNotificationsConfig = cmp.Or(o.Password, password), true, noNotices
		if o.TLSConfig, err = r.completeTLS(o.TLSConfig); err != nil {
			return nil, err
		}
		return redis.NewClusterClient(&o), nil
	default:
		o := *u.single
		o.Password, o.ContextTimeoutEnabled, o.MaintNotificationsConfig = cmp.Or(o.Password, password), true, noNotices
		if o.TLSConfig, err = r.completeTLS(o.TLSConfig); err != nil {
			return nil, err
		}
		return redis.NewClient(&o), nil
	}
}

func (r *redisSettings) readPassword() (string, error) {
	if r.passwordFile == "" {
		return r.password, nil
	}
	content, err := readSmallFile(r.passwordFile)
	if err != nil {
		return "", fmt.Errorf("redis-password-file: %w", err)
	}
	password := strings.TrimRight(string(content), "\r\n")
	if password == "" {
		return "", fmt.Errorf("redis-password-file: %s is empty", r.passwordFile)
	}
	return password, nil
}

// completeTLS adds the tls-* settings to a copy of what the URL asked for.
func (r *redisSettings) completeTLS(fromURL *tls.Config) (*tls.Config, error) {
	if fromURL == nil {
		return nil, nil
	}
	config := fromURL.Clone()
	// With no name here, each server must prove the host by which it was dialled.
	// go-redis would hold every node to the name of the first.
	config.ServerName = r.tlsServerName
	if r.tlsCA != "" {
		pem, err := readSmallFile(r.tlsCA)
		if err != nil {
			return nil, fmt.Errorf("tls-ca: %w", err)
		}
		config.RootCAs = x509.NewCertPool()
		if !config.RootCAs.AppendCertsFromPEM(pem) {
			return nil, fmt.Errorf("tls-ca: %s holds no PEM certificate", r.tlsCA)
		}
	}
	if r.tlsCert != "" {
		certificate, err := tls.LoadX509KeyPair(r.tlsCert, r.tlsKey)
		if err != nil {
			return nil, fmt.Errorf("tls-cert and tls-key: %w", err)
		}
		config.Certificates = []tls.Certificate{certificate}
	}
	return config, nil
}
