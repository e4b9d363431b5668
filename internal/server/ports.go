package server

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net"
	"os"

	"github.com/fixcall/fixcall/config"
)

const maxHTTPConnections = 128

// ports is the listeners, open but not yet served.
type ports struct {
	fix, http       net.Listener
	fixTLS, httpTLS *tls.Config
	connections     int
}

func (s *Server) listen() (p *ports, err error) {
	p = new(ports)
	if p.connections, err = s.affordableConnections(); err != nil {
		return nil, err
	}
	if p.fixTLS, err = Securing("fix.tls", s.settings.FIX.TLS); err != nil {
		return nil, err
	}
	if p.httpTLS, err = Securing("http.tls", s.settings.HTTP.TLS); err != nil {
		return nil, err
	}
	if err = s.listenFIX(p); err != nil {
		return nil, err
	}
	if p.http, err = s.open("http.listen", s.settings.HTTP.Listen); err != nil {
		return nil, err
	}
	s.HTTP = p.http.Addr()
	return p, nil
}

func (s *Server) listenFIX(p *ports) (err error) {
	if p.fix, err = s.open("fix.listen", s.settings.FIX.Listen); err == nil {
		s.FIX = p.fix.Addr()
	}
	return err
}

func (s *Server) open(key string, address config.Address) (net.Listener, error) {
	listener, err := net.Listen("tcp", string(address))
	if err != nil {
		return nil, fmt.Errorf("setting %s is %q; it must be an address that is free: %w", key, address, err)
	}
	s.onStop(func() error {
		_ = listener.Close() // whatever served it has closed it already
		return nil
	})
	return listener, nil
}

// affordableConnections keeps visitors from using up the process's file
// descriptors. The journal needs some, and QuickFIX stops listening for good if
// one Accept fails.
func (s *Server) affordableConnections() (int, error) {
	const ownFiles, perSession = 48, 2
	wanted, sessions := s.settings.Limits.Connections, len(s.settings.Sessions)
	spare := openFileLimit() - ownFiles - maxHTTPConnections - perSession*sessions
	switch {
	case spare >= wanted:
		return wanted, nil
	case spare < sessions:
		return 0, fmt.Errorf("the limit on open files is %d; %d sessions need at least %d", openFileLimit(), sessions, openFileLimit()-spare+sessions)
	default:
		s.log.Warn().Int("connections", spare).Msg("limits.connections is lowered to fit the limit on open files")
		return spare, nil
	}
}

// Securing is a server's TLS, or nil if the files name none. The key is the setting's, for errors.
func Securing(key string, files config.TLS) (*tls.Config, error) {
	if files.Cert == "" {
		return nil, nil
	}
	certificate, err := tls.LoadX509KeyPair(files.Cert, files.Key)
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
	pem, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	pool := x509.NewCertPool()
	if !pool.AppendCertsFromPEM(pem) {
		return nil, fmt.Errorf("%s has no PEM certificate", path)
	}
	return pool, nil
}
