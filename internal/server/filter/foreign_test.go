package filter_test

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/tests/foreign"
)

const firmMost, accountMost = 150, 80

// history is an OMS, a filter and somebody else's venue, with delays between the last two.
type history struct {
	*line
	venue   *foreign.Venue
	broker  *foreign.Broker
	random  *rand.Rand
	reports []foreign.Message
	// answers has what each request has been told: "" for nothing, and else "yes" or "no" each time.
	answers map[string]string
	story   []string
	resets  bool
	failure string
}

func (h *history) failf(format string, args ...any) {
	h.failure = cmp.Or(h.failure, fmt.Sprintf(format, args...))
}

// carry puts what each side has said on its way, and notes the OMS's answers.
func (h *history) carry() (moved bool) {
	for _, m := range h.collect("up") {
		h.story, moved = append(h.story, "F>V "+shown(m)), true
		h.venue.Receive(foreign.Message(shown(m)))
	}
	h.reports = append(h.reports, h.venue.Take()...)
	for _, m := range h.collect("OMS") {
		h.story = append(h.story, "F>O "+shown(m))
		h.noteAnswer(m)
	}
	return moved || len(h.reports) > 0
}

func (h *history) noteAnswer(m *wire.Message) {
	id, what := m.Text(wire.ClOrdID), m.Text(wire.ExecType)
	told, asked := h.answers[id]
	switch status := what == "I" || m.Is(20, "3"); {
	case !asked:
		h.failf("the OMS was told of %q, which it never sent", id)
	case m.Flag(wire.PossResend) && told != "":
	case status: // it answers for the request that it names, and the one before
		if orig := m.Text(wire.OrigClOrdID); orig != "" {
			h.answers[orig] = cmp.Or(h.answers[orig], "yes")
		}
		if !m.Is(wire.OrdStatus, "A") {
			h.answers[id] = cmp.Or(told, "yes")
		}
	case what == "8" && told == "yes" && h.venue.Habits.Has(foreign.LateRejects):
	case m.Type() == wire.OrderCancelReject || what == "8":
		h.answers[id] += "no"
	case what == "A" || what == "E" || what == "6" || told == "yes":
	default:
		h.answers[id] += "yes"
	}
}

func (h *history) deliver() {
	if len(h.reports) > 0 {
		h.story = append(h.story, "V>F "+string(h.reports[0]))
		h.tell(string(h.reports[0]))
		h.reports = h.reports[1:]
	}
}

func (h *history) step() {
	switch n := h.random.IntN(200); {
	case n < 30:
		request := h.broker.Next()
		h.story, h.answers[request.Get(11)] = append(h.story, "O>F "+string(request)), ""
		h.ask(string(request))
	case n < 120:
		h.venue.Step()
		h.holdToLimits()
	case n < 190:
		h.deliver()
	case n < 197:
		h.pass(100 * time.Millisecond)
	case n == 197 && h.random.IntN(3) == 0:
		h.story = append(h.story, "restart")
		h.restart()
	// No status is asked for an order that had finished, so a bust of one must not be lost.
	case n > 197 && h.resets && !slices.ContainsFunc(h.reports, func(m foreign.Message) bool { return m.Get(19)+m.Get(880) != "" && !isFill(m) }):
		h.story, h.reports = append(h.story, "reset"), nil
		h.venue.Disconnect()
		h.reset()
	}
}

func isFill(m foreign.Message) bool { return m.Get(150) == "F" || m.Get(20) == "0" }

// holdToLimits allows for what busts and corrections have moved.
func (h *history) holdToLimits() {
	type scope struct{ account, product string }
	long, short, slack := map[scope]int{}, map[scope]int{}, map[scope]int{}
	netted := map[[2]string]foreign.Position{}
	for holding, p := range h.venue.Positions() {
		for _, account := range []string{"", holding.Account} {
			sum := netted[[2]string{account, holding.Symbol}]
			netted[[2]string{account, holding.Symbol}] = foreign.Position{Net: sum.Net + p.Net, Buying: sum.Buying + p.Buying, Selling: sum.Selling + p.Selling, Undone: sum.Undone + p.Undone}
		}
	}
	for key, p := range netted {
		s := scope{key[0], key[1][:3]}
		long[s], short[s], slack[s] = long[s]+max(p.Net+p.Buying, 0), short[s]+max(p.Selling-p.Net, 0), slack[s]+p.Undone
	}
	for s := range long {
		if most := map[bool]int{true: firmMost, false: accountMost}[s.account == ""]; max(long[s], short[s]) > most+slack[s] {
			h.failf("%+v is %d long and %d short at the venue, where the limit is %d", s, long[s], short[s], most)
		}
	}
}

func (h *history) unanswered() bool {
	return slices.Contains(slices.Collect(maps.Values(h.answers)), "")
}

func (h *history) settle() {
	for quiet, rounds := 0, 0; quiet < 4 || h.unanswered() && rounds < 100; rounds++ {
		if h.venue.Settle(); rounds > 500 {
			h.failf("the filter and the venue never fall silent")
			return
		}
		if quiet++; h.carry() {
			quiet = 0
		}
		for len(h.reports) > 0 {
			h.deliver()
		}
		h.pass(time.Second)
	}
}

// compare holds the filter's books to the truth. It returns how many holdings have traded.
func (h *history) compare() (traded int) {
	got, want := h.holdings(), map[risk.Holding]risk.Exposure{}
	for holding, e := range got {
		got[holding] = risk.Exposure{Net: e.Net, Buying: e.Buying, Selling: e.Selling}
	}
	for holding, p := range h.venue.Positions() {
		if e := (risk.Exposure{Net: int64(p.Net), Buying: int64(p.Buying), Selling: int64(p.Selling)}); e != (risk.Exposure{}) {
			want[risk.Holding{Firm: "1", Account: holding.Account, Product: spec.Product(holding.Symbol[:3]), Symbol: holding.Symbol}] = e
			traded += min(p.Net*p.Net, 1)
		}
	}
	if !maps.Equal(got, want) {
		h.failf("the filter counts\n%v and the venue has\n%v", got, want)
	}
	for id, told := range h.answers {
		if told != "yes" && told != "no" {
			h.failf("request %s was answered %q", id, told)
		}
	}
	return traded
}

func (h *history) run() (traded int) {
	for range 250 {
		h.step()
		h.carry()
	}
	h.settle()
	traded = h.compare()
	h.story = append(h.story, "kill")
	h.check(h.turns.Operate("kill", &venue.KillSwitch{Firm: "1", Thrown: true}))
	h.settle()
	h.restart()
	h.compare()
	for holding, p := range h.venue.Positions() {
		if p.Buying+p.Selling > 0 {
			h.failf("%v has %+v after the kill switch", holding, p)
		}
	}
	return traded
}

func TestTheFilterEndsWithAnotherVenuesTruePositions(t *testing.T) {
	t.Parallel()
	seeds, played, traded := uint64(40), 0, 0
	if os.Getenv("FIXCALL_TEST_LONG") != "" {
		seeds = 3000
	}
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { played, traded = played+1, traded+playHistory(t, seed) })
	}
	if traded < played {
		t.Errorf("only %d holdings traded", traded)
	}
}

func newHistory(t *testing.T, seed uint64) *history {
	h := &history{random: rand.New(rand.NewPCG(seed, 3)), answers: map[string]string{}, resets: seed%3 == 0}
	habits := foreign.Options{Lot: 10, Legs: map[string][2]string{"DIIF27F28": {"DI1F27", "DI1F28"}}}
	if h.resets { // with these, nothing could tell what was lost
		habits.Never = foreign.NoStatuses | foreign.BustsStayInCumQty
	}
	h.venue, h.broker = foreign.New(seed, habits), foreign.NewBroker(seed, "OMS", []string{"FRCF28", "FRCF29", "DIIF27F28"}, []string{"A", "B"})
	h.line = newLine(t, t.TempDir(), patient, risk.Limit{MaxPosition: new(int64(firmMost))}, risk.Limit{Account: "*", MaxPosition: new(int64(accountMost))})
	return h
}

func playHistory(t *testing.T, seed uint64) (traded int) {
	h := newHistory(t, seed)
	defer h.stop()
	if traded = h.run(); h.failure != "" {
		t.Errorf("seed %d, habits %v: %s\n%s", seed, h.venue.Habits, h.failure, strings.Join(h.story, "\n"))
	}
	return traded
}
