package check

import (
	"errors"
	"slices"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/wire"
)

// Dialect is the variety of FIX that a log is in.
type Dialect string

// The dialects.
const (
	// Either leaves it to each session's messages to show.
	Either     Dialect = ""
	FIX44      Dialect = "fix44"
	EntryPoint Dialect = "entrypoint"
)

// Set reads a command-line flag.
func (d *Dialect) Set(name string) error {
	if *d = Dialect(name); *d != FIX44 && *d != EntryPoint {
		return errors.New("it must be fix44 or entrypoint")
	}
	return nil
}

func (d Dialect) String() string { return string(d) }

// Type names the flag's value in help.
func (Dialect) Type() string { return "fix44|entrypoint" }

func isRequest(m *wire.Message) bool {
	kind := m.Type()
	return kind == wire.NewOrderSingle || kind == wire.OrderCancelReplaceRequest || kind == wire.OrderCancelRequest || kind == wire.NewOrderCross
}

// dialectOf goes by what the client sends. One stray field of B3's, on an order or on
// another venue's report, is a fault of that message and does not change its session.
func (s *session) dialectOf(m *wire.Message, stated Dialect) fixapp.Dialect {
	marked := stated == Either && s.dialect != EntryPoint && m.MarksEntryPoint()
	switch {
	case marked && (m.Type() == wire.Logon || m.Type() == wire.OrderMassActionRequest || isRequest(m) && namesLocation(m)):
		s.dialect = EntryPoint
	case !marked && s.dialect == Either && isRequest(m):
		s.dialect = FIX44
	}
	if stated == EntryPoint || s.dialect == EntryPoint || marked && s.dialect == Either {
		return fixapp.EntryPoint
	}
	return fixapp.FIX44
}

// namesLocation finds the party that B3 wants on every request, and that FIX 4.4 has no role for.
func namesLocation(m *wire.Message) bool {
	return slices.ContainsFunc(m.Fields, func(f wire.Field) bool { return f.Tag == wire.PartyRole && string(f.Value) == "54" })
}
