package book

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/tests/foreign"
)

// history is a foreign venue with two brokers, and a book on its drop copy.
type history struct {
	*testing.T
	seed   uint64
	venue  *foreign.Venue
	book   *Book
	copies []foreign.Message
}

func TestTheBookEndsWithAForeignVenuesTruePositions(t *testing.T) {
	histories := uint64(400)
	if os.Getenv("FIXCALL_TEST_LONG") != "" {
		histories = 6000
	}
	fills := 0
	for seed := range histories {
		fills += playHistory(t, seed)
	}
	if fills < 5*int(histories) {
		t.Errorf("only %d fills stood", fills)
	}
}

// In these, a bust overtakes its fill on both feeds, and the slower then tells of an amendment or an end.
func TestAFeedThatRepeatsAnEarlyBustHasCaughtUp(t *testing.T) {
	for _, seed := range []uint64{8065, 9835, 10085, 14965} {
		playHistory(t, seed)
	}
}

func playHistory(t *testing.T, seed uint64) (fills int) {
	h := &history{T: t, seed: seed, book: New(Rules{})}
	h.venue = foreign.New(seed, foreign.Options{Lot: 10, Legs: map[string][2]string{"DIIF27F28": {"DI1F27", "DI1F28"}}})
	h.play()
	return h.book.Counts().Fills
}

// play runs one day, or for some seeds a week, with the book stored and read back at each roll.
func (h *history) play() {
	symbols, accounts, random := []string{"DI1F27", "DI1F28", "DIIF27F28"}, []string{"1001", "2002"}, rand.New(rand.NewPCG(h.seed, 3))
	brokers := []*foreign.Broker{foreign.NewBroker(h.seed, "A", symbols, accounts), foreign.NewBroker(^h.seed, "B", symbols, accounts)}
	days, steps := 1, 120
	if h.seed%5 == 0 {
		days, steps = 5, 50
	}
	for day := range days {
		if day > 0 {
			h.book.Roll()
			h.book.Forget(h.venue.Now().AddDate(0, 0, 1))
			stored, err := h.book.MarshalBinary()
			if h.book = New(Rules{}); err != nil || h.book.UnmarshalBinary(stored) != nil {
				h.Fatalf("seed %d: the book cannot be stored: %v", h.seed, err)
			}
			h.venue.NextDay()
		}
		for range steps {
			if random.IntN(4) == 0 {
				h.venue.Receive(brokers[random.IntN(2)].Next())
			}
			h.venue.Step()
		}
		h.venue.Settle()
		h.deliver(h.venue.Copies(), rand.New(rand.NewPCG(h.seed, uint64(4+day))))
		h.audit()
	}
}

var milliseconds = regexp.MustCompile(`(\|60=[^.]*)\.\d+`)

// deliver gives some histories a second feed, of fills alone, at its own pace and with times in whole seconds on both.
func (h *history) deliver(copies []foreign.Message, random *rand.Rand) {
	var fills []foreign.Message
	if h.twoFeeds() {
		for i, m := range copies {
			if copies[i] = foreign.Message(milliseconds.ReplaceAllString(string(m), "$1")); m.Get(31) != "" && m.Get(31) != "0" {
				fills = append(fills, copies[i])
			}
		}
	}
	for pace := 1 + random.IntN(9); len(copies)+len(fills) > 0; {
		if len(copies) == 0 || len(fills) > 0 && random.IntN(10) < pace {
			h.take("fills", fills[0])
			fills = fills[1:]
		} else {
			h.take("copy", copies[0])
			copies = copies[1:]
		}
	}
}

// twoFeeds needs plain ExecutionReports that say whose they are, as those of any feed of fills do.
func (h *history) twoFeeds() bool {
	plain := slices.Contains([]foreign.Style{foreign.FIX44, foreign.FIX42, foreign.FIXT, foreign.B3}, h.venue.Style)
	return h.seed%2 == 1 && plain && !h.venue.Habits.Has(foreign.Terse)
}

func (h *history) take(feed string, m foreign.Message) {
	h.copies = append(h.copies, foreign.Message(feed+" ")+m)
	for _, event := range h.book.Apply(Source{Feed: feed}, m.Frame(h.venue.Style.Version())) {
		if alert, ok := event.(Alert); ok && !h.warranted(alert) {
			h.fail(alert.OrderID, "%s %s", alert.Code, alert.Text)
		}
	}
}

// warranted is true of the alerts that a sound venue's reports leave no way to avoid.
func (h *history) warranted(alert Alert) bool {
	overtaken := alert.Code == UnknownTrade && h.venue.Habits.Has(foreign.BustsFirst)
	// With no word of a replace, nothing ties a new OrderID to the fills that its CumQty has.
	untied := alert.Code == Gap && strings.Contains(alert.Text, "under another OrderID") && (h.venue.Style == foreign.FillsOnly || h.twoFeeds()) && h.venue.Habits.Has(foreign.NewOrderIDs)
	// Nor does anything tie a bust to its fill, while the feed that tells of the replace is behind.
	ahead := alert.Code == UnknownTrade && h.twoFeeds() && h.venue.Habits.Has(foreign.NewOrderIDs)
	return overtaken || untied || ahead
}

func (h *history) audit() {
	unit := decimal.NewFromInt(1)
	if h.venue.Habits.Has(foreign.Fractions) {
		unit = foreign.Fraction
	}
	units := func(n int) string { return unit.Mul(decimal.NewFromInt(int64(n))).String() }
	for _, o := range h.book.kept.Orders {
		if leaves, known := h.venue.Leaves(o.Holder.Session, o.ClOrdID); known && o.Followed && o.working().String() != units(leaves) {
			h.fail(o.OrderID, "order %s has %v working, and truly %s", o.OrderID, o.working(), units(leaves))
		}
	}
	want, got := map[string]string{}, map[string]string{}
	for holding, p := range h.venue.Positions() {
		if !h.venue.Style.TellsOrders() {
			p.Buying, p.Selling = 0, 0
		}
		if p.Net+p.Legs != 0 || p.Buying+p.Selling > 0 {
			want[holding.Session+" "+holding.Account+" "+h.instrument(holding.Symbol)] = units(p.Net+p.Legs) + " " + units(p.Buying) + " " + units(p.Selling)
		}
	}
	for _, p := range h.book.Positions() {
		if [3]follow.Quantity{p.Net, p.Buying, p.Selling} != [3]follow.Quantity{} {
			got[p.Session+" "+p.Account+" "+p.Instrument()] = fmt.Sprint(p.Net, p.Buying, p.Selling)
		}
	}
	for _, holding := range slices.Sorted(maps.Keys(merged(got, want))) {
		if got[holding] != want[holding] {
			h.fail("", "%s has net, buying and selling %q, and truly %q", holding, got[holding], want[holding])
		}
	}
	standing := slices.DeleteFunc(h.venue.Fills(), func(f foreign.Fill) bool { return f.Busted })
	if fills := h.book.Counts().Fills; fills != len(standing) {
		h.fail("", "%d fills stand, and truly %d", fills, len(standing))
	}
}

func merged(a, b map[string]string) map[string]string {
	all := maps.Clone(a)
	maps.Copy(all, b)
	return all
}

func (h *history) instrument(symbol string) string {
	switch product, month := foreign.Maturity(symbol); {
	case h.venue.Style == foreign.CME:
		return symbol[:2] + " " + symbol
	case h.venue.Habits.Has(foreign.Maturities):
		return product + " " + month
	default:
		return symbol
	}
}

// fail shows the reports on one order, or all of them.
func (h *history) fail(orderID, format string, args ...any) {
	var shown strings.Builder
	for _, m := range h.copies {
		if orderID == "" || strings.Contains(string(m), "|37="+orderID+"|") {
			shown.WriteString("\n" + string(m))
		}
	}
	h.Fatalf("seed %d, %s, %v: %s%s", h.seed, h.venue.Style, h.venue.Habits, fmt.Sprintf(format, args...), &shown)
}
