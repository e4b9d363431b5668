package session

import (
	"crypto/rand"
	"errors"
	"fmt"
	"math"
	"net"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/quickfixgo/quickfix"
	qfconfig "github.com/quickfixgo/quickfix/config"
	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/internal/wire"
)

// Outbound is the application of a session that this side initiates. Its Arrive
// is given no Logon, and it and Depart may come more than once. Its Check is put only to a Logon that resets a live session.
type Outbound interface {
	Application
	// Withdraw is given each message that was still waiting for its number when
	// the connection ended. It will never be sent. After a crash it may come again.
	Withdraw(*ledger.Report)
	// Forget is told that the numbers are about to be reset, or to jump. What either side has missed will not be resent.
	Forget()
}

// Call is how a session is initiated.
type Call struct {
	Target string
	// Ledger is the session's part of the ledger.
	Ledger      *ledger.Session
	Application Outbound
	Heartbeat   time.Duration
	// Credentials is fields for the Logon. The library never sees them.
	Credentials wire.Body
	// Resets reports whether a Logon carries ResetSeqNumFlag, given whether the numbers are new.
	Resets func(fresh bool) bool
}

// Initiator is the library's initiator. It dials a loopback port, and is held
// there, before it numbers a Logon, until there is a real connection to relay to.
type Initiator struct {
	callbacks
	call     Call
	session  *session
	library  *quickfix.Initiator
	listener *net.TCPListener
	// release lets the library log on, and secret tells its connection from any other.
	release chan struct{}
	halted  chan struct{}
	secret  string
	resets  atomic.Bool
}

// Initiate starts an initiator.
func Initiate(options Options, call Call) (*Initiator, error) {
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		return nil, err
	}
	e := Start(options)
	s := newSession(e, call.Target, call.Ledger, call.Application)
	s.id.Qualifier = "initiator"
	s.upstream = &upstream{Outbound: call.Application, flaws: s.log.Sample(&zerolog.BurstSampler{Burst: 5, Period: time.Minute}), early: map[int][]byte{}}
	i := &Initiator{
		callbacks: callbacks{e, map[string]*session{call.Target: s}}, call: call, session: s, listener: listener,
		release: make(chan struct{}), halted: make(chan struct{}), secret: rand.Text(),
	}
	own := s.settings()
	own.Set(qfconfig.SessionQualifier, s.id.Qualifier)
	own.Set(qfconfig.SocketConnectHost, "127.0.0.1")
	own.Set(qfconfig.SocketConnectPort, strconv.Itoa(listener.Addr().(*net.TCPAddr).Port))
	own.Set(qfconfig.HeartBtInt, strconv.Itoa(int(call.Heartbeat/time.Second)))
	own.Set(qfconfig.ReconnectInterval, "10ms")
	own.Set(qfconfig.RefreshOnLogon, "Y")
	own.Set(qfconfig.CheckLatency, "N")
	settings := quickfix.NewSettings()
	if _, err = settings.AddSession(own); err == nil {
		i.library, err = quickfix.NewInitiator(i, i, settings, logs{i.callbacks})
	}
	if err == nil {
		s.input = inputOf(i.library, s.id)
		err = i.library.Start()
	}
	if err != nil {
		e.Stop()
		return nil, errors.Join(fmt.Errorf("starting the FIX engine: %w", err), listener.Close())
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	e.add(s)
	return i, nil
}

// Withdraw empties the session's queue. Call it before the first connection and after each.
func (i *Initiator) Withdraw() {
	i.session.pause(func() {
		for {
			_, report, err := i.session.ledger.Next()
			if err != nil || report == nil {
				return
			}
			i.call.Application.Withdraw(report)
			i.session.ledger.Skip(1)
		}
	})
}

// Connect has the library log on, and returns the link to relay. Calls must not
// overlap, and the last link must have been closed.
func (i *Initiator) Connect() (*Link, error) {
	s, now := i.session, i.Now()
	s.admitting.RLock()
	defer s.admitting.RUnlock()
	if began := s.ledger.Status().Began; began.IsZero() || i.resetDue(began, now) {
		_ = heldStore{store{s}, i}.Reset() // it cannot fail
	}
	i.resets.Store(i.call.Resets(s.ledger.Status().NextIn == 1))
	select {
	case i.release <- struct{}{}:
	case <-i.halted:
		return nil, net.ErrClosed
	}
	inner, logon, err := i.accept()
	if err != nil {
		return nil, err
	}
	<-s.vacancy
	l := newLink(s, inner)
	l.calling = true
	l.outbox.put(logon)
	s.link.Store(l)
	return l, nil
}

// accept finds the library's connection, and returns its Logon with the credentials in place of the secret.
func (i *Initiator) accept() (*net.TCPConn, []byte, error) {
	const patience, logonBytes = 2 * time.Second, 1024
	for {
		inner, err := i.listener.AcceptTCP()
		if err != nil {
			return nil, nil, err
		}
		_ = inner.SetReadDeadline(time.Now().Add(patience)) // if it is closed, the read says so
		// The library sends nothing more until it is answered, so the scanner cannot read too far.
		raw, err := wire.NewScanner(inner, logonBytes).Next()
		var m wire.Message
		if err != nil || m.Parse(raw) != nil || !m.Is(wire.Text, i.secret) {
			_ = inner.Close() // nothing is owed to it
			continue
		}
		var fields wire.Body
		for _, f := range m.Fields {
			if f.Tag != wire.BeginString && f.Tag != wire.BodyLength && f.Tag != wire.CheckSum && f.Tag != wire.Text {
				fields = fields.Field(f)
			}
		}
		return inner, wire.AppendMessage(nil, append(fields, i.call.Credentials...)), inner.SetReadDeadline(time.Time{})
	}
}

// Stop sends what is waiting, logs out and waits for the answer.
func (i *Initiator) Stop() {
	i.stopping.Store(true)
	close(i.halted)
	i.session.flush()
	i.library.Stop()
	_ = i.listener.Close() // only closing it twice can fail
	close(i.done)
	i.running.Wait()
}

// Create implements [quickfix.MessageStoreFactory].
func (i *Initiator) Create(quickfix.SessionID) (quickfix.MessageStore, error) {
	return heldStore{store{i.session}, i}, nil
}

type heldStore struct {
	store
	initiator *Initiator
}

// Refresh is the library's last call before it numbers a Logon.
func (s heldStore) Refresh() error {
	select {
	case <-s.initiator.release:
		return nil
	case <-s.initiator.halted:
		return net.ErrClosed
	}
}

// Reset takes everything as delivered: a report in doubt is sent again, but never an order.
func (s heldStore) Reset() error {
	s.rescue(math.MaxInt)
	s.upstream.Forget()
	s.ledger.Deliver(s.ledger.Status().NextOut - 1)
	return s.store.Reset()
}

// ToAdmin implements [quickfix.Application].
func (i *Initiator) ToAdmin(msg *quickfix.Message, id quickfix.SessionID) {
	if i.callbacks.ToAdmin(msg, id); !msg.IsMsgTypeOf(string(wire.Logon)) {
		return
	}
	if msg.Body.SetString(tag(wire.Text), i.secret); i.resets.Load() {
		msg.Body.SetBool(tag(wire.ResetSeqNumFlag), true)
	}
}

// OnLogon implements [quickfix.Application].
func (i *Initiator) OnLogon(id quickfix.SessionID) {
	i.call.Application.Arrive(nil)
	i.callbacks.OnLogon(id)
}

// OnLogout implements [quickfix.Application].
func (i *Initiator) OnLogout(id quickfix.SessionID) {
	i.call.Application.Depart(false)
	i.callbacks.OnLogout(id)
}
