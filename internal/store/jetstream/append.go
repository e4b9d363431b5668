package jetstream

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/fixcall/fixcall/internal/store/journal"
)

var errOvertaken = fmt.Errorf("%w: its message has the sequence that this one needed", ErrDeposed)

// Write implements [journal.Store]. A block is durable once the stream has acknowledged its last piece.
func (s *Store) Write(b journal.Block) error {
	header, subject := pieceHeader{Block: b.Position(), Size: uint32(len(b))}, s.pieceSubject()
	if b.Day() != 0 {
		subject = s.cutSubject()
	}
	for data := range slices.Chunk(b, pieceBytes) {
		if err := s.append(s.term, subject, &piece{pieceHeader: header, data: data}); err != nil {
			return err
		}
		header.Offset, subject = header.Offset+pieceBytes, s.pieceSubject()
	}
	return nil
}

// fence makes the store the writer after a message, at which the journal's whole blocks reach end.
func (s *Store) fence(ctx context.Context, after uint64, end journal.Position) error {
	s.seq.Store(after)
	return s.append(ctx, s.pieceSubject(), &piece{pieceHeader: pieceHeader{Block: end}})
}

// append puts a piece directly after the last. It may publish it many times, but
// each copy expects the same sequence, so that at most one is ever stored.
func (s *Store) append(ctx context.Context, subject string, p *piece) error {
	p.seq, p.Format, p.Writer, p.Importing = s.seq.Load()+1, pieceFormat, s.writer, s.importing
	message := p.encode()
	err := s.retry(ctx, "appending", func(bounded context.Context) error {
		ack, err := s.appends.Publish(bounded, subject, message,
			jetstream.WithExpectLastSequence(p.seq-1), jetstream.WithExpectStream(s.Name), jetstream.WithRetryAttempts(0))
		if err == nil && ack.Sequence != p.seq {
			return final{fmt.Errorf("message %d was stored as %d", p.seq, ack.Sequence)}
		}
		if wrongSequence(err) {
			err = s.settle(bounded, p.seq, err)
		}
		if errors.Is(err, context.DeadlineExceeded) {
			err = fmt.Errorf("%w (a NATS server whose disk has been full takes nothing until it is restarted)", err)
		}
		s.stalled.Store(err != nil)
		return err
	})
	if err == nil {
		s.cache.add(p)
		s.seq.Store(p.seq)
		s.mark.raise(p)
	}
	return err
}

func wrongSequence(err error) bool {
	refusal, ok := errors.AsType[*jetstream.APIError](err)
	return ok && (refusal.ErrorCode == jetstream.JSErrCodeStreamWrongLastSequence || refusal.ErrorCode == jetstream.JSErrCodeStreamWrongLastSequenceConstant)
}

// settle finds out who has a sequence that was refused. It may be this store,
// whose earlier copy was stored and whose acknowledgment was lost.
func (s *Store) settle(ctx context.Context, seq uint64, refusal error) error {
	switch pieces, err := s.fetch(ctx, seq, 1); {
	case err != nil:
		return err
	case len(pieces) > 0 && pieces[0].seq == seq && pieces[0].Writer == s.writer:
		return nil
	case len(pieces) > 0:
		return final{errOvertaken}
	}
	if state, err := s.stateOnce(ctx); err == nil && state.LastSeq < seq-1 {
		return final{fmt.Errorf("the stream has lost messages that it had acknowledged: it ends at %d, and had reached %d; %s", state.LastSeq, seq-1, restoreAdvice)}
	}
	return refusal // whoever has it, it is not committed yet
}
