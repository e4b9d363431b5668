package check

import (
	"slices"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// maxUnanswered bounds the requests that await an answer under one ClOrdID.
const maxUnanswered = 16

// session is what one client and its venue have said of their orders.
type session struct {
	dialect Dialect
	client  string
	ids     map[string]clOrdID
	// bySeq has the requests of each message that has had no answer.
	bySeq map[int][]*request
	// byOrderID has each OrderID that an order has had, and bySecondaryID the last SecondaryOrderID of each.
	byOrderID, bySecondaryID map[string]*order
	crosses                  map[string]spec.Date
}

func newSession() *session {
	return &session{
		ids: map[string]clOrdID{}, bySeq: map[int][]*request{},
		byOrderID: map[string]*order{}, bySecondaryID: map[string]*order{}, crosses: map[string]spec.Date{},
	}
}

// clOrdID is the request that an id names, and those sent under it that have had no answer.
type clOrdID struct {
	names      *request
	unanswered []*request
}

// request is an order, an amendment or a cancel, with what its order is once it is accepted.
type request struct {
	// order is nil if the request named none that is known.
	order   *order
	id      string
	account string
	terms   validate.Terms
	kind    venue.RequestKind
	// leaves is the status that it leaves the order in.
	leaves venue.Status
	// number is its place in the log, and seq its MsgSeqNum.
	number, seq int
	date        spec.Date
	// keepsID says that it is a change under the ClOrdID that its order already has.
	keepsID, duplicate bool
	// guess is its verdict, while that awaits the venue's answer.
	guess *finding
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
	if r := s.ids[id].names; r != nil {
		return r.order
	}
	return nil
}

// useOf says how an id has been used, for a request about a target that may be nil.
func (s *session) useOf(id string, on spec.Date, target *order) venue.Use {
	earlier := s.ids[id].names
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
func (s *session) sent(valid bool, requests ...*request) {
	for _, r := range requests {
		s.bySeq[r.seq] = requests
		s.await(r, valid)
	}
}

func (s *session) await(r *request, valid bool) {
	id := s.ids[r.id]
	if !r.duplicate && (valid || s.useOf(r.id, r.date, nil) != venue.InUse) {
		id.names = r
	}
	id.unanswered = append(id.unanswered[len(id.unanswered)/maxUnanswered:], r)
	if s.ids[r.id] = id; valid {
		r.order.standing = append(r.order.standing, r)
	}
}
