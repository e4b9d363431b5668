package check

import (
	"slices"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// session is what one client and its venue have said of their orders.
type session struct {
	dialect Dialect
	client  string
	ids     ids
	// bySeq is needed only by a reject, so messages wait in unlisted until there is one.
	bySeq    map[int][2]*request
	unlisted []numbered
	// byOrderID has each OrderID that an order has had, and bySecondaryID the last SecondaryOrderID of each.
	byOrderID, bySecondaryID map[string]*order
	crosses                  map[string]spec.Date
}

func newSession() *session {
	return &session{
		bySeq:     map[int][2]*request{},
		byOrderID: map[string]*order{}, bySecondaryID: map[string]*order{}, crosses: map[string]spec.Date{},
	}
}

// numbered is a message's MsgSeqNum and its request, or a cross's two.
type numbered struct {
	seq      int
	requests [2]*request
}

// kind is what a request asks for.
type kind uint8

const (
	entry kind = iota + 1
	amendment
	cancellation
)

// request is an order, an amendment or a cancel, with what its order is once it is accepted. A log keeps all of them, so it is packed.
type request struct {
	// order is nil if the request named none that is known.
	order   *order
	id      string
	account string
	terms   validate.Terms
	// guess is its verdict, while that awaits the venue's answer.
	guess *finding
	// next is the one after it that awaits an answer under the same ClOrdID.
	next *request
	// number is its place in the log.
	number int32
	date   spec.Date
	kind   kind
	// leaves is the status that it leaves the order in.
	leaves venue.Status
	// keepsID says that it is a change under the ClOrdID that its order already has.
	keepsID, duplicate, answered bool
}

// order is an order as the venue has reported it, and the requests that are taken to have been accepted since.
type order struct {
	symbol, secondaryID string
	side                spec.Side
	// reported is nil before the first report.
	reported *follow.Order
	// standing is in the order of the log. The venue has accepted the first, or answered none.
	standing []*request
}

var endings = map[follow.Status]venue.Status{
	follow.Filled: venue.Filled, follow.Cancelled: venue.Cancelled, follow.Expired: venue.Expired, follow.Rejected: venue.Rejected,
}

func (o *order) status() venue.Status {
	switch {
	case o.reported != nil && o.reported.Status.Ended():
		return endings[o.reported.Status]
	case len(o.standing) == 0:
		return venue.Rejected
	default:
		return o.last().leaves
	}
}

// last is the request whose ClOrdID and terms a working order has.
func (o *order) last() *request { return o.standing[len(o.standing)-1] }

// accept makes a request stand, in place of those sent before it.
func (o *order) accept(r *request) {
	o.standing = slices.Insert(slices.DeleteFunc(o.standing, func(other *request) bool { return other.number <= r.number }), 0, r)
}

func (o *order) refuse(r *request) {
	o.standing = slices.DeleteFunc(o.standing, func(other *request) bool { return other == r })
}

// named is the order that has had a ClOrdID, or nil.
func (s *session) named(id string) *order {
	if r := s.ids.of(id).names; r != nil {
		return r.order
	}
	return nil
}

// useOf says how an id has been used, for a request about a target that may be nil.
func (s *session) useOf(id string, on spec.Date, target *order) venue.Use {
	earlier := s.ids.of(id).names
	if earlier == nil {
		return venue.Unused
	}
	if o := earlier.order; o != nil && o != target && o.status() == venue.Working && o.last().id == id {
		// In a log with no answers, an order that cannot rest has gone all the same.
		terms := o.last().terms
		fleeting := terms.TimeInForce == validate.ImmediateOrCancel || terms.TimeInForce == validate.FillOrKill
		if !fleeting && (earlier.date == on || terms.Lasts(on)) {
			return venue.InUse
		}
	}
	if earlier.date == on {
		return venue.UsedUp
	}
	return venue.Unused
}

// sent takes a message's requests as accepted if it is valid, until the venue's answer says otherwise.
func (s *session) sent(valid bool, m numbered) {
	for _, r := range m.requests {
		if r != nil {
			s.await(r, valid)
		}
	}
	if m.requests[0] != nil {
		s.unlisted = append(s.unlisted, m)
	}
}

func (s *session) await(r *request, valid bool) {
	names := !r.duplicate && (valid || s.useOf(r.id, r.date, nil) != venue.InUse)
	id := s.ids.of(r.id)
	if id.add(r); names {
		id.names = r
	}
	if valid {
		r.order.standing = append(r.order.standing, r)
	}
}

// sentAs is the requests of the last message that had a MsgSeqNum, unless it has had an answer.
func (s *session) sentAs(seq int) []*request {
	for _, m := range s.unlisted {
		if s.bySeq[m.seq] = m.requests; m.requests[0].answered {
			delete(s.bySeq, m.seq)
		}
	}
	s.unlisted = s.unlisted[:0]
	both := s.bySeq[seq]
	requests := slices.DeleteFunc(both[:], func(r *request) bool { return r == nil })
	if slices.ContainsFunc(requests, func(r *request) bool { return r.answered }) {
		return nil
	}
	return requests
}
