package ledger

import (
	"cmp"
	"flag"
	"os"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/rs/zerolog"
	"pgregory.net/rapid"

	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "3", "rapid.checks": "25"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// item is a report as the model knows it.
type item struct {
	body       string
	seq        int
	possResend bool
}

// model is a session kept in plain slices, beside the real one.
type model struct {
	dir           journal.Directory
	day           spec.Date
	ledger        *Ledger
	session       *Session
	waiting, sent []item
	numbers       Numbers
	made          int
}

func must(t *rapid.T, err error) {
	if err != nil {
		t.Fatal(err)
	}
}

func (m *model) open(t *rapid.T) {
	store, err := journal.OpenFiles(m.dir, zerolog.Nop())
	must(t, err)
	m.ledger = New(Options{Synced: func(time.Duration) {}, SnapshotBytes: 1 << 40}, func(*Outcome) error { return nil })
	must(t, m.ledger.Open(store, m.day))
	m.session = m.ledger.Session("S")
	m.session.SetOnline(rapid.Bool().Draw(t, "online"))
}

// some is a few, or more than a page.
func some(t *rapid.T) int {
	return rapid.SampledFrom([]int{1, 2, 3, 7, 7, pageEntries + 1}).Draw(t, "count")
}

func (m *model) commit(t *rapid.T) {
	tx := Transaction{Outcome: Outcome{Session: "S", Seq: m.numbers.NextIn}}
	for range some(t) {
		m.made++
		m.waiting = append(m.waiting, item{body: strconv.Itoa(m.made)})
		tx.Add(&Report{To: []string{"S"}, Body: wire.Body(strconv.Itoa(m.made))})
	}
	m.ledger.Commit(&tx)
	m.numbers.NextIn++
}

func (m *model) send(t *rapid.T) {
	for range min(some(t), len(m.waiting)) {
		want := m.waiting[0]
		e, r, err := m.session.Next()
		if err != nil || string(r.Body) != want.body || e.PossResend != want.possResend {
			t.Fatalf("next is %+v, %+v, %v; want %+v", e, r, err, want)
		}
		e.Seq, want.seq = m.numbers.NextOut, m.numbers.NextOut
		m.session.Send(e)
		m.waiting, m.sent, m.numbers.NextOut = m.waiting[1:], append(m.sent, want), e.Seq+1
	}
	m.session.Send(Entry{Seq: m.numbers.NextOut}) // a heartbeat
	m.numbers.NextOut++
}

func (m *model) resend(t *rapid.T) {
	first := rapid.IntRange(1, m.numbers.NextOut).Draw(t, "first")
	last := first + some(t) - 2
	var got []item
	must(t, m.session.EachSent(first, last, func(e Entry, r *Report) error {
		got = append(got, item{string(r.Body), e.Seq, e.PossResend})
		return nil
	}))
	if want := slices.DeleteFunc(slices.Clone(m.sent), func(i item) bool { return i.seq < first || i.seq > last }); !slices.Equal(got, want) {
		t.Fatalf("resent %v, want %v", got, want)
	}
}

func (m *model) reset(t *rapid.T) {
	delivered := rapid.IntRange(0, m.numbers.NextOut-1).Draw(t, "delivered")
	m.session.Deliver(delivered)
	m.session.Reset(time.Time{})
	again := slices.DeleteFunc(m.sent, func(i item) bool { return i.seq <= delivered })
	for i := range again {
		again[i].possResend = true
	}
	m.waiting, m.sent, m.numbers = append(again, m.waiting...), nil, Numbers{NextIn: 1, NextOut: 1}
}

func (m *model) renumber(t *rapid.T) {
	nextIn, nextOut, again := rapid.IntRange(0, 9).Draw(t, "in"), max(m.numbers.NextOut+2-some(t), 1), rapid.Bool().Draw(t, "again")
	m.session.Renumber(nextIn, nextOut, again, time.Time{})
	var lost []item
	for _, i := range m.sent {
		if i.seq >= nextOut && again {
			lost = append(lost, item{body: i.body, possResend: true})
		}
	}
	m.waiting, m.sent = append(lost, m.waiting...), slices.DeleteFunc(m.sent, func(i item) bool { return i.seq >= nextOut })
	m.numbers = Numbers{NextIn: cmp.Or(nextIn, m.numbers.NextIn), NextOut: nextOut}
}

func TestSessionAgreesWithAModelAcrossSnapshotsAndRestarts(t *testing.T) {
	root := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		dir, err := os.MkdirTemp(root, "")
		must(t, err)
		m := &model{dir: journal.Directory(dir), day: 20000, numbers: Numbers{NextIn: 1, NextOut: 1}}
		m.open(t)
		defer func() { must(t, m.ledger.Close()) }()
		t.Repeat(map[string]func(*rapid.T){
			"commit": m.commit, "send": m.send, "send more": m.send, "resend": m.resend, "reset": m.reset, "renumber": m.renumber,
			"snapshot": func(*rapid.T) {
				m.day++
				m.ledger.Checkpoint(m.day, func() func(func(*Outcome)) { return func(func(*Outcome)) {} })
			},
			"shelve":  func(*rapid.T) { m.ledger.shelve() },
			"restart": func(t *rapid.T) { must(t, m.ledger.Close()); m.open(t) },
			"": func(t *rapid.T) {
				if got := m.session.Status(); got.Numbers != m.numbers || got.Waiting != len(m.waiting) {
					t.Fatalf("the session is at %+v; want %+v with %d waiting", got, m.numbers, len(m.waiting))
				}
			},
		})
	})
}
