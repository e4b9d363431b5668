// Package reconcile reads a back office's own records, of opening positions and of fills, and compares the fills with a drop copy's.
package reconcile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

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
	Incomplete        Code = "INCOMPLETE"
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

// Compare returns the breaks: those on the OMS's lines in order, then what the OMS lacks, and then each doubt about the drop copy.
func (r *Records) Compare(dropCopy []book.Fill, doubts []book.Doubt) ([]Break, Totals) {
	copied, booked := entries(dropCopy, r.options.Scope, false), entries(r.fills, r.options.Scope, true)
	pairAll(copied, booked)
	breaks, matched := r.judge(booked)
	since := r.firstDay(copied)
	for _, e := range copied {
		if e.partner == nil && !e.Busted && e.Day >= since {
			breaks = append(breaks, Break{Code: MissingInOMS, Text: "the OMS lacks " + describe(e.Fill), DropCopy: e.Fill})
		}
	}
	for _, d := range doubts {
		if d.Day >= since && r.options.touches(d) {
			breaks = append(breaks, doubtful(d))
		}
	}
	return breaks, Totals{Matched: matched, Breaks: len(breaks)}
}

// firstDay is the earliest of the monitor's days that the OMS's file has a fill of, or else the last that had fills.
func (r *Records) firstDay(copied []*entry) (day int) {
	if r.options.Date != 0 {
		return 0
	}
	for _, e := range copied {
		day = max(day, e.Day)
	}
	for _, e := range copied {
		if e.partner != nil {
			day = min(day, e.Day)
		}
	}
	return day
}

// touches gives a doubt the benefit of what it leaves out.
func (s Scope) touches(d book.Doubt) bool {
	if d.Session == "" {
		s.Sessions = nil
	}
	if d.Account == "" {
		s.Accounts = nil
	}
	return s.covers(&book.Fill{Holding: d.Holding, Date: d.Date}, false)
}

func doubtful(d book.Doubt) Break {
	code, where := Incomplete, textfile.Printable(d.Feed)
	if d.Code == book.BadMessage {
		code = Unreadable
	}
	if d.Line > 0 {
		where = fmt.Sprintf("%s:%d", where, d.Line)
	}
	if d.ExecID != "" {
		where += ", ExecID " + textfile.Printable(d.ExecID)
	}
	return Break{Code: code, Text: fmt.Sprintf("the drop copy (%s): %s", where, d.Text)}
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
	possibly, _ := book.Fits(e.Fields, other.Fields)
	return possibly && e.Side == other.Side && e.Quantity == other.Quantity && e.Price == other.Price &&
		(e.holder == other.holder || e.holder == "" || other.holder == "")
}

func describe(f *book.Fill) string {
	var details []string
	for _, detail := range [][2]string{{"ExecID", f.ExecID}, {"trade", f.TradeID}, {"account", f.Account}} {
		if detail[1] != "" {
			details = append(details, detail[0]+" "+textfile.Printable(detail[1]))
		}
	}
	text := fmt.Sprintf("%v %v %s at %v", f.Side, f.Quantity, textfile.Printable(f.Instrument()), f.Price)
	if len(details) > 0 {
		text += " (" + strings.Join(details, ", ") + ")"
	}
	return text
}
