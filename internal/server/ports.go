package server

import (
	"fmt"
	"net"

	"github.com/fixcall/fixcall/config"
)

// ports is the listeners, open but not yet served.
type ports struct{ fix, http net.Listener }

func (s *Server) listen() (p *ports, err error) {
	p = new(ports)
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
func (s *Server) affordableConnections(sessions int) (int, error) {
	const ownFiles, perSession = 48, 2
	wanted, spare := s.settings.Limits.Connections, openFileLimit()-ownFiles-maxHTTPConnections-perSession*sessions
	if s.engine != nil {
		spare -= s.engine.Ports()
	}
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
