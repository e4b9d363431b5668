package sequencer

import (
	"cmp"
	"sync/atomic"
	"time"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/fix/session"
	"github.com/fixcall/fixcall/internal/server/marketdata"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// client is the application behind one FIX session.
type client struct {
	*Sequencer
	Session
	queue *ledger.Session
	// subscribed spares a client with no subscription from taking the lock to find that out.
	subscribed atomic.Bool
	order      venue.NewOrder // used again for each

	// The sequencer's lock guards these.
	feed    marketdata.Feed
	abandon *time.Timer // set while a tripped guard waits for the client to come back
}

// Applications gives each session its application.
func (s *Sequencer) Applications() map[string]session.Application {
	applications := map[string]session.Application{}
	for _, c := range s.clients {
		applications[c.name()] = c
	}
	return applications
}

func (c *client) Check(m *wire.Message) *wire.Fault {
	dictionary, check := c.Dialect.Dictionary(), (*wire.Dictionary).Check
	if c.CustomTags == config.IgnoreTags {
		dictionary.DropCustom(m)
	} else if c.CustomTags == "" && c.filtering && !m.Type().Admin() { // the upstream is the judge of its own tags
		check = (*wire.Dictionary).CheckKnown
	}
	switch fault := check(dictionary, m); {
	case fault != nil:
		return fault
	case m.Type() == wire.Logon:
		return c.Dialect.CheckLogon(m)
	case c.Dialect == fixapp.EntryPoint && !c.trades() && c.Dialect.Decode(m, c.Owner, time.Time{}) != nil:
		return wire.InvalidMsgType.At(wire.MsgType, "%s", readOnly.Error())
	default:
		return nil
	}
}

var readOnly = validate.Unsupported.Refuse("this session is read-only; send orders on an order-entry session")

// Handle deals with a message that has passed Check.
func (c *client) Handle(m *wire.Message, seq int, received time.Time) {
	cause := ledger.Outcome{Session: c.name(), Seq: seq}
	switch command := c.Dialect.DecodeOver(&c.order, m, c.Owner, received); {
	case m.Type() == wire.Reject:
	case m.Type() == wire.BusinessMessageReject: // to answer it in kind would never end
		c.log.Warn().Str("session", c.name()).Str("text", m.Text(wire.Text)).Msg("the client rejected a message")
	case command != nil && c.trades():
		c.answer(cause, m, func(now time.Time, out *Output) error {
			barred := c.venue.Bars(command, m.Flag(wire.PossResend) || m.Flag(wire.PossDupFlag), func() time.Time {
				made, _ := wire.ParseTime(m.Get(wire.TransactTime))
				return made
			})
			if refusal := cmp.Or(barred, fixapp.Contradiction(m, c.venue.Rules, spec.DateOf(now))); refusal != nil {
				request := command.(interface{ Base() *venue.Request }).Base()
				request.Fault = cmp.Or(request.Fault, refusal)
			}
			return c.execute(now, command, m, out)
		})
		for _, observer := range c.options.Observers {
			observer.Request(m.Type(), time.Since(received))
		}
	case command != nil:
		c.refuse(cause, m, readOnly)
	case !marketdata.Takes(m.Type()):
		c.refuse(cause, m, validate.Unsupported.Refuse("MsgType %s is not taken; send D, G, F, s, H, AF or q for orders, and V, e or x for market data", m.Type()))
	case c.filtering:
		c.refuse(cause, m, validate.Unsupported.Refuse("a filter has no market data; ask the venue"))
	default:
		c.ask(cause, m)
	}
}

// answer takes the turn that consumes a message, in which what answers it goes back the way that it came.
// It has no error to give: a turn fails only once nothing more can be acknowledged.
func (c *client) answer(cause ledger.Outcome, m *wire.Message, do func(now time.Time, out *Output) error) {
	route := string(wire.Body(nil).Reversed(m))
	_ = c.Turn(cause, func(now time.Time, out *Output) error {
		out.request, out.route = m, route
		err := do(now, out)
		out.request, out.route = nil, ""
		return err
	})
}

// refuse answers a message of a type that is not taken. Drop copies hear of it only from a session that enters orders.
func (c *client) refuse(cause ledger.Outcome, m *wire.Message, refusal *validate.Refusal) {
	c.answer(cause, m, func(_ time.Time, out *Output) error {
		if !c.trades() {
			out.Send(c.name(), wire.BusinessMessageReject, fixapp.RefuseMessage(nil, m, refusal))
			return nil
		}
		to := letter{Subject: Subject{Owner: c.Owner, Account: m.Text(wire.Account)}, route: out.route}
		out.deliver(&to, func(_ fixapp.Dialect, b wire.Body, _ bool) (wire.Type, wire.Body) {
			return wire.BusinessMessageReject, fixapp.RefuseMessage(b, m, refusal)
		})
		return nil
	})
}
