package sequencer

import (
	"errors"
	"math/rand/v2"
	"slices"
	"sort"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// shelf is a store in memory, which can say what a crash after any block would have left.
type shelf struct {
	mu                sync.Mutex
	blocks, snapshots []journal.Block
}

func (s *shelf) after(blocks int) *shelf {
	left := &shelf{blocks: slices.Clone(s.blocks[:blocks])}
	for _, snapshot := range s.snapshots {
		if snapshot.Position() < s.blocks[blocks-1].End() {
			left.snapshots = []journal.Block{snapshot}
		}
	}
	return left
}

func (s *shelf) Load(visit func(journal.Block) error) (end journal.Position, err error) {
	if n := len(s.snapshots); n > 0 {
		end, err = s.snapshots[n-1].Position(), visit(s.snapshots[n-1])
	}
	for _, b := range s.blocks {
		if b.Position() == end && err == nil {
			end, err = b.End(), visit(b)
		}
	}
	return end, err
}

func (s *shelf) add(to *[]journal.Block, b journal.Block) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	*to = append(*to, slices.Clone(b))
	return nil
}

func (s *shelf) Write(b journal.Block) error { return s.add(&s.blocks, b) }
func (*shelf) Close() error                  { return nil }

func (s *shelf) SaveSnapshot(state *journal.Snapshot) error {
	b, err := state.Block()
	return errors.Join(err, s.add(&s.snapshots, b))
}

func (s *shelf) ReadAt(p []byte, at journal.Position) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	b := s.blocks[sort.Search(len(s.blocks), func(i int) bool { return s.blocks[i].End() > at })]
	return copy(p, b[at-b.Position():]), nil
}

var (
	buyer     = venue.Owner{Session: "BUYER", Firm: "1"}
	seller    = venue.Owner{Session: "SELLER", Firm: "2"}
	bystander = venue.Owner{Session: "BYSTANDER", Firm: "3"}
)

// floor is a running sequencer. It syncs before each piece of a fixing's reports, so that each begins a block.
type floor struct {
	*testing.T
	*Sequencer
	store    *shelf
	stepwise bool
}

func open(t *testing.T, store *shelf) *floor {
	f := &floor{T: t, store: store}
	var err error
	f.Sequencer, err = Start(store, Options{
		Venue:  venue.Options{Rules: spec.Default(), Random: rand.New(rand.NewPCG(1, 1)), MaxOpenOrders: greatFixing, RememberedIDs: greatFixing},
		Ledger: ledger.Options{SnapshotBytes: 4096, Synced: func(time.Duration) {}}, Observers: []Observer{f},
		Frozen:   spec.NewDate(2026, time.March, 9).At(10 * time.Hour),
		Sessions: []Session{{Owner: buyer}, {Owner: seller}, {Owner: bystander}, {Owner: venue.Owner{Session: "COPY"}, Copies: &Scope{}}},
	})
	f.must(err)
	return f
}

func (f *floor) Event(_ time.Time, e venue.Event) {
	if _, told := e.(*venue.Told); told && f.stepwise {
		_ = f.ledger.Sync() // close would tell of a failure
	}
}

func (*floor) Request(wire.Type, time.Duration) {}

func (f *floor) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func (f *floor) close() {
	f.Stop()
	f.must(f.ledger.Close())
}

// run takes one turn.
func (f *floor) run(commands ...venue.Command) {
	f.must(f.Turn(ledger.Outcome{}, func(now time.Time, out *Output) (err error) {
		for _, command := range commands {
			err = errors.Join(err, f.machine.Execute(now, command, nil, out))
		}
		return err
	}))
}

func order(owner venue.Owner, id string, side spec.Side, symbol, quantity string) *venue.NewOrder {
	return &venue.NewOrder{Request: venue.Request{Owner: owner, ClOrdID: id}, Order: validate.Order{Symbol: symbol, Side: side, Quantity: quantity, Price: "4.80"}}
}

// drain takes a session's waiting reports, and counts those that say they may have been sent before.
func (f *floor) drain(name string) (bodies []string, possResends int) {
	for queue := f.ledger.Session(name); ; {
		e, r, err := queue.Next()
		if f.must(err); r == nil {
			return bodies, possResends
		}
		if bodies = append(bodies, string(r.Body)); e.PossResend {
			possResends++
		}
		e.Seq = len(bodies)
		queue.Send(e)
	}
}

// greatCall journals a great fixing, with two orders hard on its heels. It returns the number of the fixing's block.
func greatCall(t *testing.T) (f *floor, fixed int) {
	f = open(t, new(shelf))
	f.run(venue.SetPhase{Symbol: "FRCF28", Phase: spec.Call})
	for i := range greatFixing / 2 {
		f.run(order(buyer, strconv.Itoa(i), spec.Buy, "FRCF28", "30"), order(seller, strconv.Itoa(i), spec.Sell, "FRCF28", "20"))
	}
	f.must(f.ledger.Sync())
	f.stepwise = true
	f.run(venue.SetPhase{Symbol: "FRCF28", Phase: spec.Closed}, order(buyer, "late", spec.Buy, "FRCF29", "10"), order(bystander, "aside", spec.Buy, "FRCF29", "10"))
	f.awaitTold()
	f.must(f.ledger.Sync())
	f.store.mu.Lock()
	defer f.store.mu.Unlock()
	return f, 1 + slices.IndexFunc(f.store.blocks, func(b journal.Block) bool {
		return b.Records(func(_ journal.Position, data []byte) error {
			if r, _ := ledger.Decode(data); isHeld(r) {
				return errors.New("found")
			}
			return nil
		}) != nil
	})
}

func isHeld(r ledger.Record) bool {
	_, held := r.(*ledger.Held)
	return held
}

func TestACrashWhileReportsAreOwedLosesAndReordersNone(t *testing.T) {
	f, fixed := greatCall(t)
	told := fixed + greatFixing/toldAtOnce
	want := map[string][]string{}
	for _, name := range []string{"BUYER", "SELLER", "BYSTANDER", "COPY"} {
		want[name], _ = f.drain(name)
	}
	f.close()
	for i, body := range want["COPY"] {
		var m wire.Message
		if _ = m.Parse([]byte(body)); m.Text(wire.ExecID) != strconv.Itoa(i+1) {
			t.Fatalf("the drop copy's report %d is %s", i+1, body)
		}
	}
	if n := len(want["COPY"]); n < 2*greatFixing || n != len(want["BUYER"])+len(want["SELLER"])+1 || len(f.store.blocks) < told {
		t.Fatalf("there are %d reports, in %d blocks from the fixing on", n, len(f.store.blocks)-fixed)
	}

	for blocks := fixed; blocks < len(f.store.blocks); blocks++ {
		again := open(t, f.store.after(blocks))
		again.awaitTold()
		if status := again.ledger.Session("BUYER").Status(); status.NextOut > 1 { // the first run had begun to drain it
			again.close()
			break
		}
		for name, bodies := range want {
			if got, _ := again.drain(name); !slices.Equal(got, bodies) {
				t.Errorf("after a crash %d blocks from the fixing, %s gets %d reports that are not the %d due", blocks-fixed, name, len(got), len(bodies))
			}
		}
		again.close()
	}
}

// load is the ledger that a store holds, with no venue to pay what is owed.
func load(f *floor, store *shelf) *ledger.Ledger {
	l := ledger.New(ledger.Options{Synced: func(time.Duration) {}}, func(*ledger.Outcome) error { return nil })
	f.must(l.Open(store, 0))
	return l
}

func TestOnlyThoseWhoAreOwedWait(t *testing.T) {
	f, fixed := greatCall(t)
	f.close()
	l := load(f, f.store.after(fixed))
	for name, want := range map[string]int{"BYSTANDER": 1, "BUYER": greatFixing / 2, "COPY": greatFixing} {
		if status := l.Session(name).Status(); status.Waiting != want || status.Owed == (name == "BYSTANDER") {
			t.Errorf("%s is at %+v, and should have %d reports to take", name, status, want)
		}
	}
	f.must(l.Close())
}

func TestWhatABackupOwesMayHaveBeenSent(t *testing.T) {
	f, fixed := greatCall(t)
	f.close()
	backup := f.store.after(fixed + 1)
	l := load(f, backup)
	l.Session("BUYER").Restore(true)
	f.must(l.Close())

	f = open(t, backup)
	defer f.close()
	f.awaitTold()
	f.run(order(buyer, "new", spec.Buy, "FRCF29", "10"))
	if bodies, possResends := f.drain("BUYER"); len(bodies) < greatFixing || possResends != len(bodies)-1 {
		t.Errorf("%d of %d reports are marked as perhaps sent before; all but the last should be", possResends, len(bodies))
	}
}
