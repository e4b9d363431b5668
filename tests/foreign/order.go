package foreign

import (
	"cmp"
	"strconv"
)

type order struct {
	session, account, symbol string
	side, price              string
	id, clOrdID              string
	lasts                    bool
	quantity, leaves         int
	// cumulative is CumQty as it is told, which may have busted fills in it.
	cumulative int
	// ended is the OrdStatus of an order that was cancelled, expired, rejected or done for the day.
	ended            string
	acked, suspended bool
	// introduced says that a report on it has been sent.
	introduced bool
	// changes are the amendments and cancels that have been taken and not yet carried out.
	changes []Message
	// pending is the OrdStatus that the first of them has been given, if any.
	pending string
	// untold is the order's end, while its session has not heard of it.
	untold *fact
}

func (o *order) busy() bool    { return !o.acked || len(o.changes) > 0 }
func (o *order) resting() bool { return o.acked && o.leaves > 0 }

// status goes by FIX's precedence, in which a pending change outranks all else.
func (o *order) status() string {
	switch {
	case o.pending != "":
		return o.pending
	case o.ended != "":
		return o.ended
	case o.leaves == 0:
		return "2"
	case o.suspended:
		return "9"
	case o.cumulative > 0:
		return "1"
	case !o.acked:
		return "A"
	default:
		return "0"
	}
}

func (v *Venue) nextOrderID() string {
	v.orderIDs++
	return "O" + strconv.Itoa(v.orderIDs)
}

func (v *Venue) handleNext() {
	if len(v.inbox) == 0 {
		return
	}
	m := v.inbox[0]
	v.inbox = v.inbox[1:]
	switch msgType := m.Get(35); {
	case msgType == "H" && !v.has(NoStatuses):
		v.answerStatus(m)
	case v.find(m, 11) != nil && (m.Get(43) == "Y" || m.Get(97) == "Y"):
	case msgType != "D" && msgType != "G" && msgType != "F":
		v.turnAway(m, "3", "Unsupported message type")
	case v.has(Throttles) && v.oneIn(8):
		v.turnAway(m, pick(v.random, "0", "4", "8"), "Throttle limit exceeded")
	case msgType == "D":
		v.enter(m)
	default:
		v.takeChange(m)
	}
}

func sessionOf(request Message) string { return cmp.Or(request.Get(49), "OMS") }

func (v *Venue) find(request Message, tag int) *order {
	return v.known[[2]string{sessionOf(request), request.Get(tag)}]
}

func orderOf(m Message) *order {
	return &order{
		session: sessionOf(m), account: m.Get(1), symbol: m.Get(55), side: m.Get(54), price: m.Get(44),
		id: "NONE", clOrdID: m.Get(11), quantity: m.number(38), lasts: m.Get(59) == "1" || m.Get(59) == "6",
	}
}

func (v *Venue) enter(m Message) {
	o := orderOf(m)
	if first := v.find(m, 11); first != nil {
		// The refusal of a duplicate bears the status of the order that it leaves alone (F.1.a).
		v.tell(v.fact(first, "8").adding("103=6|58=Duplicate order|"))
		return
	}
	if v.oneIn(15) {
		v.tell(v.end(o, "8").adding("103=0|58=Not today|"))
		return
	}
	o.id, o.leaves = v.nextOrderID(), o.quantity
	v.orders, v.known[[2]string{o.session, o.clOrdID}] = append(v.orders, o), o
	if v.has(PendingStates) {
		v.tell(v.fact(o, "A"))
		o.introduced = true
	}
}

func (v *Venue) takeChange(m Message) {
	switch o := v.find(m, 41); {
	case o == nil:
		v.refuse(nil, m, "1")
	case len(o.changes) > 0 && !v.has(Chains):
		v.refuse(o, m, "3")
	case v.has(Throttles) && v.oneIn(10):
		v.refuse(o, m, pick(v.random, "2", "99"))
	default:
		o.changes, v.known[[2]string{o.session, m.Get(11)}] = append(o.changes, m), o
	}
}

// proceed takes an order one step toward the answer to its oldest request.
func (v *Venue) proceed(o *order) {
	if !o.acked {
		o.acked = true
		v.tell(v.fact(o, "0"))
		o.introduced = true
		return
	}
	m := o.changes[0]
	cancel := m.Get(35) == "F"
	open := o.leaves > 0 || !cancel && o.ended == "" && v.has(Reopens) && m.number(38) > o.cumulative
	if open && o.pending == "" && v.has(PendingStates) {
		v.announce(o, m)
		return
	}
	o.changes, o.pending = o.changes[1:], ""
	was := o.clOrdID
	switch {
	case !open:
		v.refuseChange(o, m, pick(v.random, "0", "1"))
	case cancel:
		o.clOrdID = m.Get(11)
		v.tell(v.end(o, "4").answering(o.clOrdID, was))
	case v.oneIn(8):
		v.refuseChange(o, m, "2")
	default:
		v.replace(o, m)
	}
}

// announce tells that a change is pending, with the terms that are still in force.
func (v *Venue) announce(o *order, change Message) {
	if o.pending = "E"; change.Get(35) == "F" {
		o.pending = "6"
	}
	v.tell(v.fact(o, o.pending).answering(change.Get(11), o.clOrdID))
}

// replace raises a quantity that is below what has traded to that (C.3.c).
func (v *Venue) replace(o *order, m Message) {
	if len(o.changes) > 0 && v.has(PendingStates) {
		// The next change is announced first, and its status outranks this one's.
		v.announce(o, o.changes[0])
	}
	was := o.clOrdID
	o.clOrdID, o.price, o.quantity = m.Get(11), cmp.Or(m.Get(44), o.price), max(m.number(38), o.cumulative)
	if o.leaves = o.quantity - o.cumulative; v.has(NewOrderIDs) {
		o.id = v.nextOrderID()
	}
	v.tell(v.fact(o, "5").answering(o.clOrdID, was))
}

// refuseChange forgets the ClOrdID of a change that had been taken.
func (v *Venue) refuseChange(o *order, m Message, reason string) {
	delete(v.known, [2]string{o.session, m.Get(11)})
	v.refuse(o, m, reason)
}

func (v *Venue) end(o *order, status string) fact {
	o.ended, o.leaves, o.suspended = status, 0, false
	return v.fact(o, status)
}

func (v *Venue) endUnasked(o *order) {
	switch {
	case len(o.changes) > 0:
	case v.has(LateRejects) && !v.hasTraded(o) && v.oneIn(2):
		v.tell(v.end(o, "8").adding("103=0|58=Refused by the exchange|"))
	case v.has(SilentEnds) && v.oneIn(2):
		o.untold = new(v.end(o, "4"))
		v.tellCopy(*o.untold)
	case v.has(Ends) && o.lasts:
		v.tell(v.end(o, pick(v.random, "4", "C")))
	case v.has(Ends):
		v.tell(v.end(o, pick(v.random, "4", "C", "3")))
	}
}

func (v *Venue) restate(o *order) {
	switch lot := v.options.Lot; {
	case len(o.changes) > 0:
	case o.suspended:
		o.suspended = false
		v.tell(v.fact(o, "D").adding("378=99|"))
	case o.leaves > lot && v.oneIn(2):
		o.quantity, o.leaves = o.quantity-lot, o.leaves-lot
		v.tell(v.fact(o, "D").adding("378=5|"))
	case v.oneIn(3):
		o.suspended = true
		v.tell(v.fact(o, "9"))
	case o.cumulative == 0:
		v.tell(v.fact(o, "0").adding("636=Y|"))
	default:
		v.tell(v.fact(o, "D").adding(Message("").with(198, v.nextOrderID())))
	}
}

// answerStatus is for the session alone (G.1).
func (v *Venue) answerStatus(m Message) {
	o, more := v.find(m, 11), Message("").with(790, m.Get(790))
	if v.has(Terse) {
		more = ""
	}
	if o == nil {
		o, more = orderOf(m), more+"103=5|58=Unknown order|"
		o.ended = "8"
	}
	o.untold = nil
	status := v.fact(o, "I").adding(more)
	status.execID = "0"
	v.tellOwner(status)
}
