package reconcile

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
	"github.com/fixcall/fixcall/spec"
)

// plain undoes what a spreadsheet does to an identifier that looks like a number.
func plain(id string) string { return csvfile.Key(norm.NFC.String(id)) }

// entry is a fill of either side, with its identifiers made plain.
type entry struct {
	*book.Fill
	execIDs                                  []string
	symbol, series, tradeID, orderID, holder string
	partner                                  *entry
}

func entries(fills []book.Fill, scope Scope, ofOMS bool) (all []*entry) {
	for i := range fills {
		f := &fills[i]
		if !scope.covers(f, ofOMS) {
			continue
		}
		e := &entry{Fill: f, symbol: strings.ToUpper(f.Symbol), series: book.Series(f.Fields), tradeID: plain(f.TradeID), orderID: plain(f.OrderID), holder: plain(f.Account)}
		for _, id := range append([]string{f.ExecID}, f.Corrections...) {
			e.execIDs = append(e.execIDs, plain(id))
		}
		if f.ReportID != "" && f.ReportID != f.ExecID {
			e.execIDs = append(e.execIDs, plain(f.ReportID))
		}
		all = append(all, e)
	}
	return all
}

// key is what two fills must share to be paired.
type key struct {
	execID, tradeID, orderID string
	symbol, series, account  string
	side                     spec.Side
	quantity                 follow.Quantity
	price                    spec.Price
}

// closeness is how much beyond an identifier a pair shares. The closest pairs are made first.
type closeness uint8

const (
	sameAccountAndSeries closeness = iota
	sameSeries
	sameAccount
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
	if level == sameAccountAndSeries || level == sameAccount {
		k.account = e.holder
	}
	if level <= sameSeries {
		k.series = e.series
	}
	if level <= sameTerms {
		k.quantity, k.price = e.Quantity, e.Price
	}
	if level <= sameInstrument {
		k.symbol, k.side = e.symbol, e.Side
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

// pairAll prefers fills that stand, and those of later days.
func pairAll(copied, booked []*entry) {
	// The OMS may write ESH7 for what the venue calls ES of 202703.
	tickers := map[string]*entry{}
	for _, e := range copied {
		for _, ticker := range book.Tickers(e.Fields) {
			tickers[ticker] = e
		}
	}
	for _, e := range copied {
		delete(tickers, e.symbol)
	}
	for _, e := range booked {
		if named := tickers[e.symbol]; named != nil {
			e.symbol, e.series = named.symbol, named.series
		}
	}
	copied = slices.SortedStableFunc(slices.Values(copied), func(a, b *entry) int { return b.Day - a.Day })
	standing := slices.DeleteFunc(slices.Clone(copied), func(e *entry) bool { return e.Busted })
	for level := range sameExecID + 1 {
		loosest := map[closeness]naming{sameInstrument: byOrderID, sameExecID: byExecID}
		for by := byExecID; by <= unnamed && (level <= sameTerms || by <= loosest[level]); by++ {
			pair(standing, booked, by, level)
			pair(copied, booked, by, level)
		}
	}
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
