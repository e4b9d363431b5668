// Package door owns the public FIX port. It decides who gets in, frames and
// bounds what they send, and holds everything bound for them until the journal
// has made it durable.
package door

import (
	"container/list"
	"crypto/tls"
	"errors"
	"net"
	"sync"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/fix/session"
	"github.com/fixcall/fixcall/internal/wire"
)

// Options configures a [Door].
type Options struct {
	Relay
	CompID string
	// TLS is nil for plain TCP.
	TLS *tls.Config
	// Attach connects an authenticated client to its session, or says why not.
	Attach func(compID string, logon *wire.Message) (*session.Link, error)
	// LogonTimeout bounds the time from connecting to the end of the Logon.
	LogonTimeout time.Duration
}

// Admission is who gets in, and how many.
type Admission struct {
	Accounts map[string]Account
	// Connections bounds the open connections. A further one displaces the oldest
	// that has not logged on, and is refused if all have.
	Connections int
}

// Incident is a kind of thing that the door turns away.
type Incident string

// The incidents.
const (
	Garbled            Incident = "garbled"
	TooLarge           Incident = "too_large"
	TooManyConnections Incident = "too_many_connections"
	NoLogon            Incident = "no_logon"
	BadCredentials     Incident = "bad_credentials"
	BadLogon           Incident = "bad_logon"
	SlowClient         Incident = "slow_client"
)

// Door serves a listener.
type Door struct {
	Options
	listener net.Listener
	guard    *guard
	serving  sync.WaitGroup

	mu          sync.Mutex
	open, limit int
	strangers   list.List // of *visitor: those that have not logged on, oldest first
}

// Open starts to accept connections.
func Open(listener net.Listener, options Options, admission Admission) *Door {
	d := &Door{Options: options, listener: listener, guard: newGuard()}
	d.Admit(admission)
	d.serving.Go(d.accept)
	return d
}

// Admit changes who gets in. It does not touch those that are in.
func (d *Door) Admit(admission Admission) {
	d.guard.accounts.Store(&admission.Accounts)
	d.mu.Lock()
	defer d.mu.Unlock()
	d.limit = admission.Connections
}

func (d *Door) accept() {
	for {
		conn, err := d.listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil { // such as a lack of file descriptors, which passes
			d.Log.Error().Err(err).Msg("a connection could not be accepted")
			time.Sleep(100 * time.Millisecond)
			continue
		}
		if v := d.greet(conn.(*net.TCPConn)); v != nil {
			d.serving.Go(func() { d.serve(v) })
		}
	}
}

// visitor is a connection from the moment it is accepted.
type visitor struct {
	socket *net.TCPConn
	log    zerolog.Logger
	// place is nil once it has logged on, or has been displaced.
	place     *list.Element
	displaced chan struct{}
}

func (d *Door) greet(socket *net.TCPConn) *visitor {
	v := &visitor{socket: socket, log: d.Log.With().Stringer("from", socket.RemoteAddr()).Logger(), displaced: make(chan struct{})}
	d.mu.Lock()
	defer d.mu.Unlock()
	v.place = d.strangers.PushBack(v)
	if d.open++; d.open <= d.limit {
		return v
	}
	oldest := d.strangers.Front().Value.(*visitor)
	d.Noted(TooManyConnections)
	oldest.log.Warn().Int("limit", d.limit).Msg("closed a connection that had not logged on: there are too many")
	if d.displace(oldest, "there are too many connections; try again"); oldest == v {
		return nil
	}
	return v
}

// displace closes a connection that has not logged on. The caller holds the lock.
func (d *Door) displace(v *visitor, why string) {
	d.strangers.Remove(v.place)
	v.place, d.open = nil, d.open-1
	close(v.displaced)
	if d.TLS == nil {
		d.sayGoodbye(v.socket, "", why)
	}
	_ = v.socket.Close() // nothing more is owed to it
}

// settle takes a visitor off the list of strangers. It returns false if it had been displaced.
func (d *Door) settle(v *visitor) bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	if v.place != nil {
		d.strangers.Remove(v.place)
		v.place = nil
	}
	select {
	case <-v.displaced:
		return false
	default:
		return true
	}
}

func (d *Door) serve(v *visitor) {
	peer := NewPeer(v.socket, d.MessageBytes)
	if d.TLS != nil {
		peer.conn = tls.Server(v.socket, d.TLS)
	}
	if compID, link := d.logOn(v, peer); link != nil {
		d.Run(peer, compID, link)
	}
	peer.close(linger)
	if d.settle(v) {
		d.mu.Lock()
		defer d.mu.Unlock()
		d.open--
	}
}

// Shut stops accepting, and closes the connections that have not logged on.
func (d *Door) Shut() {
	_ = d.listener.Close() // only closing it twice can fail
	d.mu.Lock()
	defer d.mu.Unlock()
	for d.strangers.Len() > 0 {
		d.displace(d.strangers.Front().Value.(*visitor), "the venue is shutting down")
	}
}

// Wait returns when every connection has ended.
func (d *Door) Wait() { d.serving.Wait() }
