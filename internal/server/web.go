package server

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/http"
	"slices"
	"sync"
	"time"
)

var errHTTP = errors.New("serving HTTP")

func (s *Server) serveHTTP(ports *ports, handler http.Handler) {
	web := &http.Server{
		Handler: handler, TLSConfig: s.httpTLS.config(), ErrorLog: standardLog(s.log), ConnState: new(lobby).note,
		ReadHeaderTimeout: 5 * time.Second, ReadTimeout: 10 * time.Second, IdleTimeout: 30 * time.Second,
	}
	go func() {
		serve := web.Serve
		if web.TLSConfig != nil {
			serve = func(l net.Listener) error { return web.ServeTLS(l, "", "") }
		}
		if err := serve(ports.http); !errors.Is(err, http.ErrServerClosed) {
			s.end(fmt.Errorf("%w: %w", errHTTP, err))
		}
	}()
	s.onStop(func() error {
		ctx, cancel := context.WithTimeout(context.Background(), time.Second)
		defer cancel()
		if web.Shutdown(ctx) != nil {
			return web.Close()
		}
		return nil
	})
}

const (
	maxHTTPConnections = 128
	// maxBusy leaves room for newcomers, however many requests have stalled halfway.
	maxBusy = maxHTTPConnections * 3 / 4
)

// lobby bounds the HTTP connections, and never keeps a new one waiting: it may be the
// kill switch. The one that has been idle longest makes room, or else the oldest request.
type lobby struct {
	mu sync.Mutex
	// Each is oldest first. A connection is idle until a request's header has arrived.
	idle, busy []net.Conn
}

func (l *lobby) note(conn net.Conn, state http.ConnState) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if known := remove(&l.idle, conn) || remove(&l.busy, conn); !known && state != http.StateNew {
		return // it has made room
	}
	switch state {
	case http.StateNew, http.StateIdle:
		l.idle = append(l.idle, conn)
	case http.StateActive:
		l.busy = append(l.busy, conn)
	default:
	}
	if len(l.idle)+len(l.busy) <= maxHTTPConnections {
		return
	}
	from := &l.idle
	if len(l.busy) > maxBusy {
		from = &l.busy
	}
	oldest := (*from)[0]
	remove(from, oldest)
	if secure, ok := oldest.(*tls.Conn); ok {
		oldest = secure.NetConn() // a gentle close could wait for the client
	}
	_ = oldest.Close() // nothing more is owed to it
}

func remove(conns *[]net.Conn, conn net.Conn) (found bool) {
	i := slices.Index(*conns, conn)
	if i >= 0 {
		*conns = slices.Delete(*conns, i, i+1)
	}
	return i >= 0
}
