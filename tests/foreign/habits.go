package foreign

import "strings"

// Habits is a set of the ways in which venues differ.
type Habits uint64

// What a venue does. The letters are those of FIX 4.4's order state matrices.
const (
	// PendingStates sends 150=A, E and 6 before the outcome.
	PendingStates Habits = 1 << iota
	// FillsBeforeAcks trades an order whose 150=0 then comes late, or never.
	FillsBeforeAcks
	// LateRejects sends 150=8 for an order that it has acknowledged.
	LateRejects
	// Chains takes a change while another is pending (D.2), where others answer 102=3.
	Chains
	// Reopens lets an amendment raise a filled order (C.1.c).
	Reopens
	// NewOrderIDs gives an order another OrderID at each replace.
	NewOrderIDs
	// Ends cancels and expires orders unasked, and ends them for the day.
	Ends
	// SilentEnds tells an order's own session of such an end only in a later 35=9, or at [Venue.Settle].
	SilentEnds
	// Restatements cuts orders, suspends them, refills them (150=D) and triggers them (a second 150=0).
	Restatements
	// Throttles turns requests away with 35=j or 35=9.
	Throttles
	// NoStatuses turns every status request away with 35=j.
	NoStatuses
	// Busts breaks trades. Unless one of the next two holds, CumQty falls and LeavesQty does not rise, as at B3.
	Busts
	// BustsReopen gives what is busted back to an order that is working or filled (J.1.a).
	BustsReopen
	// BustsStayInCumQty leaves CumQty as it was.
	BustsStayInCumQty
	// BustsFirst lets a bust overtake its fill.
	BustsFirst
	// Corrections changes a fill's price or quantity, and the order's figures as a bust does.
	Corrections

	// Replays sends old reports again, with 97=Y or with no flag.
	Replays
	// Terse leaves out what FIX lets it: 41, 790, and 1, 11, 38 and 44 where nothing was asked.
	Terse
	// ByTradeID names a busted or corrected fill by 880, with no 19.
	ByTradeID
	// OldSpelling keeps FIX 4.2's 150=1 and 2, tag 20 and 39=5.
	OldSpelling
	// Padded writes 10 as 10.00, and 32=0 and 31=0 where nothing traded.
	Padded
	// OwnTags adds a tag that no dictionary has, and a data field with an SOH in it.
	OwnTags
	// SharedExecIDs gives a strategy's legs the ExecID of its own fill.
	SharedExecIDs
	// DailyIDs starts ExecIDs and trade ids again each day.
	DailyIDs
	// LateClock dates messages minutes in the past, and resends them with no 122.
	LateClock

	// Fractions makes each unit of quantity [Fraction] on the drop copy.
	Fractions
	// Maturities names a contract on the drop copy by 55 and 200, as [Maturity] splits it.
	Maturities

	// AllHabits is every one.
	AllHabits Habits = 1<<iota - 1
)

// Has reports whether any of some habits is in the set.
func (h Habits) Has(some Habits) bool { return h&some != 0 }

func (h Habits) String() string {
	const names = "PendingStates FillsBeforeAcks LateRejects Chains Reopens NewOrderIDs Ends SilentEnds Restatements Throttles NoStatuses " +
		"Busts BustsReopen BustsStayInCumQty BustsFirst Corrections Replays Terse ByTradeID OldSpelling Padded OwnTags " +
		"SharedExecIDs DailyIDs LateClock Fractions Maturities"
	var held []string
	for i, name := range strings.Fields(names) {
		if h.Has(1 << i) {
			held = append(held, name)
		}
	}
	return strings.Join(held, " ")
}

// Style is the form of a drop copy.
type Style string

// The styles.
const (
	// FIX44 names the session in 115.
	FIX44 Style = "FIX 4.4"
	// FIX42 names it in 128.
	FIX42 Style = "FIX 4.2"
	// FIXT is FIX 5.0 SP2 over FIXT 1.1, with the trade id in 1003.
	FIXT Style = "FIXT 1.1"
	// B3 names it in 1180, has the trade id in 6032, and gives a finished order's bust 39=Z.
	B3 Style = "B3"
	// CME wraps the session's own FIX 4.2 message in 35=n. 55 is the product, and 107 the contract.
	CME Style = "CME"
	// FillsOnly tells of nothing but trades.
	FillsOnly Style = "fills only"
	// Captures does that with TradeCaptureReports.
	Captures Style = "captures"
	// Both is FIX44 and Captures, in either order.
	Both Style = "reports and captures"
)

// Styles is every one.
var Styles = []Style{FIX44, FIX42, FIXT, B3, CME, FillsOnly, Captures, Both}

// Version is the style's BeginString.
func (s Style) Version() string {
	switch s {
	case FIX42, CME:
		return "FIX.4.2"
	case FIXT:
		return "FIXT.1.1"
	default:
		return "FIX.4.4"
	}
}

// TellsOrders reports whether the style shows what is working.
func (s Style) TellsOrders() bool { return s != FillsOnly && s != Captures }
