package session

import (
	"slices"
	"sync"

	"github.com/fixcall/fixcall/internal/store/journal"
)

// maxOutboxBytes bounds what waits for the door. Past it, the library waits too.
const maxOutboxBytes = 1 << 20

// recorder is the journal, as an outbox sees it.
type recorder interface {
	End() journal.Position
	SyncThrough(journal.Position) (durable journal.Position, err error)
}

// outbox holds each outbound message until all that was journaled before it is
// durable. It does not wait for what was journaled after, which would often take a further sync.
type outbox struct {
	journal recorder

	mu       sync.Mutex
	changed  sync.Cond
	messages [][]byte
	// behind is where the journal ended as each message was put.
	behind []journal.Position
	bytes  int
	closed bool
}

func newOutbox(journal recorder) *outbox {
	o := &outbox{journal: journal}
	o.changed.L = &o.mu
	return o
}

// put keeps the messages, though not the slice of them.
func (o *outbox) put(messages ...[]byte) {
	o.mu.Lock()
	defer o.mu.Unlock()
	for o.bytes > maxOutboxBytes && !o.closed {
		o.changed.Wait()
	}
	if o.closed {
		return
	}
	end := o.journal.End()
	for _, message := range messages {
		o.messages, o.behind, o.bytes = append(o.messages, message), append(o.behind, end), o.bytes+len(message)
	}
	o.changed.Broadcast()
}

// take waits for messages that may leave, and returns none once it is closed and empty. If the
// journal has failed, it drops those that it has. It reuses the slice that it is given.
func (o *outbox) take(spare [][]byte) ([][]byte, error) {
	clear(spare)
	o.mu.Lock()
	defer o.mu.Unlock()
	for len(o.messages) == 0 {
		if o.closed {
			return nil, nil
		}
		o.changed.Wait()
	}
	first := o.behind[0]
	o.mu.Unlock()
	durable, err := o.journal.SyncThrough(first)
	o.mu.Lock()
	if err != nil {
		o.drop(len(o.messages))
		return nil, err
	}
	safe, _ := slices.BinarySearch(o.behind, durable+1)
	spare = append(spare[:0], o.messages[:safe]...)
	o.drop(safe)
	return spare, nil
}

func (o *outbox) drop(oldest int) {
	for _, message := range o.messages[:oldest] {
		o.bytes -= len(message)
	}
	o.messages, o.behind = slices.Delete(o.messages, 0, oldest), slices.Delete(o.behind, 0, oldest)
	o.changed.Broadcast()
}

func (o *outbox) close() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.closed = true
	o.changed.Broadcast()
}
