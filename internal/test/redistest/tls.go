package redistest

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"net"
	"testing"
	"time"

	"hydraq/internal/test/clitest"
)

// ServerName is the name, beside its address, in a TLS server's certificate.
const ServerName = "redis.test"

// Certificates are the paths of the PEM files that a client of [TLS] needs.
type Certificates struct{ CA, Cert, Key string }

// TLS starts a server that speaks only TLS, under an authority made for the
// test. Unless the arguments say otherwise, it wants a client certificate.
func TLS(t testing.TB, args ...string) (*Server, Certificates) {
	t.Helper()
	ca := issue(t, nil, &x509.Certificate{
		Subject: pkix.Name{CommonName: "test authority"}, IsCA: true, BasicConstraintsValid: true, KeyUsage: x509.KeyUsageCertSign,
	})
	server := issue(t, ca, &x509.Certificate{
		Subject: pkix.Name{CommonName: "server"}, DNSNames: []string{ServerName}, IPAddresses: []net.IP{net.ParseIP(host)},
	})
	client := issue(t, ca, &x509.Certificate{Subject: pkix.Name{CommonName: "client"}})
	return start(t, func(port string) []string {
		return append([]string{
			"--port", "0", "--tls-port", port,
			"--tls-ca-cert-file", ca.certFile, "--tls-cert-file", server.certFile, "--tls-key-file", server.keyFile,
		}, args...)
	}), Certificates{ca.certFile, client.certFile, client.keyFile}
}

type identity struct {
	cert              *x509.Certificate
	key               *ecdsa.PrivateKey
	certFile, keyFile string
}

// issue makes a certificate from a template. With no issuer it signs itself.
func issue(t testing.TB, issuer *identity, template *x509.Certificate) *identity {
	t.Helper()
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	must(t, err)
	if issuer == nil {
		issuer = &identity{cert: template, key: key}
	}
	template.NotBefore, template.NotAfter = time.Now().Add(-time.Hour), time.Now().Add(24*time.Hour)
	certDER, err := x509.CreateCertificate(rand.Reader, template, issuer.cert, key.Public(), issuer.key)
	must(t, err)
	cert, err := x509.ParseCertificate(certDER)
	must(t, err)
	keyDER, err := x509.MarshalPKCS8PrivateKey(key)
	must(t, err)
	write := func(name, kind string, der []byte) string {
		return clitest.WriteFile(t, name, string(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der})))
	}
	return &identity{cert, key, write("cert.pem", "CERTIFICATE", certDER), write("key.pem", "PRIVATE KEY", keyDER)}
}
