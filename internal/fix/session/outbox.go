package session

import (
	"runtime"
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
	data     []byte
	messages []posted
	closed   bool

	taken []byte // only the taker uses it
}

// posted is a message's length, and where the journal ended as it was put.
type posted struct {
	bytes  int
	behind journal.Position
}

func newOutbox(journal recorder) *outbox {
	o := &outbox{journal: journal}
	o.changed.L = &o.mu
	return o
}

// put copies the messages.
func (o *outbox) put(messages ...[]byte) {
	o.mu.Lock()
	defer o.mu.Unlock()
	for len(o.data) > maxOutboxBytes && !o.closed {
		o.changed.Wait()
	}
	if o.closed {
		return
	}
	end := o.journal.End()
	for _, message := range messages {
		o.data, o.messages = append(o.data, message...), append(o.messages, posted{len(message), end})
	}
	o.changed.Broadcast()
}

// take waits for messages that may leave, and returns none once it is closed and empty. If the journal
// has failed, it drops those that it has. It reuses the slice that it is given, and the last messages' memory.
func (o *outbox) take(spare [][]byte) ([][]byte, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	for len(o.messages) == 0 {
		if o.closed {
			return nil, nil
		}
		o.changed.Wait()
	}
	first, busy := o.messages[0].behind, len(o.messages) >= longQueue
	if o.mu.Unlock(); busy {
		runtime.Gosched() // so that the round's other sessions are in time to share the sync
	}
	durable, err := o.journal.SyncThrough(first)
	o.mu.Lock()
	defer o.changed.Broadcast()
	if err != nil {
		o.data, o.messages = nil, nil
		return nil, err
	}
	spare, o.taken = spare[:0], slices.Grow(o.taken[:0], len(o.data))
	for _, m := range o.messages {
		if m.behind > durable {
			break
		}
		start := len(o.taken)
		o.taken = append(o.taken, o.data[start:][:m.bytes]...)
		spare = append(spare, o.taken[start:])
	}
	o.data, o.messages = slices.Delete(o.data, 0, len(o.taken)), slices.Delete(o.messages, 0, len(spare))
	return spare, nil
}

func (o *outbox) close() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.closed = true
	o.changed.Broadcast()
}
