package oms

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"sync"
	"time"

	"github.com/fixcall/fixcall/internal/fix/door"
	"github.com/fixcall/fixcall/internal/wire"
)

const (
	maxMessageBytes = 1 << 20
	// maxEvents bounds what waits to be graded. A connection that would add more is closed.
	maxEvents = 4096
	// maxConnections bounds the visitors. More wait to be accepted.
	maxConnections = 16
	writeTimeout   = 5 * time.Second
)

// side is who sent a message.
type side uint8

const (
	fromOMS side = iota
	fromVenue
)

// event is a message that reached the proxy, or the end of the OMS's connection.
type event struct {
	from side
	raw  []byte
	// message is nil at the end of a connection, and for garbled input.
	message *wire.Message
	garbled error
	// outside says that the connection was not logged on.
	outside bool
	// trapped says that a trap took the message, or put it in place of another.
	trapped bool
	// stale says that it came before the last request that was graded, and so is no answer to it.
	stale bool
}

func (e event) ends() bool { return e.message == nil && e.garbled == nil }

// proxy stands between the OMS and the venue, and reports all that passes.
type proxy struct {
	listener net.Listener
	venue    string
	// certificateName, if set, is what a visitor's certificate must name.
	certificateName string
	// hushes keeps the venue's News from the OMS.
	hushes bool
	// warn is told why a visitor was turned away.
	warn   func(error)
	events chan event
	relays sync.WaitGroup

	mu      sync.Mutex
	links   map[*link]bool // nil once the proxy is closed
	current *link
	trap    *trap
}

// link is one visitor's connection, and its own to the venue.
type link struct {
	oms, venue net.Conn
	// order keeps what is written to the OMS in the order of the events.
	order sync.Mutex
}

func (l *link) close() { _, _ = l.oms.Close(), l.venue.Close() }

func write(to net.Conn, raw []byte) error {
	_ = to.SetWriteDeadline(time.Now().Add(writeTimeout)) // if it is closed, the write says so
	_, err := to.Write(raw)
	return err
}

func (p *proxy) start() {
	// There is always room to report that a connection has ended.
	p.events, p.links = make(chan event, maxEvents+1), map[*link]bool{}
	p.relays.Go(func() {
		for {
			conn, err := p.listener.Accept()
			if err != nil {
				return
			}
			p.relays.Go(func() { p.serve(conn) })
		}
	})
}

// admit completes a visitor's TLS, if there is any.
func (p *proxy) admit(conn net.Conn) error {
	secure, ok := conn.(*tls.Conn)
	if !ok {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), writeTimeout)
	defer cancel()
	if err := secure.HandshakeContext(ctx); err != nil {
		return fmt.Errorf("the TLS handshake failed: %w", err)
	}
	if p.certificateName != "" && !door.Certifies(conn, p.certificateName) {
		return errors.New("the client certificate does not name " + p.certificateName)
	}
	return nil
}

func (p *proxy) serve(conn net.Conn) {
	var inner net.Conn
	err := p.admit(conn)
	if err == nil {
		inner, err = net.DialTimeout("tcp", p.venue, writeTimeout)
	}
	if err != nil {
		p.warn(err)
		_ = conn.Close() // nothing was sent on it
		return
	}
	l := &link{oms: conn, venue: inner}
	defer l.close()
	p.mu.Lock()
	open := p.links != nil
	if open {
		p.links[l] = true
	}
	p.mu.Unlock()
	if !open {
		return
	}
	var inbound sync.WaitGroup
	inbound.Go(func() { p.relay(l, fromOMS, l.oms, l.venue) })
	p.relay(l, fromVenue, l.venue, l.oms)
	inbound.Wait()

	p.mu.Lock()
	defer p.mu.Unlock()
	if delete(p.links, l); p.current == l {
		p.current = nil
		p.events <- event{}
	}
}

func (p *proxy) relay(l *link, from side, source, destination net.Conn) {
	defer l.close()
	scanner := wire.NewScanner(source, maxMessageBytes)
	for {
		raw, err := scanner.Next()
		if err != nil && !wire.Garbled(err) {
			return
		}
		if from == fromVenue {
			l.order.Lock()
		}
		raw, gate, err := p.pass(l, event{from: from, raw: bytes.Clone(raw), garbled: err})
		if gate != nil {
			<-gate
		}
		if err == nil && len(raw) > 0 {
			err = write(destination, raw)
		}
		if from == fromVenue {
			l.order.Unlock()
		}
		if err != nil {
			return
		}
	}
}

func parse(raw []byte) *wire.Message {
	m := new(wire.Message)
	_ = m.Parse(raw) // faults are for the grading to find
	return m
}

// pass reports a message, and returns what to forward in its place.
func (p *proxy) pass(l *link, e event) (forward []byte, gate <-chan struct{}, err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.events) >= maxEvents-1 {
		return nil, nil, errors.New("too many messages are waiting to be graded")
	}
	if e.garbled == nil {
		e.message, forward = parse(e.raw), e.raw
		if e.from == fromOMS && e.message.Is(wire.SenderCompID, counterparty) {
			return nil, nil, errors.New("the CompID is the counterparty's")
		}
		if e.from == fromVenue && e.message.Type() == wire.Logon && p.current != l {
			if p.current != nil { // the venue has let it go, and its relays are about to end
				p.events <- event{}
			}
			p.current = l
		}
	}
	e.outside = p.current != l
	if t := p.trap; t != nil && !e.outside && e.message != nil && t.from == e.from && !e.message.Flag(wire.PossDupFlag) && t.matches(e.message) {
		p.trap, e.trapped, gate = nil, true, t.gate
		if t.replace != nil {
			forward = t.replace(e.message)
			e.raw, e.message = forward, parse(forward)
		} else if gate == nil {
			forward = nil
		}
	}
	if p.hushes && e.from == fromVenue && e.message != nil && e.message.Type() == wire.News {
		forward = hush(e.message)
		e.raw, e.message = forward, parse(forward)
	}
	p.events <- e
	return forward, gate, nil
}

// set replaces the trap. Nil removes it.
func (p *proxy) set(t *trap) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.trap = t
}

func (p *proxy) connection() *link {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.current
}

// inject sends the OMS a message that the venue knows nothing of.
func (p *proxy) inject(raw []byte) error {
	l := p.connection()
	if l == nil {
		return errors.New("the OMS is not connected")
	}
	l.order.Lock()
	defer l.order.Unlock()
	return write(l.oms, raw)
}

// cut breaks the OMS's connection, if it has one.
func (p *proxy) cut() {
	if l := p.connection(); l != nil {
		l.close()
	}
}

func (p *proxy) close() {
	_ = p.listener.Close() // it only stops the accepting
	p.mu.Lock()
	for l := range p.links {
		l.close()
	}
	p.links = nil
	p.mu.Unlock()
	p.relays.Wait()
}
