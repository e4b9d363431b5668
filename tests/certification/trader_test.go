package certification

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/quickfixgo/quickfix"
	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/tests/harness"
)

type certifyRequest struct {
	msgType, fields string
	groups          []*quickfix.RepeatingGroup
}

// obey does what an instruction says, from the OMS's own records.
func (b *certifyBroker) obey(instruction string) {
	switch {
	case strings.HasPrefix(instruction, "Do nothing"):
	case strings.HasPrefix(instruction, "Log on"):
		b.logOn()
	case instruction == "Log out.":
		b.logOut()
	default:
		b.catchUp()
		var requests []certifyRequest
		b.locked(func() { requests = b.decide(instruction) })
		for _, r := range requests {
			harness.Check(b.t, sendFields(b.id, r.msgType, r.fields, r.groups...))
		}
	}
}

// reading is an instruction, and what the last pattern that it matched found in it.
type reading struct {
	instruction string
	parts       []string
}

func (r *reading) says(pattern string) bool {
	r.parts = regexp.MustCompile(pattern).FindStringSubmatch(r.instruction)
	return r.parts != nil
}

func (r *reading) number(i int) int64 { return decimal.RequireFromString(r.parts[i]).IntPart() }

// terms gives an order whatever an instruction says of its price, its validity and its attributes.
func (r *reading) terms(o certifyOrder) certifyOrder {
	o.attributes = ""
	for pattern, set := range map[string]func(){
		`(?:Buy|Sell) \d+ \w+ at (-?[\d.]*\d)(?:\.$|, [^w]|, with a m)`: func() { o.ordType, o.price = "2", r.parts[1] },
		`price to (-?[\d.]*\d)`:             func() { o.price = r.parts[1] },
		`at market`:                         func() { o.ordType, o.price = "1", "" },
		`market to limit`:                   func() { o.ordType, o.price = "K", "" },
		`at (\d+), with a stop at (\d+)`:    func() { o.ordType, o.price, o.stop = "4", r.parts[1], r.parts[2] },
		`quantity to (\d+)`:                 func() { o.quantity = r.number(1) },
		`good till cancelled`:               func() { o.validity = "59=1" },
		`immediate or cancel`:               func() { o.validity = "59=3" },
		`fill or kill`:                      func() { o.validity = "59=4" },
		`good till (\d+)-(\d+)-(\d+)`:       func() { o.validity = "59=6|432=" + strings.Join(r.parts[1:], "") },
		`minimum of (\d+)`:                  func() { o.attributes = "110=" + r.parts[1] },
		`showing (\d+)`:                     func() { o.attributes = "111=" + r.parts[1] },
		`all of it is shown`:                func() { o.attributes = "111=0" },
		`as a give-up`:                      func() { o.attributes = "1=2002|581=40" },
		`naming the investor|same investor`: func() { o.investor = "4711" },
	} {
		if r.says(pattern) {
			set()
		}
	}
	return o
}

func (b *certifyBroker) decide(instruction string) (requests []certifyRequest) {
	r := &reading{instruction: instruction}
	one := func(request certifyRequest) []certifyRequest { return []certifyRequest{request} }
	if r.says(`^Cross (\d+) (\w+) at (\d+)(?:, from the location (\w+))?`) {
		return one(b.cross(r.parts[1], r.parts[2], r.parts[3], r.parts[4]))
	}
	if r.says(`^(Buy|Sell) (\d+) (\w+) at `) {
		o, times := r.terms(certifyOrder{side: map[string]string{"Buy": "1", "Sell": "2"}[r.parts[1]], quantity: r.number(2), symbol: r.parts[3]}), int64(1)
		if r.says(`(\d+) times over`) {
			times = r.number(1)
		}
		for range times {
			requests = append(requests, b.enter(o))
		}
		return requests
	}
	switch o := b.orders[len(b.orders)-1]; {
	case r.says(`^Cancel the order`):
		return one(b.cancel(o))
	case r.says(`^Cancel whichever of those two orders`):
		for _, o := range b.orders[len(b.orders)-2:] {
			if o.working {
				requests = append(requests, b.cancel(o))
			}
		}
	case r.says(`^Change the order so that (\d+) are left to trade`):
		changed := *o
		changed.quantity = r.number(1) + map[bool]int64{false: o.bought}[b.vice == certifySendsLeaves]
		return one(b.amend(o, changed))
	case r.says(`^Change the order`):
		return one(b.amend(o, r.terms(*o)))
	case r.says(`^Ask for the order's status`):
		return one(certifyRequest{msgType: "H", fields: fmt.Sprintf("11=%s|55=%s|54=%s", o.id, o.symbol, o.side)})
	case r.says(`^Send the order again`):
		again := *o
		if b.vice != certifyReusesRefusedID {
			again.id = ""
		}
		return one(b.enter(again))
	case r.says(`^Sell as many as that order has bought, at (?:its average price|(.*))\.$`):
		price := cmp.Or(r.parts[1], o.cost.Div(decimal.NewFromInt(o.bought)).String())
		return one(b.enter(certifyOrder{side: "2", symbol: o.symbol, quantity: o.bought, ordType: "2", price: price}))
	default:
		b.t.Fatalf("the trader does not understand %q", instruction)
	}
	return requests
}

func (b *certifyBroker) nextID(o *certifyOrder) string {
	id := fmt.Sprint("id", certifyNames.Add(1))
	b.byID[id] = o
	return id
}

func group(count quickfix.Tag, members ...quickfix.GroupItem) *quickfix.RepeatingGroup {
	return quickfix.NewRepeatingGroup(count, members)
}

func (b *certifyBroker) parties(investor, location string) *quickfix.RepeatingGroup {
	parties := group(453, quickfix.GroupElement(448), quickfix.GroupElement(447), quickfix.GroupElement(452))
	if b.vice != certifyOmitsLocation {
		location = cmp.Or(location, "FLOOR")
	}
	for role, id := range map[string]string{"7": "1", "36": "T1", "54": location, "5": investor} {
		if id != "" {
			setFields(&parties.Add().FieldMap, "448="+id+"|447=D|452="+role)
		}
	}
	return parties
}

func (b *certifyBroker) request(msgType, id string, o *certifyOrder, more string) certifyRequest {
	r := certifyRequest{msgType: msgType, fields: fmt.Sprintf("11=%s|55=%s|54=%s|60=%s|38=%d|%s", id, o.symbol, o.side, harness.Timestamp(time.Now()), o.quantity, more)}
	if b.entryPoint {
		r.groups = append(r.groups, b.parties(o.investor, ""))
	}
	return r
}

func (o *certifyOrder) terms() string {
	return fmt.Sprintf("40=%s|44=%s|99=%s|%s|%s", o.ordType, o.price, o.stop, o.validity, o.attributes)
}

func (b *certifyBroker) enter(o certifyOrder) certifyRequest {
	if b.orders = append(b.orders, &o); o.id == "" {
		o.id = b.nextID(&o)
	}
	return b.request("D", o.id, &o, o.terms())
}

func (b *certifyBroker) amend(o *certifyOrder, changed certifyOrder) certifyRequest {
	if b.vice == certifyForgetsValidity {
		changed.validity = "59=0"
	}
	if b.vice == certifyOmitsZero && changed.attributes == "111=0" {
		changed.attributes = ""
	}
	id := b.nextID(o)
	request := b.request("G", id, &changed, "41="+o.id+"|"+changed.terms())
	if b.vice == certifyTrustsAmendments {
		o.id, o.quantity, o.price = id, changed.quantity, changed.price
	}
	return request
}

func (b *certifyBroker) cancel(o *certifyOrder) certifyRequest {
	id := b.nextID(o)
	request := b.request("F", id, o, "41="+o.id)
	if b.vice == certifyTrustsCancels {
		o.id = id
	}
	return request
}

func (b *certifyBroker) cross(quantity, symbol, price, location string) certifyRequest {
	sides := group(552, quickfix.GroupElement(54), quickfix.GroupElement(11), b.parties("", ""), quickfix.GroupElement(1), quickfix.GroupElement(38))
	for _, side := range []string{"1", "2"} {
		entry := sides.Add()
		setFields(&entry.FieldMap, fmt.Sprintf("54=%s|11=%s|1=100%s|38=%s", side, b.nextID(new(certifyOrder)), side, quantity))
		entry.SetGroup(b.parties("", location))
	}
	fields := fmt.Sprintf("548=x%d|549=1|550=0|55=%s|60=%s|40=2|44=%s", certifyNames.Add(1), symbol, harness.Timestamp(time.Now()), price)
	return certifyRequest{"s", fields, []*quickfix.RepeatingGroup{sides}}
}
