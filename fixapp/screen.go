package fixapp

import (
	"cmp"
	"crypto/rand"
	"slices"
	"sync"
	"time"

	"github.com/quickfixgo/quickfix"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// ScreenOptions configures [Screen]. The zero value is FIX 4.4 under B3's built-in rules, today.
type ScreenOptions struct {
	// Rules is [spec.Default] if it is nil.
	Rules *spec.Rulebook
	// Dialect sets the numbers that a refusal is sent with, and what an amendment may leave out.
	Dialect Dialect
	// Now tells the day whose rules apply. It is [time.Now] if it is nil.
	Now func() time.Time
}

// Screen wraps an application, an acceptor's or an initiator's, and holds each order, amendment and
// cross to its instrument's tick, lot, price limits and expiry. It knows no phase and no book, and
// leaves all else to the application or its counterparty. A list or a multileg order, which it cannot
// judge, is refused.
//
// A request that comes in and breaks a rule never reaches the application. It is answered as the
// venue would: an order by an ExecutionReport and an amendment by an OrderCancelReject. Any other
// type, and any version but FIX 4.4, gets a BusinessMessageReject.
//
// One that goes out is judged as the application's ToApp leaves it. If it breaks a rule it is not
// sent, and [quickfix.SendToTarget] returns a [*validate.Refusal].
func Screen(app quickfix.Application, options ScreenOptions) quickfix.Application {
	if options.Rules == nil {
		options.Rules = spec.Default()
	}
	if options.Now == nil {
		options.Now = time.Now
	}
	return &screen{Application: app, ScreenOptions: options, partlyFilled: map[orderKey]struct{}{}}
}

type screen struct {
	quickfix.Application
	ScreenOptions

	mu sync.Mutex
	// partlyFilled is the working orders with fills, since the refusal of an amendment must give its order's status.
	partlyFilled map[orderKey]struct{}
}

type orderKey struct {
	session quickfix.SessionID
	clOrdID string
}

// ToApp implements [quickfix.Application].
func (s *screen) ToApp(msg *quickfix.Message, id quickfix.SessionID) error {
	if err := s.Application.ToApp(msg, id); err != nil {
		return err
	}
	if msg.IsMsgTypeOf(string(wire.ExecutionReport)) && !msg.Header.Has(quickfix.Tag(wire.PossDupFlag)) {
		s.follow(msg, id)
	}
	if refusal := s.judge(msg); refusal != nil {
		return refusal
	}
	return nil
}

// FromApp implements [quickfix.Application].
func (s *screen) FromApp(msg *quickfix.Message, id quickfix.SessionID) quickfix.MessageRejectError {
	refusal := s.judge(msg)
	if refusal == nil {
		return s.Application.FromApp(msg, id)
	}
	answer := s.answer(msg, id, refusal)
	if answer != nil && quickfix.SendToTarget(answer, id) == nil {
		return nil
	}
	const otherBusinessReason = 0
	return quickfix.NewBusinessMessageRejectErrorWithRefID(refusal.Error(), otherBusinessReason, bodyText(msg, wire.ClOrdID), nil)
}

func bodyText(msg *quickfix.Message, tag wire.Tag) string {
	value, _ := msg.Body.GetString(quickfix.Tag(tag)) // it is empty if the field is absent
	return value
}

// follow learns an order's status from a report that goes out.
func (s *screen) follow(report *quickfix.Message, id quickfix.SessionID) {
	const most = 1 << 16 // for an application that does not report the end of every order
	filled, _ := wire.Quantity(bodyText(report, wire.CumQty)).Ceil()
	leaves, _ := wire.Quantity(bodyText(report, wire.LeavesQty)).Ceil()
	key, execType := orderKey{id, bodyText(report, wire.ClOrdID)}, bodyText(report, wire.ExecType)
	s.mu.Lock()
	defer s.mu.Unlock()
	if delete(s.partlyFilled, key); execType == replaced || leaves == 0 {
		delete(s.partlyFilled, orderKey{id, bodyText(report, wire.OrigClOrdID)})
	}
	if len(s.partlyFilled) == most {
		clear(s.partlyFilled)
	}
	if filled > 0 && leaves > 0 {
		s.partlyFilled[key] = struct{}{}
	}
}

// judge is nil for a message that breaks no rule, as is any that does not enter or amend an order.
func (s *screen) judge(msg *quickfix.Message) *validate.Refusal {
	msgType, _ := msg.MsgType()
	switch wire.Type(msgType) {
	case wire.NewOrderSingle, wire.OrderCancelReplaceRequest, wire.NewOrderCross:
	case "E", "AB", "AC", "t": // NewOrderList, NewOrderMultileg, and the amendments of that and of a cross
		return validate.Unsupported.Refuse("MsgType %s cannot be held to the trading rules; send single orders", msgType)
	default:
		return nil
	}
	// These are the values that the application sees, and that are sent. A message's bytes may be from before an edit.
	m := &wire.Message{}
	for _, tag := range slices.Sorted(slices.Values(msg.Body.Tags())) {
		if value, _ := msg.Body.GetBytes(tag); len(value) > 0 {
			m.Fields = append(m.Fields, wire.Field{Tag: wire.Tag(tag), Value: value})
		}
	}
	quantities := []string{m.Text(wire.OrderQty)}
	if wire.Type(msgType) == wire.NewOrderCross {
		quantities = sideQuantities(msg)
	}
	keeps := s.Dialect == EntryPoint && wire.Type(msgType) == wire.OrderCancelReplaceRequest
	return s.hold(m, quantities, keeps)
}

// sideQuantities has an empty one for each side of a cross that has none.
func sideQuantities(cross *quickfix.Message) (quantities []string) {
	for _, f := range wire.Fields(cross.Bytes()).Fields {
		if f.Tag == wire.Side {
			quantities = append(quantities, "")
		} else if f.Tag == wire.OrderQty && len(quantities) > 0 {
			quantities[len(quantities)-1] = string(f.Value)
		}
	}
	if len(quantities) == 0 {
		return []string{""}
	}
	return quantities
}

// hold checks a request's numbers and dates. Keeps says that what it leaves out keeps its value.
func (s *screen) hold(m *wire.Message, quantities []string, keeps bool) *validate.Refusal {
	today := spec.DateOf(s.Now())
	in, refusal := validate.Symbol(s.Rules, SymbolOf(m), today)
	if refusal != nil {
		return refusal
	}
	maturity := wire.Fields(picked(m, []wire.Tag{wire.Symbol, wire.MaturityMonthYear, wire.MaturityDate}))
	refusal = Contradiction(maturity, s.Rules, today)

	const limit, stop, stopLimit = "2", "3", "4"
	orderType := m.Text(wire.OrdType)
	for _, price := range [...]struct {
		tag    wire.Tag
		needed bool
	}{{wire.Price, orderType == limit || orderType == stopLimit}, {wire.StopPx, orderType == stop || orderType == stopLimit}} {
		if text := m.Text(price.tag); price.needed && (text != "" || !keeps) || !isZero(text) {
			_, off := validate.Price(&in, text)
			refusal = cmp.Or(refusal, off)
		}
	}
	for _, part := range [...]wire.Tag{wire.MaxFloor, wire.MinQty} {
		if !isZero(m.Text(part)) {
			quantities = append(quantities, m.Text(part))
		}
	}

	// An order with no price of its own has only its quantity and its date to be refused for.
	o := validate.Order{Side: spec.Buy, Type: validate.MarketToLimit}
	switch life := timesInForce[s.Dialect].read(m); {
	case life == validate.AtAuction || life == validate.AtClose: // which takes the call's lot
		o.Type, o.TimeInForce = validate.Market, validate.AtClose
	case m.Has(wire.ExpireDate):
		if _, ok := wire.ParseDate(m.Get(wire.ExpireDate)); !ok {
			return cmp.Or(refusal, validate.BadField.Refuse("ExpireDate (432) must be a date as YYYYMMDD"))
		}
		o.TimeInForce, o.ExpireDate = validate.GoodTillDate, dateOf(m.Get(wire.ExpireDate))
	}
	for _, o.Quantity = range quantities {
		if o.Quantity == "" && keeps {
			o.Quantity = count(in.Lot * in.CallLot)
		}
		terms, off := validate.NewOrder(&in, spec.Continuous, o)
		refusal = cmp.Or(refusal, off, s.Dialect.convention().Check(&in, terms))
	}
	return refusal
}

// isZero reports whether a number is absent or zero, which many systems send for none.
func isZero(number string) bool {
	value, err := spec.ParsePrice(number)
	return number == "" || err == nil && value == 0
}

// answer is the refusal of a request as the venue would send it, or nil if it has no such form.
func (s *screen) answer(request *quickfix.Message, id quickfix.SessionID, refusal *validate.Refusal) *quickfix.Message {
	m, d := wire.Fields(request.Bytes()), s.Dialect
	if id.BeginString != wire.Version {
		return nil
	}
	on := Occasion{At: s.Now(), Entered: d, ExecID: rand.Text(), OrderID: m.Text(wire.OrderID)}
	asked, _ := d.Order(m)
	order := venue.Order{
		Owner:   venue.Owner{Session: venue.SessionID(id.TargetCompID), Firm: venue.Firm(id.TargetCompID)},
		ClOrdID: m.Text(wire.ClOrdID), Symbol: asked.Symbol, Side: asked.Side, Labels: d.labels(m),
	}
	var report venue.Report
	switch m.Type() {
	case wire.NewOrderSingle:
		order.Status = venue.Rejected
		report = &venue.Execution{What: venue.OrderRefused, Order: order, Asked: &asked, Refusal: refusal}
	case wire.OrderCancelReplaceRequest:
		asks := change(m, venue.Request{Owner: order.Owner, ClOrdID: order.ClOrdID})
		s.mu.Lock()
		if _, some := s.partlyFilled[orderKey{id, asks.OrigClOrdID}]; some {
			order.Filled = 1
		}
		s.mu.Unlock()
		report = &venue.ChangeRefusal{Change: &asks, Kind: venue.KindAmend, Order: order, Refusal: refusal}
	default:
		return nil
	}
	msgType, body := d.Encode(wire.Body(order.Route), on, report)
	return libraryMessage(msgType, wire.Fields(body))
}

// libraryMessage builds a report whose only group is Parties, less their sub-ids.
func libraryMessage(msgType wire.Type, m *wire.Message) *quickfix.Message {
	msg := quickfix.NewMessage()
	msg.Header.SetString(quickfix.Tag(wire.MsgType), string(msgType))
	members := []wire.Tag{wire.PartyID, wire.PartyIDSource, wire.PartyRole}
	var template quickfix.GroupTemplate
	for _, tag := range members {
		template = append(template, quickfix.GroupElement(quickfix.Tag(tag)))
	}
	group := quickfix.NewRepeatingGroup(quickfix.Tag(wire.NoPartyIDs), template)
	for party := range parties(m) {
		entry := group.Add()
		for _, f := range wire.Fields(picked(&party, members)).Fields {
			entry.SetBytes(quickfix.Tag(f.Tag), f.Value)
		}
	}
	for _, f := range m.Fields {
		if f.Tag.Routes() {
			msg.Header.SetBytes(quickfix.Tag(f.Tag), f.Value)
		} else if !slices.Contains(partyTags, f.Tag) {
			msg.Body.SetBytes(quickfix.Tag(f.Tag), f.Value)
		}
	}
	if group.Len() > 0 {
		msg.Body.SetGroup(group)
	}
	return msg
}
