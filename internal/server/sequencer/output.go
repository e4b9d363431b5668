package sequencer

import (
	"cmp"
	"time"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/record"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/validate"
)

// Output gathers a turn's events and reports into a transaction. It is a [venue.Sink].
type Output struct {
	simulated bool
	observers []Observer
	blotter   func(Subject, wire.Body)
	sessions  []Session
	dialects  map[venue.SessionID]fixapp.Dialect
	copies    []Session

	ledger      *ledger.Ledger
	transaction ledger.Transaction
	events      record.Encoder
	// request is the client's message that the turn is for, if any, and route the header fields that answer it.
	request *wire.Message
	route   string

	// These are used again for each report.
	report  ledger.Report
	inScope [fixapp.EntryPoint + 1][]string
}

func newOutput(options *Options, l *ledger.Ledger) Output {
	o := Output{observers: options.Observers, blotter: options.Blotter, sessions: options.Sessions, dialects: map[venue.SessionID]fixapp.Dialect{}, ledger: l}
	o.simulated = options.Crowd != nil
	for _, s := range options.Sessions {
		if o.dialects[s.Session] = s.Dialect; s.Copies != nil {
			o.copies = append(o.copies, s)
		}
	}
	return o
}

// Record implements [venue.Sink].
func (o *Output) Record(at time.Time, e venue.Event) {
	o.events.Append(&o.transaction.Outcome, at, e)
	o.transaction.Spill()
	for _, observer := range o.observers {
		observer.Event(at, e)
	}
}

// Report implements [venue.Sink].
func (o *Output) Report(at time.Time, report venue.Report) {
	o.ReportOn(fixapp.Occasion{At: at, Answers: o.transaction.Seq, Simulated: o.simulated}, report)
}

// ReportOn sends a report to whoever is due it, each in their own dialect.
func (o *Output) ReportOn(on fixapp.Occasion, report venue.Report) {
	var letter letter
	switch r := report.(type) {
	case *venue.Execution:
		letter = about(&r.Order)
		letter.Fill = r.What == venue.OrderTraded || r.What == venue.OrderBusted
		letter.entryPointOnly = r.What == venue.OrderTriggered && r.Order.TimeInForce == validate.AtClose
		if o.asks(r.Order.Session) {
			answers := r.What == venue.OrderStatus || r.What == venue.OrderRefused || o.request.Is(wire.ClOrdID, r.Order.ClOrdID)
			if answers {
				letter.route = cmp.Or(o.route, letter.route)
			}
			if answers || r.Reason == venue.MassCancelled {
				on.Request = o.request
			}
		}
	case *venue.ChangeRefusal:
		letter = about(&r.Order)
		if letter.Owner = r.Owner; o.asks(r.Session) && o.request.Is(wire.ClOrdID, r.ClOrdID) {
			on.Request, letter.route = o.request, cmp.Or(o.route, letter.route)
		}
	case *venue.MassCancelResult:
		on.Request = o.request
		msgType, body := o.Dialect(r.Session).Encode(nil, on, r)
		o.Send(string(r.Session), msgType, body)
		return
	case *venue.News:
		o.Announce(fixapp.FIX44.Encode(nil, on, r))
		return
	}
	on.Entered = o.Dialect(letter.Session)
	o.deliver(&letter, func(d fixapp.Dialect, b wire.Body, copied bool) (wire.Type, wire.Body) {
		on.Copy = copied
		return d.Encode(b, on, report)
	})
}

// Relay sends an upstream's ExecutionReport or OrderCancelReject to its order's
// owner, if it has one, and to the drop copies in scope, each in their own dialect.
func (o *Output) Relay(m *wire.Message, relay fixapp.Relay) {
	letter := about(relay.Order)
	letter.Fill, letter.possResend = m.IsFill(), m.Flag(wire.PossResend)
	relay.At = o.transaction.At
	o.deliver(&letter, func(d fixapp.Dialect, b wire.Body, copied bool) (wire.Type, wire.Body) {
		relay.To, relay.Copy = d, copied
		return m.Type(), relay.Report(b, m)
	})
}

// Dialect is a session's dialect.
func (o *Output) Dialect(session venue.SessionID) fixapp.Dialect { return o.dialects[session] }

// asks reports whether the turn is for a message from the session.
func (o *Output) asks(session venue.SessionID) bool {
	return o.request != nil && o.transaction.Session == string(session)
}

// Send queues a message for one session, and routes it back if it is an answer. It does not keep the body.
func (o *Output) Send(session string, msgType wire.Type, body wire.Body) {
	r := &o.report
	*r = ledger.Report{To: append(r.To[:0], session), Type: msgType, Body: r.Body[:0]}
	if o.asks(venue.SessionID(session)) {
		r.Body = append(r.Body, o.route...)
	}
	r.Body = append(r.Body, body...)
	o.transaction.Add(r)
}

// letter is how a message about an order is addressed.
type letter struct {
	Subject
	// route is the header fields that take it back the way that the order, or the request, came.
	route string
	// renamed says that its owner has another name for the instrument than drop copies do.
	renamed        bool
	entryPointOnly bool
	possResend     bool
}

func about(o *venue.Order) letter {
	return letter{Subject: Subject{Owner: o.Owner, Account: o.Account}, route: o.Route, renamed: fixapp.Renamed(o)}
}

// deliver queues a message for its owner, if it has one, and for the drop copies in scope.
// In fix44 they get only ExecutionReports, and share the owner's record where it is the same.
func (o *Output) deliver(l *letter, encode func(d fixapp.Dialect, b wire.Body, copied bool) (wire.Type, wire.Body)) {
	copies, r := &o.inScope, &o.report
	for i := range o.copies {
		if c := &o.copies[i]; c.Copies.covers(l.Subject) && (c.Dialect == fixapp.EntryPoint || !l.entryPointOnly) {
			copies[c.Dialect] = append(copies[c.Dialect], c.name())
		}
	}
	copyTo := func(d fixapp.Dialect) {
		if len(copies[d]) > 0 && (d == fixapp.EntryPoint || r.Type == wire.ExecutionReport) {
			r.Copies, r.Origin = copies[d], string(l.Session)
			r.About = ledger.About{Firm: string(l.Firm), Account: l.Account, Fill: l.Fill}
		}
		copies[d] = copies[d][:0]
	}
	if d := o.Dialect(l.Session); l.Session != "" {
		*r = ledger.Report{To: append(r.To[:0], string(l.Session)), PossResend: l.possResend, Body: append(r.Body[:0], l.route...)}
		if r.Type, r.Body = encode(d, r.Body, false); d == fixapp.FIX44 && l.route == "" && !l.renamed {
			copyTo(d)
		}
		if o.transaction.Add(r); r.Type == wire.ExecutionReport && o.blotter != nil {
			if l.renamed {
				_, r.Body = encode(d, r.Body[:0], true)
			}
			o.blotter(l.Subject, r.Body)
		}
	}
	for d := fixapp.FIX44; d <= fixapp.EntryPoint; d++ {
		if len(copies[d]) == 0 {
			continue
		}
		if *r = (ledger.Report{To: r.To[:0], PossResend: l.possResend, Body: r.Body[:0]}); d == fixapp.EntryPoint {
			r.Body = r.Body.Text(wire.ApplID, string(l.Session))
		}
		r.Type, r.Body = encode(d, r.Body, true)
		if copyTo(d); r.Copies != nil {
			o.transaction.Add(r)
		}
	}
}

// Announce queues News for the sessions that are logged on and take it. It would be stale by an absent one's next logon.
func (o *Output) Announce(msgType wire.Type, body wire.Body) {
	r := &ledger.Report{Type: msgType, Body: body}
	for i := range o.sessions {
		if s := &o.sessions[i]; s.takesNews() && o.ledger.Session(s.name()).Status().Online {
			r.To = append(r.To, s.name())
		}
	}
	if len(r.To) > 0 {
		o.transaction.Add(r)
	}
}
