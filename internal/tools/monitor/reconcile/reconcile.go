// Package reconcile compares a drop copy's fills with an OMS's.
package reconcile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
	"github.com/fixcall/fixcall/spec"
)

// Code is the stable name of a kind of break.
type Code string

// The breaks.
const (
	MissingInOMS      Code = "MISSING_IN_OMS"
	MissingInDropCopy Code = "MISSING_IN_DROP_COPY"
	Different         Code = "DIFFERENT"
	Duplicate         Code = "DUPLICATE"
	Busted            Code = "BUSTED"
	Unreadable        Code = "UNREADABLE"
)

// Break is a disagreement.
type Break struct {
	Code Code   `json:"code"`
	Text string `json:"text"`
	// Line is in the OMS's file, if the break has one.
	Line     int        `json:"line,omitempty"`
	DropCopy *book.Fill `json:"drop_copy,omitempty"`
	OMS      *book.Fill `json:"oms,omitempty"`
}

// Kind implements [book.Event].
func (Break) Kind() book.Kind { return "break" }

// Totals sums up a reconciliation.
type Totals struct {
	Matched int `json:"matched"`
	Breaks  int `json:"breaks"`
}

// Scope narrows a drop copy to what one OMS should know of. What is empty does not narrow it.
type Scope struct {
	Sessions, Accounts []string
	Date               spec.Date
}

// covers gives an OMS's fill the benefit of what it leaves out. Its session is not the venue's name for it.
func (s Scope) covers(f *book.Fill, ofOMS bool) bool {
	session := len(s.Sessions) == 0 || ofOMS || slices.Contains(s.Sessions, f.Session)
	account := len(s.Accounts) == 0 || ofOMS && f.Account == "" || slices.ContainsFunc(s.Accounts, func(a string) bool { return plain(a) == plain(f.Account) })
	return session && account && (s.Date == 0 || f.Date == 0 || f.Date == s.Date)
}

var numeric = regexp.MustCompile(`^0*(\d+)(?:[.,]0+)?$`)

// plain undoes what a spreadsheet does to an identifier that looks like a number.
func plain(id string) string {
	if found := numeric.FindStringSubmatch(id); found != nil {
		return found[1]
	}
	return norm.NFC.String(id)
}

// entry is a fill of either side, with its identifiers made plain.
type entry struct {
	*book.Fill
	execIDs                          []string
	symbol, tradeID, orderID, holder string
	partner                          *entry
}

func entries(fills []book.Fill, scope Scope, ofOMS bool) (all []*entry) {
	for i := range fills {
		f := &fills[i]
		if !scope.covers(f, ofOMS) {
			continue
		}
		e := &entry{Fill: f, symbol: strings.ToUpper(f.Symbol), tradeID: plain(f.TradeID), orderID: plain(f.OrderID), holder: plain(f.Account)}
		for _, id := range append([]string{f.ExecID}, f.Corrections...) {
			e.execIDs = append(e.execIDs, plain(id))
		}
		all = append(all, e)
	}
	return all
}

// key is what two fills must share to be paired.
type key struct {
	execID, tradeID, orderID string
	symbol, account          string
	side                     spec.Side
	quantity                 int64
	price                    spec.Price
}

// closeness is how much beyond an identifier a pair shares. The closest pairs are made first.
type closeness uint8

const (
	sameAccount closeness = iota
	sameTerms
	sameInstrument
	sameExecID
)

// naming is the best identifier that an OMS's fill has.
type naming uint8

const (
	byExecID naming = iota
	byTradeID
	byOrderID
	unnamed
)

func (e *entry) naming() naming {
	switch {
	case e.ExecID != "":
		return byExecID
	case e.tradeID != "":
		return byTradeID
	case e.orderID != "":
		return byOrderID
	default:
		return unnamed
	}
}

func (e *entry) keys(by naming, level closeness) (keys []key) {
	var k key
	switch level {
	case sameAccount:
		k.account = e.holder
		fallthrough
	case sameTerms:
		k.quantity, k.price = e.Quantity, e.Price
		fallthrough
	case sameInstrument:
		k.symbol, k.side = e.symbol, e.Side
	case sameExecID:
	}
	switch by {
	case byExecID:
		for _, k.execID = range e.execIDs {
			keys = append(keys, k)
		}
		return keys
	case byTradeID:
		k.tradeID = e.tradeID
	case byOrderID:
		k.orderID = e.orderID
	case unnamed:
	}
	return []key{k}
}

// pair matches the OMS's unpaired fills of one naming, at one closeness.
func pair(copied, booked []*entry, by naming, level closeness) {
	waiting := map[key][]*entry{}
	for _, e := range booked {
		if e.partner == nil && e.naming() == by {
			k := e.keys(by, level)[0]
			waiting[k] = append(waiting[k], e)
		}
	}
	if len(waiting) == 0 {
		return
	}
	for _, e := range copied {
		for _, k := range e.keys(by, level) {
			if queue := waiting[k]; len(queue) > 0 && e.partner == nil {
				e.partner, queue[0].partner, waiting[k] = queue[0], e, queue[1:]
			}
		}
	}
}

// Compare returns the breaks: those on the OMS's lines in order, and then what the OMS lacks.
func (r *Records) Compare(dropCopy []book.Fill) ([]Break, Totals) {
	copied, booked := entries(dropCopy, r.options.Scope, false), entries(r.fills, r.options.Scope, true)
	standing := slices.DeleteFunc(slices.Clone(copied), func(e *entry) bool { return e.Busted })
	for level, loosest := range []naming{sameAccount: unnamed, sameTerms: unnamed, sameInstrument: byOrderID, sameExecID: byExecID} {
		for by := byExecID; by <= loosest; by++ {
			pair(standing, booked, by, closeness(level))
			pair(copied, booked, by, closeness(level))
		}
	}
	breaks, matched := r.judge(booked)
	for _, e := range standing {
		if e.partner == nil {
			breaks = append(breaks, Break{Code: MissingInOMS, Text: "the OMS lacks " + describe(e.Fill), DropCopy: e.Fill})
		}
	}
	return breaks, Totals{Matched: matched, Breaks: len(breaks)}
}

func (r *Records) judge(booked []*entry) (breaks []Break, matched int) {
	pairedAt := map[key]int{}
	for _, e := range booked {
		if e.partner != nil && e.naming() <= byTradeID {
			pairedAt[e.keys(e.naming(), sameInstrument)[0]] = e.Line
		}
	}
	breaks = slices.Clone(r.unread)
	for _, e := range booked {
		b := Break{Line: e.Line, OMS: e.Fill}
		if e.partner != nil {
			b.DropCopy = e.partner.Fill
		}
		switch first := pairedAt[e.keys(e.naming(), sameInstrument)[0]]; {
		case e.partner == nil && first != 0:
			b.Code, b.Text = Duplicate, fmt.Sprintf("%s is also on line %d", describe(e.Fill), first)
		case e.partner == nil:
			b.Code, b.Text = MissingInDropCopy, "the drop copy lacks "+describe(e.Fill)
		case e.partner.Busted:
			b.Code, b.Text = Busted, "the venue busted "+describe(e.partner.Fill)
		case e.agrees(e.partner):
			matched++
			continue
		default:
			b.Code, b.Text = Different, fmt.Sprintf("the OMS has %s, and the drop copy %s", describe(e.Fill), describe(e.partner.Fill))
		}
		b.Text = fmt.Sprintf("line %d: %s", e.Line, b.Text)
		breaks = append(breaks, b)
	}
	slices.SortStableFunc(breaks, func(a, b Break) int { return cmp.Compare(a.Line, b.Line) })
	return breaks, matched
}

// agrees compares accounts only where both sides have one.
func (e *entry) agrees(other *entry) bool {
	return e.symbol == other.symbol && e.Side == other.Side && e.Quantity == other.Quantity && e.Price == other.Price &&
		(e.holder == other.holder || e.holder == "" || other.holder == "")
}

func describe(f *book.Fill) string {
	var details []string
	for _, detail := range [][2]string{{"ExecID", f.ExecID}, {"trade", f.TradeID}, {"account", f.Account}} {
		if detail[1] != "" {
			details = append(details, detail[0]+" "+textfile.Printable(detail[1]))
		}
	}
	text := fmt.Sprintf("%v %d %s at %v", f.Side, f.Quantity, textfile.Printable(f.Symbol), f.Price)
	if len(details) > 0 {
		text += " (" + strings.Join(details, ", ") + ")"
	}
	return text
}
