package venue

import (
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Report is something that clients must be told: an [*Execution], a
// [*ChangeRefusal], a [*MassCancelResult] or [*News]. [*Owing] stands in for some.
type Report interface{ isReport() }

func (*Execution) isReport()        {}
func (*ChangeRefusal) isReport()    {}
func (*MassCancelResult) isReport() {}
func (*News) isReport()             {}

// Happening is what an [Execution] reports.
type Happening uint8

// The happenings.
const (
	OrderAccepted Happening = iota
	OrderRefused
	OrderAmended
	OrderTraded
	OrderEnded
	OrderStatus
	// OrderTriggered is a stop that a trade has reached or, under [EntryPoint], an on-close order that joins its call.
	OrderTriggered
	// OrderRefilled is an iceberg that shows its next part.
	OrderRefilled
	// OrderBusted has the account on which the order traded, whatever it has now.
	OrderBusted
)

// Execution tells an order's owner what happened to it, and where it now stands.
type Execution struct {
	What  Happening
	ID    ExecID
	Order Order
	// Decimals is the decimal places of the instrument's tick.
	Decimals int

	// OrigClOrdID is the id that the request being answered replaced.
	OrigClOrdID string
	// StatusID echoes a [StatusRequest].
	StatusID string
	// Mass is set on each answer to a [MassStatus].
	Mass *MassPart
	// Refusal is set with OrderRefused, and with OrderStatus if there is no such order or the request contradicts it.
	Refusal *validate.Refusal
	// Asked is a refused order as it was written.
	Asked *validate.Order
	// Unacknowledged says that a filter has sent the order, and its upstream has not answered.
	Unacknowledged bool
	// Fill is set with OrderTraded and OrderBusted.
	Fill Fill
	// Reason is set with OrderEnded.
	Reason EndReason
}

// Fill is one side's view of a trade.
type Fill struct {
	Trade    TradeID
	Price    spec.Price
	Quantity int64
	// Aggressor is the side that arrived last, and zero in a fixing or a cross.
	Aggressor spec.Side
	Contra    Firm
	Origin    Origin
	// Exec is that of the report of the fill.
	Exec ExecID
}

// ChangeRefusal answers an amendment or a cancel that is not allowed.
type ChangeRefusal struct {
	*Change
	Kind RequestKind
	// Order is unchanged. If there is no such order, it is Rejected and has no ID.
	Order   Order
	Refusal *validate.Refusal
}

// MassCancelResult answers a [MassCancel]. Each order's own report follows it.
type MassCancelResult struct {
	*MassCancel
	ID        ExecID
	Cancelled int
	// Kept counts the orders in scope that could not be cancelled, and
	// KeptBecause is the reason for the first.
	Kept        int
	KeptBecause *validate.Refusal
	Refusal     *validate.Refusal
}

// News is an announcement to every order-entry session.
type News struct {
	Headline string
	Text     string
	Symbols  []string
}

// execute sends the report of a change to an order, once details has filled in the rest.
func (v *Venue) execute(what Happening, id ExecID, o *order, details func(*Execution)) {
	if d := &v.debt; d.growing { // applying the event has left it owed
		if d.Len() == 0 || d.At(d.Len()-1).exec < id {
			panic("venue: a great fixing has made a report that it cannot owe")
		}
		return
	}
	x := v.executionOf(what, id, o)
	if details != nil {
		details(x)
	}
	v.report(x)
}

func (v *Venue) executionOf(what Happening, id ExecID, o *order) *Execution {
	v.execution = Execution{What: what, ID: id, Order: o.state()}
	if in := v.instruments[o.symbol]; in != nil {
		v.execution.Decimals = in.decimals
	}
	return &v.execution
}
