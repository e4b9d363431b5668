package session

import "sync"

// maxOutboxBytes bounds what waits for the door. Past it, the library waits too.
const maxOutboxBytes = 1 << 20

// outbox gathers a connection's outbound messages into batches.
type outbox struct {
	mu       sync.Mutex
	changed  sync.Cond
	messages [][]byte
	bytes    int
	closed   bool
}

// put keeps the message.
func (o *outbox) put(message []byte) {
	o.mu.Lock()
	defer o.mu.Unlock()
	for o.bytes > maxOutboxBytes && !o.closed {
		o.changed.Wait()
	}
	if !o.closed {
		o.messages, o.bytes = append(o.messages, message), o.bytes+len(message)
		o.changed.Broadcast()
	}
}

// take waits for messages, and returns none once it is closed and empty. It reuses the slice that it is given.
func (o *outbox) take(spare [][]byte) (messages [][]byte) {
	clear(spare)
	o.mu.Lock()
	defer o.mu.Unlock()
	for len(o.messages) == 0 && !o.closed {
		o.changed.Wait()
	}
	messages, o.messages, o.bytes = o.messages, spare[:0], 0
	o.changed.Broadcast()
	return messages
}

func (o *outbox) close() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.closed = true
	o.changed.Broadcast()
}
