package server

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/files/passfile"
)

// renewable is a port's or an upstream's TLS, which a reload replaces for the connections that follow. It holds nil for none.
type renewable struct{ atomic.Pointer[tls.Config] }

func (r *renewable) config() *tls.Config {
	if r.Load() == nil {
		return nil
	}
	return &tls.Config{GetConfigForClient: func(*tls.ClientHelloInfo) (*tls.Config, error) { return r.Load(), nil }}
}

// read reads what is to replace it. It refuses a new certificate that every client would.
func (r *renewable) read(key string, files config.TLS, protocols ...string) (*tls.Config, error) {
	secure, err := Securing(key, files)
	if secure == nil {
		return nil, err
	}
	// A ticket would let a client past authorities that have been replaced.
	secure.NextProtos, secure.SessionTicketsDisabled = protocols, files.ClientCA != ""
	old, leaf, now := r.Load(), secure.Certificates[0].Leaf, time.Now()
	if old != nil && !leaf.Equal(old.Certificates[0].Leaf) && (now.Before(leaf.NotBefore) || now.After(leaf.NotAfter)) {
		return nil, fmt.Errorf("setting %s.cert is %q; it must be a certificate that is valid now, not from %s to %s",
			key, files.Cert, leaf.NotBefore.Format(time.RFC3339), leaf.NotAfter.Format(time.RFC3339))
	}
	return secure, nil
}

// Securing is a server's TLS, or nil if the files name none. The key is the setting's, for errors.
func Securing(key string, files config.TLS) (*tls.Config, error) {
	if files.Cert == "" {
		return nil, nil
	}
	certificate, err := passfile.KeyPair(files.Cert, files.Key)
	if err != nil {
		return nil, fmt.Errorf("settings %s.cert and %s.key are %q and %q; they must be a PEM certificate and its key: %w", key, key, files.Cert, files.Key, err)
	}
	secure := &tls.Config{Certificates: []tls.Certificate{certificate}, MinVersion: tls.VersionTLS12}
	if files.ClientCA != "" {
		secure.ClientAuth = tls.RequireAndVerifyClientCert
		if secure.ClientCAs, err = authorities(files.ClientCA); err != nil {
			return nil, fmt.Errorf("setting %s.client_ca: %w", key, err)
		}
	}
	return secure, nil
}

// Trusting is a client's TLS, which trusts the certificates in a PEM file, or the system's if path is empty.
func Trusting(path string) (secure *tls.Config, err error) {
	secure = &tls.Config{MinVersion: tls.VersionTLS12}
	if path != "" {
		secure.RootCAs, err = authorities(path)
	}
	return secure, err
}

func authorities(path string) (*x509.CertPool, error) {
	pem, err := passfile.PEM(path)
	if err != nil {
		return nil, err
	}
	pool := x509.NewCertPool()
	if !pool.AppendCertsFromPEM(pem) {
		return nil, fmt.Errorf("%s has no PEM certificate", path)
	}
	return pool, nil
}
