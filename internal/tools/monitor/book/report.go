package book

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/fix/reports"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// The tags that only a drop copy's reader needs.
const (
	securityDesc    wire.Tag = 107
	deliverToCompID wire.Tag = 128
	applSeqNum      wire.Tag = 1181
)

// report is what the follower reads, and what else a drop copy says.
type report struct {
	follow.Report
	Source
	Sender, Target, Session, Text string
	// At is when it happened, or else when it was sent. Date is its trade date.
	At   time.Time
	Date spec.Date
	// Resent is PossDupFlag or PossResend, and Wrapped says that it came inside a 35=n.
	Resent, Wrapped bool
	// Captured marks a TradeCaptureReport, whose ExecID and RefID are its 571 and 572. Execution is then its 17, if any.
	Captured  bool
	Execution string
	// Twin marks an execution that a TradeCaptureReport has told already, of which only the order's figures are left.
	Twin bool
}

func (r *report) holding() Holding {
	return Holding{Session: r.Session, Account: r.Account, Symbol: r.Contract.Symbol}
}

func (r *report) shownID() string { return cmp.Or(r.Execution, r.ExecID) }

// day is the date of TransactTime, or zero. Identifiers need only be unique within one.
func (r *report) day() spec.Date { return dayOf(r.Time) }

func dayOf(t time.Time) spec.Date {
	if t.IsZero() {
		return 0
	}
	return spec.DateOf(t)
}

// unwrap returns the message that XmlData holds between <RTRF> and </RTRF>, or bare.
func unwrap(m *wire.Message, fault *wire.Fault) ([]byte, error) {
	data := m.Get(wire.XMLData)
	start, end := bytes.Index(data, []byte("8=FIX")), bytes.LastIndexByte(data, wire.SOH)
	switch {
	case fault != nil:
		return nil, fault
	case start < 0 || end < start || len(wire.Peek(data, wire.MsgType)) == 0:
		return nil, fmt.Errorf("XmlData (213) %s is not a FIX message", textfile.Quote(string(data)))
	case !bytes.Contains(data, []byte("\x0110=")):
		return nil, errors.New("the message in XmlData (213) ends before its CheckSum (10)")
	default:
		return data[start : end+1], nil
	}
}

// readEnvelope reads whose the message is, and when it is from.
func (r *report) readEnvelope(m *wire.Message) {
	// ApplID is B3's name for the session. In FIX 5.0 it names a numbered stream.
	if m.Is(wire.BeginString, "FIXT.1.1") && m.Has(applSeqNum) {
		r.Session = reports.Text(m, wire.OnBehalfOfCompID, deliverToCompID, wire.TargetCompID)
	} else {
		r.Session = reports.Text(m, wire.OnBehalfOfCompID, deliverToCompID, wire.ApplID, wire.TargetCompID)
	}
	r.Resent = r.Resent || m.Flag(wire.PossDupFlag) || m.Flag(wire.PossResend)
	r.At = cmp.Or(reports.Time(m, wire.TransactTime, wire.OrigSendingTime, wire.SendingTime), r.At)
	r.Text, r.Date = reports.Text(m, wire.Text), dayOf(r.At)
	if date, ok := wire.ParseDate(m.Get(wire.TradeDate)); ok {
		r.Date = spec.NewDate(date.Date())
	}
}

// read takes a BusinessMessageReject as the refusal of the request that it names.
func (r *report) read(m *wire.Message) *reports.Fault {
	if m.Type() == wire.BusinessMessageReject {
		r.Event, r.ClOrdID = follow.ChangeRefused, reports.Text(m, wire.BusinessRejectRefID)
		return nil
	}
	fault := reports.Read(m, &r.Report)
	r.Again = r.Resent
	// CME's Symbol is the product, and its SecurityDesc the contract.
	if r.Wrapped || m.Is(wire.SenderCompID, "CME") {
		r.Contract.Description = reports.Text(m, securityDesc)
	}
	return fault
}

// unusable says what an ExecutionReport lacks, if it cannot be counted.
func (r *report) unusable(m *wire.Message, fault *reports.Fault) error {
	last, _ := reports.Figure(m, wire.LastQty, "")
	switch {
	case !m.Has(wire.ExecType):
		return errors.New("ExecType (150) is missing")
	case r.Contract.Symbol == "":
		return errNoSymbol
	case fault != nil && (fault.Uncounted || r.Event == follow.Changed && !last.IsZero()):
		return fault
	case r.Event != follow.Traded && r.Event != follow.Corrected:
		return nil
	case r.ExecID == "" && (r.OrderID == "" || !r.Cumulative.Stated):
		return errors.New("ExecID (17) is missing or zero")
	case r.Side == 0:
		return neitherSide(m)
	case !r.Priced && !r.Last.IsZero():
		return fault
	default:
		return nil
	}
}

var errNoSymbol = errors.New("it has neither Symbol (55) nor SecurityID (48)")

func neitherSide(m *wire.Message) error {
	return fmt.Errorf("its Side (54) %s is neither a buy nor a sell", textfile.Quote(m.Text(wire.Side)))
}
