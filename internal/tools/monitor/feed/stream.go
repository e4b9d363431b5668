package feed

import (
	"bytes"
	"errors"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
)

const maxMessageBytes = 1 << 20

var messageStart = []byte("8=FIX")

// stream frames inbound bytes. Unlike [wire.Scanner] it gets past a BodyLength
// that is too large, since hanging up would only bring the same message again.
type stream struct {
	pending []byte
	// lost is set while looking for the start of a message.
	lost bool
	// since is when the bytes at the front began to wait for the rest of their message.
	since time.Time
}

// next returns a message, [wire.ErrIncomplete], or why it passed over some bytes.
// A message that has been incomplete for longer than patience is taken to have a false length.
func (s *stream) next(now time.Time, patience time.Duration) ([]byte, error) {
	if s.lost {
		at := bytes.Index(s.pending, messageStart)
		if at < 0 {
			s.pending = s.pending[max(len(s.pending)-len(messageStart), 0):]
			return nil, wire.ErrIncomplete
		}
		s.pending, s.lost = s.pending[at:], false
	}
	n, err := wire.Frame(s.pending, maxMessageBytes)
	if errors.Is(err, wire.ErrIncomplete) {
		if s.since.IsZero() || len(s.pending) == 0 {
			s.since = now
		}
		if now.Sub(s.since) <= patience || !bytes.Contains(s.pending[1:], messageStart) {
			return nil, err
		}
		err = wire.GarbledError("BodyLength is more than the message's length")
	}
	s.since = time.Time{}
	if err != nil {
		s.pending, s.lost = s.pending[1:], true
		return nil, err
	}
	raw := s.pending[:n]
	s.pending = s.pending[n:]
	return raw, nil
}
