package feed

import (
	"bytes"
	"container/heap"
	"fmt"

	"github.com/fixcall/fixcall/internal/tools/monitor/book"
	"github.com/fixcall/fixcall/internal/wire"
)

// maxHeldBytes bounds the messages that wait behind a gap. Past it, a session
// leaves more to be sent again, and a log gives the gap up.
const maxHeldBytes = 16 << 20

// numbered is a message, less its bytes if the book has no use for them.
type numbered struct {
	Item
	seq int
	// through is the last number that the message accounts for: its own, unless it is a gap fill.
	through int
}

func number(m *wire.Message, raw []byte, seq, line int) numbered {
	n := numbered{Item: Item{Line: line}, seq: seq, through: seq}
	if book.Reads(m.Type()) {
		n.Raw = bytes.Clone(raw)
	}
	if next, ok := m.Number(wire.NewSeqNo); ok && m.Type() == wire.SequenceReset {
		n.through = max(seq, next-1)
	}
	return n
}

func (n numbered) size() int {
	const overheadBytes = 100
	return overheadBytes + len(n.Raw)
}

// sequence puts one direction of a session in order.
type sequence struct {
	// last is the number up to which everything is accounted for.
	last      int
	held      waiting
	heldBytes int
	// ready is what has come in order and not been taken.
	ready []Item
}

func (s *sequence) full() bool { return s.heldBytes > maxHeldBytes }

// add lets through a message with an old number too, since the book knows a
// replay by its content, and this one may be from a gap that was given up.
func (s *sequence) add(n numbered) {
	if n.seq <= s.last+1 {
		s.release(n)
		s.skipTo(n.through)
		return
	}
	heap.Push(&s.held, n)
	s.heldBytes += n.size()
}

func (s *sequence) release(n numbered) {
	if n.Raw != nil {
		s.ready = append(s.ready, n.Item)
	}
}

// skipTo accounts for everything up to a number, and releases what that frees.
func (s *sequence) skipTo(through int) {
	s.last = max(s.last, through)
	for s.held.Len() > 0 && s.firstHeld().seq <= s.last+1 {
		n := heap.Pop(&s.held).(numbered)
		s.last, s.heldBytes = max(s.last, n.through), s.heldBytes-n.size()
		s.release(n)
	}
}

// firstHeld is the message after the first gap. There must be one.
func (s *sequence) firstHeld() numbered { return s.held[0] }

// giveUpAll passes over every gap.
func (s *sequence) giveUpAll(why string) {
	for len(s.held) > 0 {
		s.giveUp(s.firstHeld().seq, s.firstHeld().Line, why)
	}
}

// giveUp passes over the numbers before next, with an alert that ends with the reason.
func (s *sequence) giveUp(next, line int, why string) {
	what := fmt.Sprintf("messages %d to %d are", s.last+1, next-1)
	if s.last+2 == next {
		what = fmt.Sprintf("message %d is", next-1)
	}
	s.ready = append(s.ready, Item{Alert: book.Alertf(book.Gap, "%s missing: %s", what, why), Line: line})
	s.skipTo(next - 1)
}

func (s *sequence) raise(alert *book.Alert) { s.ready = append(s.ready, Item{Alert: alert}) }

func (s *sequence) take() []Item {
	ready := s.ready
	s.ready = nil
	return ready
}

// waiting is a heap of messages, the lowest number first.
type waiting []numbered

func (w waiting) Len() int           { return len(w) }
func (w waiting) Less(i, j int) bool { return w[i].seq < w[j].seq }
func (w waiting) Swap(i, j int)      { w[i], w[j] = w[j], w[i] }
func (w *waiting) Push(n any)        { *w = append(*w, n.(numbered)) }

func (w *waiting) Pop() any {
	n := (*w)[len(*w)-1]
	*w = (*w)[:len(*w)-1]
	return n
}
