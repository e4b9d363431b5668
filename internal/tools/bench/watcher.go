package bench

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
)

// watcher is a drop copy or a market data subscriber, which reads and discards.
type watcher struct {
	*connection
	done     chan struct{}
	messages int64
	err      error

	writing sync.Mutex
	leaving bool
}

// watch starts the watchers. If it fails, it returns those that it had started.
func watch(o *Options) (watchers []*watcher, err error) {
	for i, name := range slices.Concat(o.DropCopies, o.Subscribers) {
		c, err := o.logOn(name)
		if err == nil && i >= len(o.DropCopies) {
			err = c.subscribe(o.Instrument.Symbol)
		}
		if err != nil {
			return watchers, err
		}
		w := &watcher{connection: c, done: make(chan struct{})}
		watchers = append(watchers, w)
		go w.read()
	}
	return watchers, nil
}

// subscribe asks for ten levels a side, the trades, the theoretical price and the imbalance.
func (c *connection) subscribe(symbol string) error {
	const subscribe, depth, incremental, entryTypes = 1, 10, 1, "0124A"
	b := c.Begin(wire.MarketDataRequest, time.Now()).Text(wire.MDReqID, "bench").Int(wire.SubscriptionRequestType, subscribe).
		Int(wire.MarketDepth, depth).Int(wire.MDUpdateType, incremental).Int(wire.NoMDEntryTypes, int64(len(entryTypes)))
	for _, entryType := range entryTypes {
		b = b.Text(wire.MDEntryType, string(entryType))
	}
	c.End(b.Int(wire.NoRelatedSym, 1).Text(wire.Symbol, symbol))
	return c.Flush()
}

func (w *watcher) read() {
	defer close(w.done)
	for over := false; !over && w.err == nil; w.messages++ {
		raw, err := w.Buffered()
		if errors.Is(err, wire.ErrIncomplete) {
			raw, err = w.Next()
		}
		w.writing.Lock()
		switch over = w.leaving && (err != nil || typeOf(raw) == wire.Logout); {
		case over || errors.Is(err, os.ErrDeadlineExceeded):
			err = nil
		case err == nil:
			err = errors.Join(w.attend(raw), w.Flush())
		}
		w.writing.Unlock()
		if err != nil {
			w.err = fmt.Errorf("%s: %w", w.Sender, err)
		}
	}
}

// stop logs out, and returns how many messages were read.
func (w *watcher) stop() int64 {
	w.writing.Lock()
	w.leaving = true
	_ = w.Send(wire.Logout, nil) // if the connection has ended, the reader has said why
	w.writing.Unlock()
	<-w.done
	_ = w.Close() // nothing is owed to it
	return w.messages
}
