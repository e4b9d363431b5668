package feed

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/fixcall/fixcall/internal/files/logscan"
	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
	"github.com/fixcall/fixcall/internal/wire"
)

// ErrNoMessages says that a file is not a FIX log.
var ErrNoMessages = errors.New("found no FIX message")

// resendWait is how long, by a log's own times, a gap may wait for its resend.
const resendWait = 30 * time.Second

// LogOptions says what to overlook in a log.
type LogOptions struct {
	// IgnoreFraming counts a report with a wrong BodyLength or CheckSum, as in a log that has been edited.
	IgnoreFraming bool
	// IgnoreSequence looks for no gaps, as in a log that leaves out heartbeats.
	IgnoreSequence bool
}

// direction is one way of one session in a log.
type direction struct{ sender, target string }

type logged struct {
	direction
	fixclient.Sequence
	// hasReports tells a drop copy from the log's other directions, whose gaps do not matter.
	hasReports bool
	gapAt      time.Time
}

type logReader struct {
	LogOptions
	visit      func(Item) error
	message    wire.Message
	directions map[direction]*logged
	inOrder    []*logged
}

// ReadLog visits a log's reports, each session's in the order of their numbers.
// A line that cannot be read is an alert.
func ReadLog(r io.Reader, options LogOptions, visit func(Item) error) error {
	in, err := textfile.Decode(r)
	if err != nil {
		return err
	}
	l := &logReader{LogOptions: options, visit: visit, directions: map[direction]*logged{}}
	messages, err := logscan.Scan(in, l.take)
	if err == nil && messages == 0 {
		return ErrNoMessages
	}
	for _, d := range l.inOrder {
		d.closeGaps()
		if failed := l.deliver(d); err == nil {
			err = failed
		}
	}
	return err
}

func (l *logReader) take(found logscan.Message) error {
	m := &l.message
	_ = m.Parse(found.Raw) // the book tells of a fault in a message that matters
	// A Logon with its password masked has a wrong CheckSum, and is no cause for alarm.
	if found.Fault != nil && (!found.Whole || m.Type() == "" || book.Reads(m.Type()) && !l.IgnoreFraming) {
		alert := book.Alertf(book.BadMessage, "a message is not counted: %v", found.Fault)
		if found.Whole && m.Type() != "" {
			alert.Text += "; if the log was edited or re-encoded, --ignore-framing counts it"
		}
		return l.visit(Item{Alert: alert, Line: found.Line})
	}
	seq, _ := m.Number(wire.MsgSeqNum)
	item := fixclient.Item{Line: found.Line}
	if book.Reads(m.Type()) {
		item.Raw = bytes.Clone(found.Raw)
	}
	if seq == 0 || l.IgnoreSequence {
		if item.Raw == nil {
			return nil
		}
		return l.visit(ItemOf(item))
	}
	way := direction{m.Text(wire.SenderCompID), m.Text(wire.TargetCompID)}
	d := l.directions[way]
	if d == nil {
		d = &logged{direction: way, Sequence: fixclient.Sequence{Last: seq - 1}}
		l.directions[way], l.inOrder = d, append(l.inOrder, d)
	}
	d.follow(m, seq, item)
	return l.deliver(d)
}

func (d *logged) follow(m *wire.Message, seq int, item fixclient.Item) {
	d.hasReports = d.hasReports || item.Raw != nil
	sent, _ := wire.ParseTime(m.Get(wire.SendingTime))
	switch next, _ := m.Number(wire.NewSeqNo); {
	case m.Type() == wire.Logon && (seq <= d.Last || m.Flag(wire.ResetSeqNumFlag)):
		d.closeGaps()
		d.Last = seq - 1
	case m.Type() == wire.SequenceReset && !m.Flag(wire.GapFillFlag):
		if next > d.Last+1 {
			d.GiveUp(next, item.Line, d.describe()+" moved past with a SequenceReset")
		}
		return
	case !d.Gapped() || m.Flag(wire.PossDupFlag):
		d.gapAt = sent
	case d.Full() || sent.Sub(d.gapAt) > resendWait:
		d.closeGaps()
		d.gapAt = sent
	}
	d.Add(m, item)
}

func (d *logged) closeGaps() {
	d.GiveUpAll("the log has no resend from " + d.describe() + "; if it leaves out heartbeats, give --ignore-sequence")
}

func (d direction) describe() string {
	return fmt.Sprintf("%s to %s", textfile.Printable(d.sender), textfile.Printable(d.target))
}

func (l *logReader) deliver(d *logged) error {
	for _, item := range d.Take() {
		if !d.hasReports {
			break
		}
		if err := l.visit(ItemOf(item)); err != nil {
			return err
		}
	}
	return nil
}
