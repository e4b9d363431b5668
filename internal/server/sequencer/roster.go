package sequencer

import (
	"errors"
	"reflect"
	"slices"
	"time"

	"github.com/fixcall/fixcall/internal/core/crowd"
	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/internal/wire"
)

// Revise runs the commands and puts other sessions in force, and returns once that is durable.
// Calls must not overlap. The action describes it in the journal.
//
// A session whose guard or scope has changed carries on. Any that has gone or changed
// otherwise is named to suspend, which must log it out and keep it out.
func (s *Sequencer) Revise(action string, commands []venue.Command, sessions []Session, suspend func(names []string)) error {
	var unseated []string
	// Orders are cancelled first, so that a client that is logged on hears of it.
	err := s.Turn(ledger.Outcome{Action: action}, func(now time.Time, out *Output) (err error) {
		s.options.Sessions = sessions
		for _, c := range s.clients {
			if !slices.ContainsFunc(sessions, c.becomes) {
				unseated = append(unseated, c.name())
			}
		}
		for _, command := range commands {
			err = errors.Join(err, s.machine.Execute(now, command, nil, out))
		}
		return errors.Join(err, s.dismissNow(now, out))
	})
	if err != nil {
		return s.durably(err)
	}
	suspend(unseated)
	s.mu.Lock()
	seated := s.seat()
	s.mu.Unlock()
	return s.durably(s.Turn(ledger.Outcome{}, func(now time.Time, out *Output) error {
		err := s.dismissNow(now, out) // those entered before the Logout
		for _, c := range seated {
			if c.trades() { // it takes over the wait of a guard that has tripped
				err = errors.Join(err, c.leave(now, out, venue.Disconnect, 0))
			}
		}
		s.warnOfGaps()
		return err
	}))
}

// becomes reports whether a client can take on a session's settings while it is logged on.
func (c *client) becomes(next Session) bool {
	if next.Guard = c.Guard; next.Copies != nil && c.Copies != nil {
		next.Copies = c.Copies
	}
	return reflect.DeepEqual(next, c.Session)
}

// seat gives each session of the options its client, and returns the new ones. It runs between turns.
func (s *Sequencer) seat() (seated []*client) {
	before := map[string]*client{}
	for _, c := range s.clients {
		before[c.name()] = c
	}
	s.clients, s.output = nil, newOutput(&s.options, s.ledger)
	for _, session := range s.options.Sessions {
		c := before[session.name()]
		if c != nil && c.becomes(session) {
			c.Guard, c.Copies = session.Guard, session.Copies
			delete(before, c.name())
		} else {
			c = &client{Sequencer: s, Session: session, queue: s.ledger.Session(session.name())}
			seated = append(seated, c)
		}
		c.queue.SetDue(due(session, s.options.Sessions))
		s.clients = append(s.clients, c)
	}
	for _, c := range before {
		c.abandon = nil // so its timer does nothing
	}
	return seated
}

// due keeps from a session the copies that are no longer in its scope, and market data from before a reset.
func due(session Session, all []Session) ledger.Due {
	return func(r *ledger.Report, again bool) bool {
		switch r.Type {
		case wire.MarketDataSnapshot, wire.MarketDataRequestReject, wire.SecurityStatus, wire.SecurityList:
			return !again
		default:
			return !slices.Contains(r.Copies, session.name()) || session.Copies != nil && session.Copies.covers(subjectOf(r, all))
		}
	}
}

// subjectOf reads a copy's subject. One stored without it is judged by its fields, and by its
// session's present firm. If that session has gone, only a scope of every firm covers it.
func subjectOf(r *ledger.Report, sessions []Session) Subject {
	if r.About != (ledger.About{}) {
		return Subject{Owner: venue.Owner{Firm: venue.Firm(r.About.Firm)}, Account: r.About.Account, Fill: r.About.Fill}
	}
	var m wire.Message
	_ = m.Parse(r.Body) // it keeps what it can read
	subject := Subject{Account: m.Text(wire.Account), Fill: slices.Contains([]string{"F", "G", "H"}, m.Text(wire.ExecType))}
	if i := slices.IndexFunc(sessions, func(s Session) bool { return s.name() == r.Origin }); i >= 0 {
		subject.Owner = sessions[i].Owner
	}
	return subject
}

func (s *Sequencer) dismissNow(now time.Time, out *Output) error {
	return s.dismiss(func(d *venue.Dismiss) error { return s.machine.Execute(now, d, nil, out) })
}

// dismiss has run cancel the orders that no session owns, and logs whose they were. The caller has the turn.
func (s *Sequencer) dismiss(run func(*venue.Dismiss) error) error {
	d := &venue.Dismiss{Seated: map[venue.Owner]bool{}, Cancelled: map[venue.Owner]int{}}
	for _, session := range s.options.Sessions {
		d.Seated[session.Owner] = session.trades()
	}
	err := run(d)
	delete(d.Cancelled, crowd.Owner) // which quotes afresh
	for owner, orders := range d.Cancelled {
		s.log.Warn().Str("session", string(owner.Session)).Str("firm", string(owner.Firm)).Int("orders", orders).
			Msg("cancelled the orders of a session that is no longer in the settings, or no longer trades for that firm")
	}
	return err
}

// warnOfGaps logs what the limits leave open, as for a firm that is new. The caller has the turn.
func (s *Sequencer) warnOfGaps() {
	var firms []venue.Firm
	for _, c := range s.clients {
		if c.trades() {
			firms = append(firms, c.Firm)
		}
	}
	for _, gap := range risk.Gaps(s.venue.Desk().Limits(), firms, s.venue.Rules, s.venue.Today()) {
		s.log.Warn().Msg(gap)
	}
}
