package sequencer

import (
	"time"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/record"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/internal/wire"
)

// Output gathers a turn's events and reports into a transaction. It is a [venue.Sink].
type Output struct {
	observers []Observer
	blotter   func(Subject, wire.Body)
	sessions  []Session
	dialects  map[venue.SessionID]fixapp.Dialect
	copies    []Session

	ledger      *ledger.Ledger
	transaction ledger.Transaction
	events      record.Encoder

	// These are used again for each ExecutionReport.
	report  ledger.Report
	inScope [fixapp.EntryPoint + 1][]string
}

func newOutput(options *Options, l *ledger.Ledger) Output {
	o := Output{observers: options.Observers, blotter: options.Blotter, sessions: options.Sessions, dialects: map[venue.SessionID]fixapp.Dialect{}, ledger: l}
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
	for _, observer := range o.observers {
		observer.Event(at, e)
	}
}

// Report implements [venue.Sink].
func (o *Output) Report(at time.Time, report venue.Report) {
	o.ReportOn(fixapp.Occasion{At: at, Answers: o.transaction.Seq}, report)
}

// ReportOn sends a report to whoever is due it, each in their own dialect.
func (o *Output) ReportOn(on fixapp.Occasion, report venue.Report) {
	encode := func(d fixapp.Dialect, b wire.Body, copied bool) (wire.Type, wire.Body) {
		on := on
		if copied {
			on.Answers = 0
		}
		return d.Encode(b, on, report)
	}
	answer := func(session venue.SessionID) {
		msgType, body := encode(o.Dialect(session), nil, false)
		o.Send(string(session), msgType, body)
	}
	switch r := report.(type) {
	case *venue.Execution:
		on.Entered = o.Dialect(r.Order.Session)
		o.Execution(Subject{Owner: r.Order.Owner, Account: r.Order.Account, Fill: r.What == venue.OrderTraded}, false, encode)
	case *venue.News:
		o.Announce(encode(fixapp.FIX44, nil, false))
	case *venue.ChangeRefusal:
		answer(r.Session)
	case *venue.MassCancelResult:
		answer(r.Session)
	}
}

// Dialect is a session's dialect.
func (o *Output) Dialect(session venue.SessionID) fixapp.Dialect { return o.dialects[session] }

// Send queues a message for one session. It does not keep the body.
func (o *Output) Send(session string, msgType wire.Type, body wire.Body) {
	o.transaction.Add(&ledger.Report{To: []string{session}, Type: msgType, Body: body})
}

// Execution queues an ExecutionReport for its owner, if it has one, and for the
// drop copies in scope. Those that share the owner's dialect share its record.
func (o *Output) Execution(subject Subject, possResend bool, encode func(d fixapp.Dialect, b wire.Body, copied bool) (wire.Type, wire.Body)) {
	copies := &o.inScope
	for i := range o.copies {
		if c := &o.copies[i]; c.Copies.covers(subject) {
			copies[c.Dialect] = append(copies[c.Dialect], c.name())
		}
	}
	add := func(d fixapp.Dialect, owner venue.SessionID) {
		r := &o.report
		*r = ledger.Report{To: r.To[:0], Body: r.Body[:0], PossResend: possResend}
		if owner != "" {
			r.To = append(r.To, string(owner))
		}
		if r.Type, r.Body = encode(d, r.Body, owner == ""); r.Type == wire.ExecutionReport && len(copies[d]) > 0 {
			r.Copies, r.Origin, copies[d] = copies[d], string(subject.Session), copies[d][:0]
			r.About = ledger.About{Firm: string(subject.Firm), Account: subject.Account, Fill: subject.Fill}
		}
		o.transaction.Add(r)
	}
	if subject.Session != "" {
		if add(o.Dialect(subject.Session), subject.Session); o.report.Type == wire.ExecutionReport && o.blotter != nil {
			o.blotter(subject, o.report.Body)
		}
	}
	for d := range copies {
		if len(copies[d]) > 0 {
			add(fixapp.Dialect(d), "")
		}
	}
}

// Announce queues a message for the order-entry and market data sessions that
// are logged on. It would be stale by an absent one's next logon.
func (o *Output) Announce(msgType wire.Type, body wire.Body) {
	r := &ledger.Report{Type: msgType, Body: body}
	for i := range o.sessions {
		if s := &o.sessions[i]; s.Copies == nil && o.ledger.Session(s.name()).Status().Online {
			r.To = append(r.To, s.name())
		}
	}
	if len(r.To) > 0 {
		o.transaction.Add(r)
	}
}
