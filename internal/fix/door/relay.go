package door

import (
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/fix/session"
	"github.com/fixcall/fixcall/internal/wire"
)

// Direction is which way a message went.
type Direction string

// The directions.
const (
	In  Direction = "in"
	Out Direction = "out"
)

// Relay carries messages between a counterparty and its session.
type Relay struct {
	// MessageBytes bounds an inbound message. A larger one ends the connection.
	MessageBytes int
	// StallTimeout is how long a counterparty may take nothing before it is dropped.
	StallTimeout time.Duration

	// Tap sees each message, and must neither keep it nor block.
	Tap   func(way Direction, compID string, message []byte)
	Noted func(Incident)
	Log   zerolog.Logger
}

func (r *Relay) tooLarge() string {
	return fmt.Sprintf("a message is larger than the limit of %d bytes", r.MessageBytes)
}

// relaying is one run of a [Relay].
type relaying struct {
	*Relay
	peer   *Peer
	compID string
	link   *session.Link
	batch  []byte
}

// Run relays until the session ends, and closes the link.
func (r *Relay) Run(peer *Peer, compID string, link *session.Link) {
	c := &relaying{Relay: r, peer: peer, compID: compID, link: link}
	readEnded := make(chan error)
	go func() { readEnded <- c.inbound() }()
	c.outbound()
	link.AwaitLogout()
	_ = peer.conn.SetReadDeadline(time.Now())
	err := <-readEnded
	link.Close(func() bool {
		// A reset is told to only one read, and the next sees a plain end.
		return (errors.Is(err, io.EOF) || errors.Is(err, os.ErrDeadlineExceeded)) && peer.close(session.LogoutGrace)
	})
}

func (c *relaying) inbound() error {
	defer c.link.HangUp()
	log := c.Log.Sample(&zerolog.BurstSampler{Burst: 5, Period: time.Minute})
	for {
		raw, err := c.peer.scanner.Buffered()
		if errors.Is(err, wire.ErrIncomplete) {
			c.link.Flush()
			raw, err = c.peer.scanner.Next()
		}
		switch {
		case err == nil:
			c.Tap(In, c.compID, raw)
			c.link.Receive(raw)
		case wire.Garbled(err):
			c.Noted(Garbled)
			log.Warn().Str("session", c.compID).Err(err).Msg("ignored a message")
		case errors.Is(err, wire.ErrTooLarge):
			c.Noted(TooLarge)
			c.link.Flush()
			c.link.Evict(c.tooLarge())
			_, err = io.Copy(io.Discard, c.peer)
			return err
		default:
			return err
		}
	}
}

// outbound writes what the session sends, a batch to a sync, until it ends. After
// a failure it only discards, so that the library is never left blocked.
func (c *relaying) outbound() {
	messages, err := c.link.Take(nil)
	for len(messages) > 0 && err == nil {
		if err = c.send(messages); err == nil {
			messages, err = c.link.Take(messages)
		}
	}
	if err != nil {
		c.abandon(err)
	}
}

func (c *relaying) send(messages [][]byte) error {
	c.batch = c.batch[:0]
	for _, raw := range messages {
		c.batch = append(c.batch, raw...)
	}
	c.link.Writing(messages)
	if err := c.peer.write(c.batch, c.StallTimeout); err != nil {
		return err
	}
	c.link.Written()
	for _, raw := range messages {
		c.Tap(Out, c.compID, raw)
	}
	return nil
}

func (c *relaying) abandon(cause error) {
	if errors.Is(cause, os.ErrDeadlineExceeded) {
		c.Noted(SlowClient)
		c.Log.Warn().Str("session", c.compID).Stringer("after", c.StallTimeout).Msg("dropped a client that had stopped reading; it can recover by resend")
	} else {
		c.Log.Info().Str("session", c.compID).Err(cause).Msg("a connection ended with messages unsent")
	}
	_ = c.peer.socket.Close() // nothing more will be written
	c.link.HangUp()
	for unsent, err := c.link.Take(nil); len(unsent) > 0 || err != nil; {
		unsent, err = c.link.Take(unsent)
	}
}
