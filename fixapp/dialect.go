package fixapp

import (
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/validate"
)

// Dialect is a variety of FIX.
type Dialect uint8

// The dialects.
const (
	// FIX44 sends only what passes a client that validates against the stock FIX 4.4 dictionary.
	FIX44 Dialect = iota
	// EntryPoint follows B3's order-entry interface.
	EntryPoint
)

// Dictionary is what the dialect's messages are held to.
func (d Dialect) Dictionary() *wire.Dictionary {
	if d == EntryPoint {
		return wire.EntryPoint()
	}
	return wire.FIX44()
}

func (d Dialect) convention() venue.Convention {
	if d == EntryPoint {
		return venue.EntryPoint
	}
	return venue.Standard
}

// MaxCancelAfter is the longest that cancel on disconnect can be asked to wait.
const MaxCancelAfter = time.Minute

// CheckLogon holds a Logon that has passed the dictionary to the dialect's own rules.
func (Dialect) CheckLogon(m *wire.Message) *wire.Fault {
	const tag = wire.CancelOnDisconnectTimeoutWindow
	if millis, ok := m.Number(tag); m.Has(tag) && (!ok || int64(millis) > MaxCancelAfter.Milliseconds()) {
		return wire.BadValue.At(tag, "%s must be from 0 to %d", wire.EntryPoint().Name(tag), MaxCancelAfter.Milliseconds())
	}
	return nil
}

// Guard is the cancel on disconnect that a Logon asks for, over the one in the
// settings. The answer to the Logon echoes what is in force, and refuses a new password.
func (Dialect) Guard(logon *wire.Message, guard venue.Guard) (_ venue.Guard, echo wire.Body) {
	on, typed := logon.Number(wire.CancelOnDisconnectType)
	millis, timed := logon.Number(wire.CancelOnDisconnectTimeoutWindow)
	if typed {
		guard.On = venue.Departure(on)
	}
	if timed {
		guard.After = time.Duration(millis) * time.Millisecond
	}
	if typed || timed {
		echo = echo.Int(wire.CancelOnDisconnectType, int64(guard.On)).Int(wire.CancelOnDisconnectTimeoutWindow, guard.After.Milliseconds())
	}
	if logon.Has(wire.NewPassword) {
		echo = echo.Text(wire.Text, validate.Unsupported.Refuse("NewPassword (925) is not supported, and the password is unchanged; ask the operator").Error())
	}
	if guard.On == 0 {
		guard = venue.Guard{}
	}
	return guard, echo
}
