package check

import (
	"cmp"
	"time"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// tracker judges each request of a log against its order as it then stands.
type tracker struct {
	*rules
	requests int32
	report   follow.Report // reused from one to the next

	// The last SendingTime looked at, to the hour, and its date in the market.
	hour string
	date spec.Date
}

// sentOn is the last message's date, for one whose own cannot be read.
func (t *tracker) sentOn(m *wire.Message) spec.Date {
	text := m.Get(wire.SendingTime)
	if hour := text[:min(len(text), len("YYYYMMDD-HH"))]; string(hour) != t.hour {
		if sent, ok := wire.ParseTime(text); ok {
			t.hour, t.date = string(hour), spec.DateOf(sent)
		}
	}
	return t.date
}

// asking is one message's request, or a cross's two.
type asking struct {
	*tracker
	s *session
	m *wire.Message
	// sent is the date that its ids belong to, and on the date whose rules apply.
	sent, on spec.Date
	// fault is any field's that gainsays the symbol or the day.
	fault *validate.Refusal
}

// request takes a message that has passed the dictionary. It returns nil for one that earns no verdict.
func (t *tracker) request(s *session, m *wire.Message, dialect fixapp.Dialect) *finding {
	if !isRequest(m) {
		return nil
	}
	a := asking{tracker: t, s: s, m: m, sent: t.sentOn(m)}
	if s.client == "" {
		s.client = m.Text(wire.SenderCompID)
	}
	a.on = cmp.Or(t.Date, a.sent)
	a.fault = fixapp.Contradiction(m, t.Rules, a.on)
	f := &finding{Verdict: Verdict{Symbol: fixapp.SymbolOf(m)}}
	switch c := dialect.Decode(m, venue.Owner{}, time.Time{}).(type) {
	case *venue.NewOrder:
		f.Refusal = a.enter(nil, venue.Working, c)
	case *venue.Cross:
		if f.Refusal = a.enter(a.crossFault(c), venue.Filled, &c.Sides[0], &c.Sides[1]); f.Refusal == nil {
			s.crosses[c.ID] = a.sent
		}
	case *venue.Amend:
		a.amend(c, f)
	case *venue.Cancel:
		a.cancel(c, f)
	}
	return f
}

// start makes the record of a request, and finds what it earns whatever it is for.
// A repeat has the same faults as the first time, and no record, since it changes nothing.
func (a *asking) start(c *venue.Request, kind kind, target *order) (r *request, refusal *validate.Refusal) {
	use := a.s.useOf(c.ClOrdID, a.sent, target)
	if use != venue.Unused && a.isResent() {
		return nil, cmp.Or(c.Objection(venue.Unused), a.fault)
	}
	a.requests++
	r = &request{order: target, id: c.ClOrdID, kind: kind, leaves: venue.Working, number: a.requests, date: a.sent}
	refusal = cmp.Or(c.Objection(use), a.fault)
	r.duplicate = refusal != nil && refusal.Code == validate.DuplicateID
	return r, refusal
}

// note has the session await the answer to the message's requests.
func (a *asking) note(valid bool, requests ...*request) {
	var m numbered
	m.seq, _ = a.m.Number(wire.MsgSeqNum)
	copy(m.requests[:], requests)
	a.s.sent(valid, m)
}

func (a *asking) isResent() bool { return a.m.Flag(wire.PossResend) || a.m.Flag(wire.PossDupFlag) }

// enter judges an order, or the two of a cross, which stand or fall together.
func (a *asking) enter(refusal *validate.Refusal, leaves venue.Status, orders ...*venue.NewOrder) *validate.Refusal {
	entered := make([]*request, 0, 2)
	for _, c := range orders {
		r, objection := a.start(&c.Request, entry, nil)
		terms, bad := a.newOrder(c.Order, c.Convention, a.on)
		if refusal = cmp.Or(refusal, objection, bad); r != nil {
			r.order, r.terms, r.account, r.leaves = &order{symbol: c.Symbol, side: c.Side}, terms, c.Account, leaves
			entered = append(entered, r)
		}
	}
	a.note(refusal == nil, entered...)
	return refusal
}

func (a *asking) crossFault(c *venue.Cross) *validate.Refusal {
	used := a.s.crosses[c.ID] == a.sent
	switch refusal := c.Objection(); {
	case refusal != nil:
		return refusal
	case used && !a.isResent():
		return validate.DuplicateID.Refuse("this session has already used that CrossID on %v; give each cross a new one", a.sent)
	case a.Phase == spec.Call:
		return validate.Phase.Refuse("a cross is taken only in continuous trading")
	}
	return nil
}

// target finds the order that a change is about, and says why the change cannot reach it, if it cannot.
func (a *asking) target(c *venue.Change) (*order, *validate.Refusal) {
	o, byID := a.s.named(c.OrigClOrdID), a.s.byOrderID[a.m.Text(wire.OrderID)]
	if c.Revision != nil || !a.m.Has(wire.OrderID) {
		byID = a.s.bySecondaryID[a.m.Text(wire.SecondaryOrderID)]
	}
	if c.ByID() && byID != nil {
		o = byID
	}
	switch {
	case o == nil:
		return nil, validate.UnknownOrder.Refuse("no earlier order of this session in the log has that OrigClOrdID")
	case o.status() == venue.Rejected:
		return o, validate.UnknownOrder.Refuse("the order with that OrigClOrdID was refused")
	case o.status() != venue.Working:
		return o, validate.TooLate.Refuse("the order is already %v", o.status())
	case c.OrderID != 0 && o.reported != nil && byID != o:
		return o, validate.UnknownOrder.Refuse("the OrderID or the SecondaryOrderID is not the one that the venue last gave the order with that OrigClOrdID")
	case !c.ByID() && o.last().id != c.OrigClOrdID:
		return o, validate.UnknownOrder.Refuse("that OrigClOrdID is not the order's last accepted ClOrdID; send %s", textfile.Quote(o.last().id))
	}
	return o, nil
}

// change judges an amendment or a cancel. Judge is given its order as last known, or as the request itself describes it.
func (a *asking) change(c *venue.Change, kind kind, described *order, f *finding, judge func(o *order, r *request) *validate.Refusal) {
	o, unreachable := a.target(c)
	r, refusal := a.start(&c.Request, kind, o)
	isRepeat := r == nil
	if isRepeat {
		r, unreachable = new(request), nil
	}
	if o != nil && len(o.standing) > 0 {
		r.keepsID, r.terms, r.account = o.last().id == r.id, o.last().terms, o.last().account
	}
	f.ofTerms = judge(cmp.Or(o, described), r)
	if f.Refusal = cmp.Or(refusal, unreachable, f.ofTerms); refusal == nil && unreachable != nil {
		f.guessed, r.guess = true, f
	}
	if !isRepeat {
		a.note(f.Refusal == nil, r)
	}
}

func (a *asking) cancel(c *venue.Cancel, f *finding) {
	a.change(&c.Change, cancellation, &order{symbol: c.Symbol, side: c.Side}, f, func(o *order, r *request) *validate.Refusal {
		if r.leaves = venue.Cancelled; len(o.standing) == 0 { // its account is not known
			r.account = c.Account
		}
		return c.Contradicts(&venue.Order{Symbol: o.symbol, Side: o.side, Labels: venue.Labels{Account: r.account}})
	})
}

func (a *asking) amend(c *venue.Amend, f *finding) {
	a.change(&c.Change, amendment, &order{symbol: c.Symbol, side: c.Side}, f, func(o *order, r *request) *validate.Refusal {
		in, refusal := a.instrument(o.symbol, a.on)
		if refusal != nil {
			return refusal
		}
		if len(o.standing) == 0 || r.number == 0 { // its terms until then are not known
			r.terms.Type, r.terms.TimeInForce = c.Type, c.TimeInForce
		}
		// A log does not show the book, so the order is taken to be clear of the theoretical price.
		old := standIn(r.terms, in)
		asked := c.Asked(old)
		working := validate.Working{Side: o.side, Terms: old, Reprices: c.Convention == venue.EntryPoint}
		terms, refusal := validate.Amendment(in, a.phaseFor(asked), working, asked)
		if refusal == nil && terms.ExpireDate != old.ExpireDate {
			refusal = c.Convention.Check(in, terms)
		}
		r.terms, r.account = held(terms, asked, refusal), cmp.Or(c.Labels.Account, r.account)
		return refusal
	})
}

// held is the terms that an order has if the venue takes a request: of one that is not valid, only its kind.
func held(terms validate.Terms, asked validate.Order, refusal *validate.Refusal) validate.Terms {
	if refusal != nil {
		return validate.Terms{Type: asked.Type, TimeInForce: asked.TimeInForce, ExpireDate: asked.ExpireDate}
	}
	return terms
}

// standIn fills in valid figures where the log has not shown an order's own, for an amendment that keeps them.
func standIn(terms validate.Terms, in *spec.Instrument) validate.Terms {
	if terms.Quantity == 0 || terms.Type == validate.MarketToLimit && terms.Price == 0 {
		if terms.Price = in.Tick; in.Band != nil && in.Band.Low > in.Tick {
			terms.Price = -(-in.Band.Low).Floor(in.Tick)
		}
	}
	if terms.Quantity == 0 {
		if terms.Quantity = in.Lot * in.CallLot; terms.Type == validate.StopLimit {
			terms.StopPrice = terms.Price
		}
	}
	return terms
}
