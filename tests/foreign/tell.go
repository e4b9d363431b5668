package foreign

import (
	"fmt"
	"strconv"
	"time"

	"github.com/shopspring/decimal"
)

// fact is something that happened to an order, before it is spelled for anyone.
type fact struct {
	// order is a copy, as it then stood.
	order            order
	at               time.Time
	execType, execID string
	// answers and orig are ClOrdID and OrigClOrdID, if it answers a change.
	answers, orig string
	trade         *trade
	more          Message
}

// trade is one part of a fill. Its lists of identifiers stop before this report's own.
type trade struct {
	part
	tradeID, reportID string
	quantity          int
	price             string
	strategy          bool
}

func (v *Venue) fact(o *order, execType string) fact {
	v.execIDs++
	return fact{order: *o, at: v.tick(), execType: execType, execID: fmt.Sprintf("7:M:TN%07d", v.execIDs)}
}

func (v *Venue) tick() time.Time {
	if v.now = v.now.Add(time.Millisecond); v.has(LateClock) {
		return v.now.Add(-5 * time.Minute)
	}
	return v.now
}

func (x fact) adding(fields Message) fact {
	x.more = fields
	return x
}

func (x fact) answering(clOrdID, orig string) fact {
	x.answers, x.orig = clOrdID, orig
	return x
}

func (v *Venue) tell(facts ...fact) {
	for _, x := range facts {
		v.tellOwner(x)
		v.tellCopy(x)
	}
}

func (v *Venue) tellOwner(x fact) {
	v.own.say(v.report(x, spelling{style: FIX44, old: v.has(OldSpelling), padded: v.has(Padded)}))
}

// spelling is how one reader is written to.
type spelling struct {
	style                              Style
	old, padded, fractions, maturities bool
}

func (s spelling) quantity(n int) string {
	switch {
	case s.fractions:
		return Fraction.Mul(decimal.NewFromInt(int64(n))).String()
	case s.padded:
		return strconv.Itoa(n) + ".00"
	default:
		return strconv.Itoa(n)
	}
}

// report spells an ExecutionReport.
func (v *Venue) report(x fact, s spelling) Message {
	o := &x.order
	// What was not asked for may be bare, once the reader has been told whose the OrderID is.
	bare := v.has(Terse) && x.answers == "" && s.style.TellsOrders() && o.introduced && x.execType != "I" && x.execType != "8"
	m := Message("35=8|").with(37, o.id)
	switch {
	case x.answers != "":
		// Only 41 ties a new OrderID to the old one, where no pending report has.
		if m = m.with(11, x.answers); !v.has(Terse) || v.has(NewOrderIDs) {
			m = m.with(41, x.orig)
		}
	case s.style == CME:
		m = m.with(11, o.clOrdID).with(41, "0")
	case !bare || v.oneIn(2):
		m = m.with(11, o.clOrdID)
	}
	m = m.with(17, x.execID) + s.states(x)
	if !bare {
		m = m.with(1, o.account).with(38, s.quantity(o.quantity)).with(40, "2").with(44, o.price)
	}
	if o.lasts {
		m += "59=1|"
	}
	if x.trade != nil {
		m += v.tradeFields(x, s)
	} else if m += s.instrument(o.symbol).with(54, o.side); s.padded {
		m += "32=0|31=0|"
	}
	m = (m+s.progress(x)+"6=0|").with(60, timestamp(x.at)) + x.more
	if v.has(OwnTags) {
		m += "9730=A|354=7|355=one|two|"
	}
	return m
}

// states is ExecType and OrdStatus, and in the old spelling ExecTransType.
func (s spelling) states(x fact) Message {
	execType, status, transType := x.execType, x.order.status(), "0"
	undoes := execType == "H" || execType == "G"
	switch {
	case s.style == B3 && execType == "H" && x.order.leaves == 0:
		status = "Z"
	case !s.old:
	case s.style == CME && undoes:
		status, transType = execType, map[string]string{"H": "1", "G": "2"}[execType]
	case x.trade != nil:
		transType = map[string]string{"F": "0", "H": "1", "G": "2"}[execType]
		if execType = "1"; x.order.leaves == 0 {
			execType = "2"
		}
	case execType == "I":
		execType, transType = status, "3"
	case execType == "5" && status == "0":
		status = "5"
	}
	m := Message("").with(150, execType).with(39, status)
	if s.old {
		m = m.with(20, transType)
	}
	return m
}

// progress is CumQty and LeavesQty, of which CME's busts and corrections say little.
func (s spelling) progress(x fact) Message {
	switch {
	case s.style == CME && x.execType == "G":
		return "14=0|"
	case s.style == CME && x.execType == "H":
		return Message("").with(14, s.quantity(x.order.cumulative))
	default:
		return Message("").with(14, s.quantity(x.order.cumulative)).with(151, s.quantity(x.order.leaves))
	}
}

func (v *Venue) tradeFields(x fact, s spelling) Message {
	t := x.trade
	m := s.instrument(t.symbol).with(54, t.side).with(32, s.quantity(t.quantity)).with(31, t.price).with(s.tradeTag(), t.tradeID) + t.legType()
	if x.execType == "F" || v.has(ByTradeID) && s.style != CME {
		return m
	}
	// FIX names the last correction, and many venues the fill.
	ref := pick(v.random, t.execIDs[0], t.execIDs[len(t.execIDs)-1])
	if s.style == CME {
		ref = ref[len(ref)-9:]
	}
	return m.with(19, ref)
}

func (t *trade) legType() Message {
	switch {
	case t.leg:
		return "442=2|"
	case t.strategy:
		return "442=3|"
	default:
		return ""
	}
}

// refuse sends an OrderCancelReject. The order is nil if it is unknown.
func (v *Venue) refuse(o *order, request Message, reason string) {
	id, status := "NONE", "8"
	if o != nil {
		if o.untold = nil; reason != "1" || v.oneIn(2) {
			id, status = o.id, o.status()
		}
	}
	responseTo := map[string]string{"F": "1", "G": "2"}[request.Get(35)]
	m := Message("35=9|").with(37, id).with(11, request.Get(11)).with(41, request.Get(41)).with(39, status).
		with(434, responseTo).with(102, reason).with(60, timestamp(v.tick()))
	v.own.say(m)
	v.copyRefusal(sessionOf(request), m)
}

// turnAway sends a BusinessMessageReject, which may name its request by number alone.
func (v *Venue) turnAway(request Message, reason, text string) {
	m := Message("35=j|").with(45, request.Get(34)).with(372, request.Get(35))
	if !v.has(Terse) || request.Get(34) == "" {
		m = m.with(379, request.Get(11))
	}
	m = m.with(380, reason).with(58, text)
	v.own.waiting = append(v.own.waiting, m)
	v.copyRefusal(sessionOf(request), m)
}
