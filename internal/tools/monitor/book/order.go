package book

import (
	"cmp"
	"slices"
	"time"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/spec"
)

// Order is an order as the drop copy has shown it. One that is pending counts as working.
type Order struct {
	Time time.Time `json:"time,omitzero"`
	Holding
	OrderID  string          `json:"order_id"`
	ClOrdID  string          `json:"cl_ord_id"`
	Side     spec.Side       `json:"side,omitzero"`
	Quantity follow.Quantity `json:"quantity"`
	Price    *spec.Price     `json:"price"`
	Filled   follow.Quantity `json:"filled"`
	Status   follow.Status   `json:"status"`
}

// Kind implements [Event].
func (Order) Kind() Kind { return KindOrder }

// order may also be just a place for fills: a strategy's in one leg, or one that names no order.
type order struct {
	follow.Order
	Holder holder
	// Notes has one for each fill.
	Notes []note
	Names []name
	// Limit is its price, if Limited.
	Limit   spec.Price
	Limited bool
	// Road is that of the newest report.
	Road road
	// LastExecID is that of its last execution, and Told the roads that have told of that.
	LastExecID string
	Told       []road
	// Followed says that some feed tells of more than fills, and so will tell of the order's end.
	Followed bool
	// Bare marks a place for fills, Leg one for a leg's, and Lasts an order that outlasts a day.
	Bare, Leg, Lasts bool
	// Since is the date on which it took its OrderID over from an earlier order, if it did.
	Since spec.Date
	// Day is the book's day of its last report.
	Day int
	// Ahead is how many of its fills only a TradeCaptureReport has told.
	Ahead int
	// Gap is the last alert of a fill that only CumQty has shown.
	Gap *Doubt
}

func (o *order) working() follow.Quantity {
	if !o.Followed {
		return follow.Quantity{}
	}
	return o.Working()
}

// find is a report's order, or nil.
func (b *Book) find(r *report) *order {
	if r.Leg {
		if strategy := b.parent(r); strategy != nil && r.Event == follow.Traded {
			r.Account = cmp.Or(r.Account, strategy.Holder.Account)
		}
		return b.named(b.legName(r), r)
	}
	o := b.named(name{orderID, r.Contract.Symbol, r.OrderID}, r)
	if o != nil && o.startsAgain(r) {
		b.change(o, func() { o.Status, o.Leaves = follow.Expired, follow.Quantity{} })
		o = b.begin(r)
		o.Since = r.day()
	}
	if o != nil && r.Event == follow.Replaced && !o.Followed {
		if former := b.named(name{clOrdID, r.Session, r.OrigClOrdID}, r); former != nil && former != o && former.goesOn(r) {
			b.tie(former, o)
		}
	}
	for _, id := range [...]string{r.OrigClOrdID, r.ClOrdID} {
		if o == nil {
			if o = b.named(name{clOrdID, r.Session, id}, r); o != nil && !o.goesOn(r) {
				o = nil
			}
		}
	}
	return o
}

// named is the latest order of the report's contract that has a name.
func (b *Book) named(n name, r *report) *order {
	for _, o := range slices.Backward(b.orders[n]) {
		if agree(b.kept.Contracts[o.Holder.Contract].Contract, r.Contract) {
			return o
		}
	}
	return nil
}

// parent is the order of a report that does not have its contract: a leg's, or an OrderCancelReject's. It may be nil.
func (b *Book) parent(r *report) *order {
	if orders := b.orders[name{sessionOrderID, r.Session, r.OrderID}]; len(orders) > 0 {
		return orders[len(orders)-1]
	}
	return nil
}

// legName goes by the first OrderID of a strategy that has had several.
func (b *Book) legName(r *report) name {
	if strategy := b.parent(r); strategy != nil {
		return name{legOf, r.Contract.Symbol, strategy.firstID()}
	}
	return name{legOf, r.Contract.Symbol, r.OrderID}
}

func (o *order) firstID() string {
	if at := slices.IndexFunc(o.Names, func(n name) bool { return n.Kind == orderID }); at >= 0 {
		return o.Names[at].ID
	}
	return ""
}

// startsAgain tells whether a later day's report is for another order under the same OrderID.
func (o *order) startsAgain(r *report) bool {
	opens := r.Event == follow.Accepted || r.Event == follow.Traded && (o.Filled().Sign() > 0 || o.Status.Ended())
	lives := o.Lasts && !o.Status.Ended() && (r.ClOrdID == o.ClOrdID || r.ClOrdID == "")
	return opens && !lives && r.Cumulative.Stated && r.Cumulative.Quantity == r.Last && !o.Time.IsZero() && r.day() > dayOf(o.Time)
}

// goesOn tells whether a report that has the order's ClOrdID and not its OrderID is
// about it, as after a replace, and not about another order that has that ClOrdID now.
func (o *order) goesOn(r *report) bool {
	switch {
	case r.OrderID == "":
		return !o.Status.Ended() || r.Event != follow.Received || r.Again
	case o.Status.Ended():
		return r.Event == follow.Replaced && o.Status == follow.Filled
	default:
		return o.firstID() == "" || r.Event == follow.Replaced || r.ClOrdID != o.ClOrdID && o.Followed || r.Cumulative.Exceeds(r.Last)
	}
}

// begin adds a report's order.
func (b *Book) begin(r *report) *order {
	o := &order{Holder: holder{r.Session, r.Account, b.contractOf(r)}, Leg: r.Leg, Bare: r.Leg || r.OrderID == "" && r.Event.Executes()}
	if b.kept.Orders = append(b.kept.Orders, o); r.Leg {
		b.call(o, b.legName(r))
	} else if !o.Bare {
		b.kept.Counts.Orders++
	}
	return o
}

// learn gives an order the names and the terms that a report has for it.
func (b *Book) learn(o *order, r *report, stale bool) {
	b.call(o, name{sessionOrderID, r.Session, r.OrderID})
	b.call(o, name{orderID, r.Contract.Symbol, r.OrderID})
	if !stale {
		b.call(o, name{clOrdID, r.Session, r.ClOrdID})
	}
	o.Followed = o.Followed || b.kept.Full[r.road()] || !r.Event.Executes() && !r.Twin
	if o.Lasts = o.Lasts || r.MultiDay; stale || r.Captured {
		return
	}
	if o.Road = r.road(); r.Grants() && !r.Event.Adjusts() || !o.Limited {
		if r.Limited {
			o.Limit, o.Limited = r.Limit, true
		}
		if r.Account != "" && (r.Event == follow.Replaced || o.Holder.Account == "") {
			o.Holder.Account = r.Account
		}
	}
}

// follow applies a report to its order. It returns false for a replay.
func (b *Book) follow(o *order, r *report) bool {
	if r.day() != 0 && r.day() < o.Since && !r.Event.Executes() {
		return false
	}
	r.Again = r.Again || o.Ahead > 0 || o.Road != (road{}) && o.Road != r.road()
	if r.Aside = r.Aside || o.Bare; r.Event == follow.Traded {
		r.Account = cmp.Or(r.Account, o.Holder.Account)
	}
	r.Behind = len(o.Told) > 0 && !r.Event.Executes() && !slices.Contains(o.Told, r.road())
	step := o.Follow(&r.Report)
	if o.noteTold(r, &step); step.Repeat && !o.Bare && !o.Followed && b.kept.Full[r.road()] {
		b.change(o, func() { o.Followed = true })
	}
	if !step.Repeat {
		b.change(o, func() {
			if o.Apply(&step.Change); !o.Bare && r.Event != follow.ChangeRefused && r.Event != follow.Refused {
				b.learn(o, r, step.Stale)
			}
		})
		if o.Day = b.kept.Day; step.Number > 0 {
			b.book(o, r, &step)
		}
	}
	for _, alert := range step.Alerts {
		b.relay(o, r, alert)
	}
	if !step.Repeat && !step.Stale && !o.Bare && (o.Followed || !r.Captured) && (r.Event != follow.Refused && r.Event != follow.ChangeRefused || step.Status.Ended()) {
		b.events = append(b.events, b.shown(o, r.At))
	}
	return !step.Repeat
}

// relay raises one of the follower's alerts.
func (b *Book) relay(o *order, r *report, alert follow.Alert) {
	subject := "order " + textfile.Quote(cmp.Or(r.OrderID, o.OrderID, o.ClOrdID))
	if o.Bare && r.OrderID == "" {
		subject = "the feed"
	}
	switch alert.Code {
	case follow.BustKept: // many venues do so, and a message that was missed shows in the sequence numbers
	case follow.Shortfall:
		b.alert(r, ImpossibleState, "%s %s", subject, alert.Text)
	case follow.Conflict:
		b.doubt(r, Conflict, "%s %s", subject, alert.Text)
	case follow.Gap:
		if !o.Followed && len(o.Fills) <= 1 && o.Gap == nil {
			alert.Text += ", unless it traded under another OrderID before a replace, which a feed of fills alone does not show"
		}
		o.Gap = &Doubt{b.alert(r, Gap, "%s %s", subject, alert.Text), r.Date, b.kept.Day}
	default:
		b.alert(r, Code(alert.Code), "%s %s", subject, alert.Text)
	}
}

func (b *Book) shown(o *order, at time.Time) Order {
	shown := Order{
		Time: at, Holding: b.holding(o.Holder), OrderID: o.OrderID, ClOrdID: o.ClOrdID, Side: o.Side,
		Quantity: o.Quantity, Filled: o.Filled(), Status: max(o.Status, follow.Working),
	}
	if o.Limited {
		shown.Price = new(o.Limit)
	}
	return shown
}

// change keeps the working quantities in step with a change to an order.
func (b *Book) change(o *order, do func()) {
	b.offer(o, o.working().Negated())
	do()
	b.offer(o, o.working())
}

func (b *Book) offer(o *order, quantity follow.Quantity) {
	if quantity.IsZero() {
		return
	}
	if p := b.position(o.Holder); o.Side == spec.Buy {
		p.Buying = p.Buying.Plus(quantity)
	} else {
		p.Selling = p.Selling.Plus(quantity)
	}
	b.kept.Counts.Working += quantity.Sign()
}
