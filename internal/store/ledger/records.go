package ledger

import (
	"fmt"
	"time"

	"github.com/fixcall/fixcall/internal/store/codec"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/internal/wire"
)

// Record is one entry of the journal. docs/journal.md gives each kind's layout.
type Record interface {
	kind() kind
	code(c *codec.Coder)
}

// kind is a record's first byte. The values are stored, and are never reused.
type kind uint8

const (
	kindOutcome kind = iota + 1
	kindReport
	kindSent
	kindReceived
	kindDelivered
	kindReset
	kindSkipped
	kindPage
	kindSessionState
	kindRenumbered
	kindRestored
	kindHeld
	kindOverdue
	kindReleased
)

// blank makes an empty record of each kind.
var blank = [...]func() Record{
	kindOutcome: fresh[Outcome], kindReport: fresh[Report], kindSent: fresh[Sent], kindReceived: fresh[Received], kindDelivered: fresh[Delivered],
	kindReset: fresh[Reset], kindSkipped: fresh[Skipped], kindPage: fresh[Page], kindSessionState: fresh[sessionState], kindRenumbered: fresh[Renumbered],
	kindRestored: fresh[Restored], kindHeld: fresh[Held], kindOverdue: fresh[Overdue], kindReleased: fresh[Released],
}

func fresh[R any, P interface {
	*R
	Record
}]() Record {
	return P(new(R))
}

// Decode reads a record. The result shares its memory.
func Decode(data []byte) (Record, error) {
	if data[0] == 0 || int(data[0]) >= len(blank) {
		return nil, fmt.Errorf("a record of kind %d was %w", data[0], journal.ErrNewerFormat)
	}
	r := blank[data[0]]()
	c := codec.Reader(data[1:])
	r.code(&c)
	return r, c.Finish()
}

// encoder frames records. It exists to keep its coder off the heap's hot path.
type encoder struct{ coder codec.Coder }

func (e *encoder) add(batch *journal.Batch, r Record, rest ...journal.Batch) journal.Position {
	return batch.Add(func(dst []byte) []byte {
		e.coder = codec.Writer(append(dst, byte(r.kind())))
		r.code(&e.coder)
		dst, e.coder = e.coder.Data(), codec.Coder{}
		return dst
	}, rest...)
}

// Outcome is what came of one request, operator's action or timer. It holds the
// request's MsgSeqNum, so that a request is consumed exactly when it takes effect.
type Outcome struct {
	At time.Time `json:"at"`
	// Session and Seq are set if a FIX message was the cause.
	Session string `json:"session,omitempty"`
	Seq     int    `json:"seq,omitempty"`
	// Action is set if an operator was the cause.
	Action string `json:"action,omitempty"`
	// Events is opaque to the ledger.
	Events []byte `json:"-"`
}

func (*Outcome) kind() kind { return kindOutcome }

func (r *Outcome) code(c *codec.Coder) {
	r.codeCause(c)
	codec.Bytes(c, &r.Events)
}

func (r *Outcome) codeCause(c *codec.Coder) {
	codec.Time(c, &r.At)
	codec.String(c, &r.Session)
	codec.Int(c, &r.Seq)
	codec.String(c, &r.Action)
}

// Report is an application message that waits for a sequence number on each of its sessions.
type Report struct {
	To []string `json:"to"`
	// Copies get it as a drop copy of what Origin was sent.
	Copies []string  `json:"copies,omitempty"`
	Origin string    `json:"origin,omitempty"`
	Type   wire.Type `json:"type"`
	Body   wire.Body `json:"-"`
	// PossResend says that whoever wrote it may have sent it before.
	PossResend bool `json:"poss_resend,omitempty"`
	// About is set with Copies, since a drop copy's scope may be narrowed while the report waits.
	About About `json:"about,omitzero"`
}

// About is what decides whether a report is in a drop copy's scope.
type About struct {
	Firm    string `json:"firm,omitempty"`
	Account string `json:"account,omitempty"`
	Fill    bool   `json:"fill,omitempty"`
}

func (*Report) kind() kind { return kindReport }

func (r *Report) code(c *codec.Coder) {
	codec.List(c, &r.To, codec.String)
	codec.List(c, &r.Copies, codec.String)
	codec.String(c, &r.Origin)
	codec.String(c, &r.Type)
	codec.Bytes(c, &r.Body)
	codec.Bool(c, &r.PossResend)
	if len(r.Copies) > 0 {
		codec.String(c, &r.About.Firm)
		codec.String(c, &r.About.Account)
		codec.Bool(c, &r.About.Fill)
	}
}

// Sent gives an outbound sequence number to the session's oldest waiting report
// or, if Entry.Report is zero, to a session-level message.
type Sent struct {
	Session string `json:"session"`
	Entry
}

func (*Sent) kind() kind { return kindSent }

func (r *Sent) code(c *codec.Coder) {
	codec.String(c, &r.Session)
	codeEntry(c, &r.Entry)
}

// Mark is a session and a number.
type Mark struct {
	Session string `json:"session"`
	N       int    `json:"n"`
}

func (r *Mark) code(c *codec.Coder) {
	codec.String(c, &r.Session)
	codec.Int(c, &r.N)
}

// Received sets the next inbound sequence number, after a message that had no outcome.
type Received struct{ Mark }

func (*Received) kind() kind { return kindReceived }

// Delivered sets the outbound sequence number through which the client is taken to have everything.
type Delivered struct{ Mark }

func (*Delivered) kind() kind { return kindDelivered }

// Skipped drops the N oldest waiting reports, whose archive has been removed, or which were withdrawn or are no longer due.
type Skipped struct{ Mark }

func (*Skipped) kind() kind { return kindSkipped }

// Reset starts both sequences again, and makes the last N reports sent wait again.
type Reset struct {
	Mark
	At time.Time `json:"at"`
}

func (*Reset) kind() kind { return kindReset }

func (r *Reset) code(c *codec.Coder) {
	r.Mark.code(c)
	codec.Time(c, &r.At)
}

// Renumbered sets both sequences. The last N reports sent lose their numbers, which are to be used again.
type Renumbered struct {
	Reset
	NextIn  int `json:"next_in"`
	NextOut int `json:"next_out"`
	// Again says that those reports wait again, and are not dropped.
	Again bool `json:"again"`
}

func (*Renumbered) kind() kind { return kindRenumbered }

func (r *Renumbered) code(c *codec.Coder) {
	r.Reset.code(c)
	codec.Int(c, &r.NextIn)
	codec.Int(c, &r.NextOut)
	codec.Bool(c, &r.Again)
}

// Restored follows the [Reset] of a session whose later history has been lost. Each report before it may have been sent.
type Restored struct {
	Session string `json:"session"`
}

func (*Restored) kind() kind { return kindRestored }

func (r *Restored) code(c *codec.Coder) { codec.String(c, &r.Session) }

// Page is a run of a session's waiting or sent reports, moved out of memory.
type Page struct {
	Entries []Entry `json:"-"`
}

func (*Page) kind() kind { return kindPage }

func (r *Page) code(c *codec.Coder) { codec.List(c, &r.Entries, codeEntry) }

// sessionState is a session in a snapshot.
type sessionState struct {
	name string
	state
}

func (*sessionState) kind() kind { return kindSessionState }

func (r *sessionState) code(c *codec.Coder) {
	codec.String(c, &r.name)
	codec.Int(c, &r.NextIn)
	codec.Int(c, &r.NextOut)
	codec.Int(c, &r.Delivered)
	codec.Time(c, &r.Began)
	r.waiting.code(c)
	r.sent.code(c)
	codec.Uint(c, &r.restoredAt)
}
