package jetstream

import (
	"encoding/binary"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/fixcall/fixcall/internal/store/journal"
)

// piece is one message of the stream: a stretch of a block or, with no data, a
// fence, which voids the unfinished block before it.
type piece struct {
	// The stream gives these two.
	seq    uint64
	stored time.Time

	pieceHeader
	data []byte
}

// pieceHeader begins each message, little-endian.
type pieceHeader struct {
	Format uint8
	// Importing marks all that an import writes but its last fence.
	Importing bool
	// Writer is drawn at random by each [Store], which thus knows its own messages.
	Writer uint64
	// Block is where the journal's whole blocks ended before this message. It never falls along the stream.
	Block journal.Position
	// Size is the whole block's, and Offset is the data's within it.
	Size, Offset uint32
}

const (
	pieceFormat = 1
	// pieceBytes is the size of each piece of a block but the last. It is part of the format.
	pieceBytes = 256 << 10
	// messageBytes leaves room for a piece's header and NATS's own.
	messageBytes = pieceBytes + 1<<10
)

func (p *piece) isFence() bool { return p.Size == 0 }

// completes reports whether the piece is the last of its block.
func (p *piece) completes() bool { return !p.isFence() && int(p.Offset)+len(p.data) == int(p.Size) }

// encode returns the message, and points the piece's data into it.
func (p *piece) encode() []byte {
	headerBytes := binary.Size(&p.pieceHeader)
	message, _ := binary.Append(make([]byte, 0, headerBytes+len(p.data)), binary.LittleEndian, &p.pieceHeader) // its size is fixed
	message = append(message, p.data...)
	p.data = message[headerBytes:]
	return message
}

func decodePiece(m *jetstream.RawStreamMsg) (*piece, error) {
	p := &piece{seq: m.Sequence, stored: m.Time}
	headerBytes, err := binary.Decode(m.Data, binary.LittleEndian, &p.pieceHeader)
	p.data = m.Data[headerBytes:]
	switch {
	case err == nil && p.Format > pieceFormat:
		return nil, fmt.Errorf("message %d is not fixcall's, or was %w", p.seq, journal.ErrNewerFormat)
	case err != nil || p.Format == 0 || p.Offset%pieceBytes != 0 || int64(len(p.data)) != min(int64(p.Size)-int64(p.Offset), pieceBytes):
		return nil, fmt.Errorf("message %d is no part of a journal", p.seq)
	}
	return p, nil
}
