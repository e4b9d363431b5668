package door

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"time"

	"github.com/fixcall/fixcall/internal/fix/session"
	"github.com/fixcall/fixcall/internal/wire"
)

// logOn reads a visitor's first message and attaches it to its session. If it
// refuses, it says why and returns no link, and the session has seen nothing.
func (d *Door) logOn(v *visitor, peer *Peer) (compID string, link *session.Link) {
	refuse := func(incident Incident, told, logged error) (string, *session.Link) {
		d.Noted(incident)
		v.log.Warn().Str("session", compID).AnErr("reason", logged).Msg("refused a logon")
		d.sayGoodbye(peer.conn, compID, told.Error())
		return "", nil
	}
	deadline := time.Now().Add(d.LogonTimeout)
	_ = peer.conn.SetDeadline(deadline) // if it is closed, the read says so
	raw, err := peer.scanner.Next()
	if errors.Is(err, io.EOF) || errors.Is(err, net.ErrClosed) {
		return "", nil // a port check, or a displaced visitor
	}
	var logon wire.Message
	if err == nil {
		fault := logon.Parse(raw)
		compID = logon.Text(wire.SenderCompID)
		compID, err = compID[:min(len(compID), 64)], d.checkFirst(&logon, fault)
	}
	if err != nil {
		err = d.explain(err)
		return refuse(NoLogon, err, err)
	}

	d.Tap(In, compID, raw)
	if err := d.guard.authenticate(peer, compID, &logon, deadline, v.displaced); errors.Is(err, errSlowDown) {
		return refuse(BadCredentials, err, err)
	} else if err != nil {
		return refuse(BadCredentials, errors.New("logon refused: the CompID, password, address or certificate is wrong"), err)
	}
	if !d.settle(v) {
		return "", nil
	}
	if link, err = d.Attach(compID, &logon); err != nil {
		return refuse(BadLogon, err, err)
	}
	_ = peer.conn.SetDeadline(time.Time{})
	return compID, link
}

func (d *Door) checkFirst(m *wire.Message, fault *wire.Fault) error {
	switch {
	case !m.Is(wire.BeginString, wire.Version):
		return errors.New("BeginString (8) must be " + wire.Version)
	case m.Type() != wire.Logon:
		return errors.New("the first message must be a Logon")
	case fault != nil:
		return fault
	case !m.Is(wire.TargetCompID, d.CompID):
		return errors.New("TargetCompID (56) is not this venue's")
	default:
		return nil
	}
}

func (d *Door) explain(err error) error {
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded):
		return fmt.Errorf("no Logon arrived within %v", d.LogonTimeout)
	case errors.Is(err, wire.ErrTooLarge):
		return errors.New(d.tooLarge())
	default:
		return err
	}
}

// sayGoodbye sends a Logout that belongs to no session. It is always number 1,
// so that it neither uses nor reveals a session's sequence number.
func (d *Door) sayGoodbye(conn net.Conn, compID, text string) {
	header := wire.Header{Type: wire.Logout, Sender: d.CompID, Target: cmp.Or(compID, "UNKNOWN"), Seq: 1, Time: time.Now()}
	logout := wire.AppendMessage(nil, wire.Body(nil).Header(header).Text(wire.Text, text))
	_ = conn.SetWriteDeadline(time.Now().Add(time.Second))
	if _, err := conn.Write(logout); err == nil {
		d.Tap(Out, header.Target, logout)
	}
}
