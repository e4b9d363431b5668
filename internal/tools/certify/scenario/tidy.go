package scenario

import (
	"cmp"
	"slices"
	"strconv"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
)

// tidy undoes what a scenario has done to the venue, and logs its sessions out.
func (r *run) tidy(s *Scenario, failed bool) (err error) {
	r.tidying = true
	if r.limited {
		err = r.API.Limit(r.account)
	}
	if s.operates {
		for _, symbol := range r.opened {
			err = cmp.Or(err, r.API.Open(symbol))
		}
	}
	for _, session := range r.sessions {
		if failed || session.scripted || session.compID == "" {
			_ = session.disconnect() // it may be in any state
		}
	}
	for _, who := range roles {
		if session := r.sessions[who]; session != nil && session.compID != "" {
			session.Sender = session.compID
			err = cmp.Or(err, session.leave(who != roleCopy))
		}
	}
	return err
}

func (s *session) leave(trades bool) (err error) {
	defer func() { _ = s.disconnect() }()
	if s.inbox, s.passedOver, s.count = nil, nil, 0; !s.loggedOn {
		err = s.retry(s.start)
	}
	if err == nil && trades {
		_, err = s.cancelAll()
	}
	if err == nil {
		err = s.logOut()
	}
	return err
}

// cancelAll tries a mass cancel, and then cancels each order that may still be
// working, as far as the venue claims to do either. It returns the time on the mass cancel's report.
func (s *session) cancelAll() (marketTime time.Time, err error) {
	id := s.run.prefix + "0"
	request, body, answer := s.massCancel(id)
	if s.run.claims(massCancel) {
		err = s.send(request, body)
	}
	if err = cmp.Or(err, s.catchUp()); err != nil || !s.run.claims(cancels) {
		return marketTime, err
	}
	var left []*wire.Message
	for _, o := range s.orders.all {
		if o.working() {
			left = append(left, o.last)
		}
	}
	if i := slices.IndexFunc(s.inbox, func(m *wire.Message) bool { return m.Type() == answer }); i >= 0 {
		marketTime, _ = wire.ParseTime(s.inbox[i].Get(wire.TransactTime))
	} else {
		for clOrdID, m := range s.orders.sent {
			if s.orders.named(clOrdID) == nil { // its answer may have gone with a connection
				left = append(left, m)
			}
		}
	}
	for i, m := range left {
		body := wire.Body(nil).Text(wire.ClOrdID, id+strconv.Itoa(i)).Text(wire.OrigClOrdID, m.Text(wire.ClOrdID)).Time(wire.TransactTime, time.Now())
		for _, tag := range []wire.Tag{wire.OrderID, wire.Symbol, wire.Side, wire.OrderQty} {
			body = body.Text(tag, m.Text(tag))
		}
		if err := s.send(wire.OrderCancelRequest, append(body, s.parties(nil)...)); err != nil {
			return marketTime, err
		}
	}
	return marketTime, nil
}
