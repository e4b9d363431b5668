package fixclient

import (
	"container/heap"
	"fmt"

	"github.com/fixcall/fixcall/internal/wire"
)

// maxHeldBytes bounds the messages that wait behind a gap. Past it, a session
// leaves more to be sent again, and a log gives the gap up.
const maxHeldBytes = 16 << 20

// Trouble is something amiss with a session itself.
type Trouble uint8

// The troubles.
const (
	Gap       Trouble = iota + 1 // messages are given up as lost
	Restarted                    // the other side's numbers went back
	Garbled                      // a message could not be read
	Rejected                     // the other side sent a Reject; the text is its reason
)

// Item is a message, or else a trouble and its text.
type Item struct {
	Raw     []byte
	Trouble Trouble
	Text    string
	// Line is where it stands in a log.
	Line int
}

type numbered struct {
	Item
	// through is the last number that the message accounts for: its own, unless it is a gap fill.
	seq, through int
}

func (n numbered) size() int {
	const overheadBytes = 100
	return overheadBytes + len(n.Raw)
}

// Sequence puts one direction of a session in order.
type Sequence struct {
	// Last is the number up to which everything is accounted for.
	Last      int
	held      waiting
	heldBytes int
	// ready is what has come in order and not been taken.
	ready []Item
}

// Full reports whether too much waits behind a gap.
func (s *Sequence) Full() bool { return s.heldBytes > maxHeldBytes }

// Gapped reports whether anything does.
func (s *Sequence) Gapped() bool { return len(s.held) > 0 }

// Add accounts for a message. Its item is passed on in its turn, unless that has
// no bytes. One with an old number is let through too, since it may be from a gap
// that was given up: the reader must know a replay by its content.
func (s *Sequence) Add(m *wire.Message, item Item) {
	seq, _ := m.Number(wire.MsgSeqNum)
	n := numbered{Item: item, seq: seq, through: seq}
	if next, ok := m.Number(wire.NewSeqNo); ok && m.Type() == wire.SequenceReset {
		n.through = max(seq, next-1)
	}
	if n.seq <= s.Last+1 {
		s.release(n)
		s.skipTo(n.through)
		return
	}
	heap.Push(&s.held, n)
	s.heldBytes += n.size()
}

func (s *Sequence) release(n numbered) {
	if n.Raw != nil {
		s.ready = append(s.ready, n.Item)
	}
}

// skipTo accounts for everything up to a number, and releases what that frees.
func (s *Sequence) skipTo(through int) {
	s.Last = max(s.Last, through)
	for s.held.Len() > 0 && s.firstHeld().seq <= s.Last+1 {
		n := heap.Pop(&s.held).(numbered)
		s.Last, s.heldBytes = max(s.Last, n.through), s.heldBytes-n.size()
		s.release(n)
	}
}

// firstHeld is the message after the first gap. There must be one.
func (s *Sequence) firstHeld() numbered { return s.held[0] }

// GiveUpAll passes over every gap.
func (s *Sequence) GiveUpAll(why string) {
	for len(s.held) > 0 {
		s.GiveUp(s.firstHeld().seq, s.firstHeld().Line, why)
	}
}

// GiveUp passes over the numbers before next, with a trouble whose text ends with the reason.
func (s *Sequence) GiveUp(next, line int, why string) {
	what := fmt.Sprintf("messages %d to %d are", s.Last+1, next-1)
	if s.Last+2 == next {
		what = fmt.Sprintf("message %d is", next-1)
	}
	s.ready = append(s.ready, Item{Trouble: Gap, Text: fmt.Sprintf("%s missing: %s", what, why), Line: line})
	s.skipTo(next - 1)
}

func (s *Sequence) raise(trouble Trouble, format string, args ...any) {
	s.ready = append(s.ready, Item{Trouble: trouble, Text: fmt.Sprintf(format, args...)})
}

// Take returns what has come in order since the last call.
func (s *Sequence) Take() []Item {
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
