package certification

import (
	"fmt"
	"maps"
	"net"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/quickfixgo/quickfix"
	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/tests/harness"
)

// flaw is a fault that is planted in an acceptor.
type flaw string

const (
	cancelsUnderOldID   flaw = "confirms a cancel under the old ClOrdID"
	leavesCancelPending flaw = "never gets beyond Pending Cancel"
	keepsCancelled      flaw = "leaves a cancelled order in the book"
	cutsIDs             flaw = "cuts ClOrdIDs short"
	fillsUnderFirstID   flaw = "reports fills under the first ClOrdID"
	tellsWrongSession   flaw = "tells the aggressor of the resting order's fill"
	servesNewestFirst   flaw = "serves the newest order first"
	tradesAtAggressors  flaw = "trades at the aggressor's price"
	forgetsFills        flaw = "forgets fills at a replace"
	roundsPrices        flaw = "takes prices off the tick"
	takesOddLots        flaw = "takes odd lots"
	takesDuplicates     flaw = "takes a ClOrdID twice"
	sharesOrderIDs      flaw = "gives every order one OrderID"
	fillsBeyondLimit    flaw = "fills beyond the limit"
	oldExecTypes        flaw = "sends FIX 4.2's ExecType on a fill"
)

// The acceptor's only instrument.
const cocoa = "COCOA MAR"

var cocoaTick, cocoaLot = decimal.RequireFromString("0.25"), decimal.NewFromInt(6)

// acceptor is a small venue on the stock QuickFIX/Go engine, with habits that FIX allows and fixcall
// does not have. It sends Pending reports, does not acknowledge an order that trades at once, gives a
// replaced order a new OrderID, says that an immediate order has expired, forgets orders that have
// ended, gives no reasons, refuses some orders with a BusinessMessageReject, and adds a tag of its own.
type acceptor struct {
	t       *testing.T
	compID  string
	address string
	// executes makes it like QuickFIX's executor, which fills each order in one report and does nothing else.
	// Only the client ACKED gets an acknowledgment first.
	executes bool

	mu   sync.Mutex
	flaw flaw
	book []*cocoaOrder
	ids  map[string]bool
	last int
}

type cocoaOrder struct {
	session                            quickfix.SessionID
	id, firstID, orderID, symbol, side string
	price, quantity, filled, spent     decimal.Decimal
}

func (o *cocoaOrder) open() decimal.Decimal { return o.quantity.Sub(o.filled) }

// startAcceptor has a session for each client, with the engine's settings that are given.
func startAcceptor(t *testing.T, executes bool, engine map[string]string, clients ...string) *acceptor {
	v := &acceptor{t: t, compID: fmt.Sprint("SOFTS", certifyNames.Add(1)), executes: executes, ids: map[string]bool{}}
	free, err := net.Listen("tcp", "127.0.0.1:0")
	harness.Check(t, err)
	v.address = free.Addr().String()
	host, port, _ := net.SplitHostPort(v.address)
	settings := quickfix.NewSettings()
	maps.Copy(engine, map[string]string{"BeginString": "FIX.4.4", "SenderCompID": v.compID, "SocketAcceptHost": host, "SocketAcceptPort": port})
	for key, value := range engine {
		settings.GlobalSettings().Set(key, value)
	}
	for _, client := range clients {
		session := quickfix.NewSessionSettings()
		session.Set("TargetCompID", client)
		_, err = settings.AddSession(session)
		harness.Check(t, err)
	}
	running, err := quickfix.NewAcceptor(v, certifyStores{}, settings, quickfix.NewNullLogFactory())
	harness.Check(t, err)
	harness.Check(t, free.Close())
	harness.Check(t, running.Start())
	t.Cleanup(running.Stop)
	return v
}

// plant also empties the book, which the last flaw may have kept from being tidied.
func (v *acceptor) plant(f flaw) {
	v.mu.Lock()
	defer v.mu.Unlock()
	v.flaw, v.book = f, nil
}

func (*acceptor) OnCreate(quickfix.SessionID)                       {}
func (*acceptor) OnLogon(quickfix.SessionID)                        {}
func (*acceptor) OnLogout(quickfix.SessionID)                       {}
func (*acceptor) ToAdmin(*quickfix.Message, quickfix.SessionID)     {}
func (*acceptor) ToApp(*quickfix.Message, quickfix.SessionID) error { return nil }

func (*acceptor) FromAdmin(*quickfix.Message, quickfix.SessionID) quickfix.MessageRejectError {
	return nil
}

func (v *acceptor) FromApp(received *quickfix.Message, session quickfix.SessionID) quickfix.MessageRejectError {
	v.mu.Lock()
	defer v.mu.Unlock()
	m := harness.Message(strings.ReplaceAll(received.String(), "\x01", "|"))
	switch msgType := m.Get(35); {
	case msgType != "D" && (v.executes || msgType != "F" && msgType != "G"):
		return quickfix.UnsupportedMessageType()
	case msgType != "F" && m.Get(40) != "2":
		return quickfix.ValueIsIncorrect(40)
	case msgType != "F" && m.Get(44) == "":
		return quickfix.ConditionallyRequiredFieldMissing(44)
	case msgType == "D" && !v.executes && m.Get(1) == "":
		return quickfix.ConditionallyRequiredFieldMissing(1)
	case msgType == "D" && !v.executes && m.Get(55) != cocoa:
		return quickfix.NewBusinessMessageRejectError("no such contract", 2, nil)
	case msgType == "D":
		v.enter(m, session)
	default:
		v.change(m, session)
	}
	return nil
}

func (v *acceptor) number() string {
	v.last++
	return "N" + strconv.Itoa(v.last)
}

func (v *acceptor) report(to quickfix.SessionID, o *cocoaOrder, execType, ordStatus, more string) {
	leaves, average := o.open(), decimal.Zero
	if slices.Contains([]string{"4", "8", "C"}, ordStatus) {
		leaves = decimal.Zero
	}
	if o.filled.IsPositive() {
		average = o.spent.Div(o.filled)
	}
	harness.Check(v.t, sendFields(to, "8", fmt.Sprintf("37=%s|17=%s|11=%s|150=%s|39=%s|55=%s|54=%s|38=%s|151=%s|14=%s|6=%s|30=XSOF|9001=softs|%s",
		o.orderID, v.number(), o.id, execType, ordStatus, o.symbol, o.side, o.quantity.StringFixed(2), leaves.StringFixed(2), o.filled.StringFixed(2), average.StringFixed(3), more)))
}

func (o *cocoaOrder) status() string {
	switch {
	case o.filled.IsZero():
		return "0"
	case o.open().IsPositive():
		return "1"
	default:
		return "2"
	}
}

// allows judges a request's ClOrdID and terms, and spends the ClOrdID.
func (v *acceptor) allows(m harness.Message) bool {
	spent := v.ids[m.Get(11)] && v.flaw != takesDuplicates
	v.ids[m.Get(11)] = true
	return !spent && (m.Matches("35=F") ||
		(number(m, 44).Mod(cocoaTick).IsZero() || v.flaw == roundsPrices) && (number(m, 38).Mod(cocoaLot).IsZero() || v.flaw == takesOddLots))
}

func number(m harness.Message, tag int) decimal.Decimal { return decimal.RequireFromString(m.Get(tag)) }

func (v *acceptor) enter(m harness.Message, session quickfix.SessionID) {
	o := &cocoaOrder{session: session, id: m.Get(11), firstID: m.Get(11), orderID: v.number(), symbol: m.Get(55), side: m.Get(54), price: number(m, 44), quantity: number(m, 38)}
	switch v.flaw {
	case cutsIDs:
		o.id = o.id[:len(o.id)-1]
	case sharesOrderIDs:
		o.orderID = "1"
	case fillsBeyondLimit:
		o.price = o.price.Add(cocoaTick)
	default:
	}
	switch {
	case v.executes:
		if session.TargetCompID == "ACKED" {
			v.report(session, o, "0", "0", "")
		}
		v.fill(session, o, o.quantity, o.price)
		return
	case !v.allows(m):
		v.report(session, o, "8", "8", "")
		return
	}
	v.report(session, o, "A", "A", "")
	switch v.match(o); {
	case o.open().IsZero():
	case m.Matches("59=3"):
		v.report(session, o, "C", "C", "")
	default:
		if v.book = append(v.book, o); o.filled.IsZero() {
			v.report(session, o, "0", "0", "")
		}
	}
}

func (v *acceptor) match(o *cocoaOrder) {
	better := map[string]int{"1": -1, "2": 1}[o.side]
	for o.open().IsPositive() {
		var best *cocoaOrder
		for _, resting := range v.book {
			if resting.side != o.side && o.price.Cmp(resting.price) != better &&
				(best == nil || resting.price.Cmp(best.price) == better || resting.price.Equal(best.price) && v.flaw == servesNewestFirst) {
				best = resting
			}
		}
		if best == nil {
			return
		}
		quantity, price, owner := decimal.Min(o.open(), best.open()), best.price, best.session
		if v.flaw == tradesAtAggressors {
			price = o.price
		}
		if v.flaw == tellsWrongSession {
			owner = o.session
		}
		v.fill(o.session, o, quantity, price)
		if v.fill(owner, best, quantity, price); best.open().IsZero() {
			v.remove(best)
		}
	}
}

func (v *acceptor) remove(o *cocoaOrder) {
	v.book = slices.DeleteFunc(v.book, func(other *cocoaOrder) bool { return other == o })
}

func (v *acceptor) fill(to quickfix.SessionID, o *cocoaOrder, quantity, price decimal.Decimal) {
	o.filled, o.spent = o.filled.Add(quantity), o.spent.Add(quantity.Mul(price))
	execType, more := "F", fmt.Sprintf("32=%s|31=%s", quantity.StringFixed(2), price.StringFixed(2))
	if v.flaw == oldExecTypes {
		execType = o.status()
	}
	if v.flaw == fillsUnderFirstID {
		more += "|11=" + o.firstID
	}
	v.report(to, o, execType, o.status(), more)
}

func (v *acceptor) change(m harness.Message, session quickfix.SessionID) {
	refuse := func(orderID, status string) {
		responseTo := map[string]string{"F": "1", "G": "2"}[m.Get(35)]
		harness.Check(v.t, sendFields(session, "9", fmt.Sprintf("37=%s|11=%s|41=%s|39=%s|434=%s", orderID, m.Get(11), m.Get(41), status, responseTo)))
	}
	i := slices.IndexFunc(v.book, func(o *cocoaOrder) bool { return o.session == session && o.id == m.Get(41) })
	if i < 0 {
		refuse("UNKNOWN", "8")
		return
	}
	o, was := v.book[i], "41="+m.Get(41)
	if !v.allows(m) || m.Get(54) != o.side || m.Get(55) != cocoa {
		refuse(o.orderID, o.status())
		return
	}
	if o.id = m.Get(11); m.Matches("35=F") {
		v.cancel(o, m)
		return
	}
	v.report(session, o, "E", "E", was)
	if !number(m, 44).Equal(o.price) || number(m, 38).GreaterThan(o.quantity) {
		v.remove(o)
		v.book = append(v.book, o)
	}
	if o.orderID, o.price, o.quantity = v.number(), number(m, 44), number(m, 38); v.flaw == forgetsFills {
		o.filled = decimal.Zero
	}
	v.report(session, o, "5", o.status(), was)
}

func (v *acceptor) cancel(o *cocoaOrder, request harness.Message) {
	was := "41=" + request.Get(41)
	if v.report(o.session, o, "6", "6", was); v.flaw != keepsCancelled {
		v.remove(o)
	}
	if v.flaw == cancelsUnderOldID {
		o.id, was = request.Get(41), ""
	}
	if v.flaw != leavesCancelPending {
		v.report(o.session, o, "4", "4", was)
	}
}
