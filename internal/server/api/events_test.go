package api

import (
	"bufio"
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/server/api/recent"
	"github.com/fixcall/fixcall/internal/server/sequencer"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/spec"
)

const patience = 30 * time.Second

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// failingDisk is a journal on files that can stop taking writes.
type failingDisk struct {
	journal.Store
	failed atomic.Bool
}

func (d *failingDisk) Write(b journal.Block) error {
	if d.failed.Load() {
		return errors.New("the disk has failed")
	}
	return d.Store.Write(b)
}

func TestStreamShowsNothingThatIsNotDurable(t *testing.T) {
	files, err := journal.OpenFiles(journal.Directory(t.TempDir()), zerolog.Nop())
	must(t, err)
	disk, a := &failingDisk{Store: files}, &API{Recent: new(recent.Log), Metrics: http.NotFoundHandler()}
	a.Sequencer, err = sequencer.Start(disk, sequencer.Options{
		Venue: venueOptions(), Frozen: monday, Observers: []sequencer.Observer{a.Recent}, Blotter: a.Recent.Report,
		Ledger: ledger.Options{SnapshotBytes: 1 << 20, Synced: func(time.Duration) {}},
	})
	must(t, err)
	defer func() { _ = a.Sequencer.Ledger().Close() }() // it repeats the disk's error
	web := httptest.NewServer(a.Handler())
	defer web.Close()

	must(t, a.Sequencer.Operate("", newOrder("kept", spec.Buy, "10", "4.80")))
	response, err := (&http.Client{Timeout: patience}).Get(web.URL + Prefix + "/events?topics=book,reports&symbol=" + symbol)
	must(t, err)
	defer func() { _ = response.Body.Close() }()
	disk.failed.Store(true)
	if a.Sequencer.Operate("", newOrder("lost", spec.Buy, "10", "4.77")) == nil {
		t.Fatal("an order became durable on a failed disk")
	}
	events, err := io.ReadAll(response.Body)
	must(t, err)
	for part, want := range map[string]bool{`"kept"`: true, `"4.80"`: true, "the disk has failed": true, `"lost"`: false, `"4.77"`: false} {
		if strings.Contains(string(events), part) != want {
			t.Errorf("the stream should have %s: %v\n%s", part, want, events)
		}
	}
}

func TestStopFreesAStreamWhoseClientIsNotReading(t *testing.T) {
	stopping, sent := make(chan struct{}), make(chan bool)
	web := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		out := openStream(w, r, stopping)
		defer out.close()
		sent <- out.send(make([]byte, 64<<20)) // more than the sockets hold
	}))
	defer web.Close()
	conn, err := net.Dial("tcp", web.Listener.Addr().String())
	must(t, err)
	defer func() { _ = conn.Close() }()
	_, err = io.WriteString(conn, "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n")
	must(t, err)
	_, err = bufio.NewReader(conn).ReadString('\n')
	must(t, err)

	close(stopping)
	beforeStall, cancel := context.WithTimeout(t.Context(), stallTimeout/2)
	defer cancel()
	select {
	case whole := <-sent:
		if whole {
			t.Error("the write was never blocked")
		}
	case <-beforeStall.Done():
		t.Error("the write outlasted the stop")
		<-sent
	}
}
