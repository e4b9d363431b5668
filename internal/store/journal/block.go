package journal

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"

	"github.com/fixcall/fixcall/spec"
)

// Position is a byte's offset from the start of the journal, across all of its files.
type Position uint64

// Version is the newest format that this program reads, and the one it writes. It rises whenever
// a record or an event is added or grows, so that an older release knows why it cannot read one.
const Version = 2

// The layout of a block's header and a record's, as docs/journal.md gives it.
const (
	magic = "FXCJ"

	versionAt  = 4
	sizeAt     = 8
	dayAt      = 12
	positionAt = 16
	checksumAt = 24

	blockHeaderBytes  = 28
	recordHeaderBytes = 8
)

var (
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
	order      = binary.LittleEndian
)

// ErrNewerFormat says that the data was written by a later release.
var ErrNewerFormat = errors.New("written in a newer format")

// Block is the unit of writing: a header and whole records. A block is
// recovered entirely or not at all, and is written only when the one before it
// is durable.
type Block []byte

// Position is where the block begins. For a snapshot, it is where replay continues.
func (b Block) Position() Position { return Position(order.Uint64(b[positionAt:])) }

// End is where the next block begins.
func (b Block) End() Position { return b.Position() + Position(len(b)) }

// Day is the market date if the block is a cut or a snapshot, and otherwise zero.
func (b Block) Day() spec.Date { return spec.Date(order.Uint32(b[dayAt:])) }

// Empty reports whether the block has no record.
func (b Block) Empty() bool { return len(b) == blockHeaderBytes }

// Records visits each record of a block that has been checked, with its position.
func (b Block) Records(visit func(at Position, record []byte) error) error {
	for offset := blockHeaderBytes; offset < len(b); {
		end := offset + recordHeaderBytes + int(order.Uint32(b[offset:]))
		if err := visit(b.Position()+Position(offset), b[offset+recordHeaderBytes:end]); err != nil {
			return offsetError{offset, err}
		}
		offset = end
	}
	return nil
}

// offsetError places an error within a block.
type offsetError struct {
	offset int
	error
}

func (e offsetError) Unwrap() error { return e.error }

// beginBlock starts a block in a buffer.
func beginBlock(buffer []byte, at Position, day spec.Date) Block {
	b := order.AppendUint32(append(buffer[:0], magic...), Version)
	b = order.AppendUint32(order.AppendUint32(b, 0), uint32(day))
	return order.AppendUint32(order.AppendUint64(b, uint64(at)), 0)
}

// sealed completes the header once the records are in.
func (b Block) sealed() Block { return b.sealedAt(int64(len(b))) }

// sealedAt completes the header of a block of some size, whose records may be elsewhere.
func (b Block) sealedAt(size int64) Block {
	order.PutUint32(b[sizeAt:], uint32(size))
	order.PutUint32(b[checksumAt:], crc32.Checksum(b[:checksumAt], castagnoli))
	return b
}

// checkHeader returns the size that a sound header gives its block.
func checkHeader(data []byte, at Position) (int64, error) {
	switch {
	case len(data) < blockHeaderBytes:
		return 0, errors.New("a block's header is cut short")
	case string(data[:versionAt]) != magic:
		return 0, errors.New("no block begins here")
	case order.Uint32(data[versionAt:]) > Version:
		return 0, fmt.Errorf("%w, version %d; this release reads up to version %d", ErrNewerFormat, order.Uint32(data[versionAt:]), Version)
	case order.Uint32(data[checksumAt:]) != crc32.Checksum(data[:checksumAt], castagnoli):
		return 0, errors.New("a block's header fails its checksum")
	case Block(data).Position() != at:
		return 0, fmt.Errorf("the block belongs at position %d, not %d", Block(data).Position(), at)
	case order.Uint32(data[sizeAt:]) < blockHeaderBytes:
		return 0, errors.New("a block is smaller than its header")
	}
	return int64(order.Uint32(data[sizeAt:])), nil
}

// CheckBlock returns the block at the start of data, if it is sound and belongs at the position.
func CheckBlock(data []byte, at Position) (Block, error) {
	size, err := checkHeader(data, at)
	if err != nil {
		return nil, err
	}
	if size > int64(len(data)) {
		return nil, fmt.Errorf("a block of %d bytes is cut short at %d", size, len(data))
	}
	for offset := blockHeaderBytes; offset < int(size); {
		record, err := checkRecord(data[offset:size])
		if err != nil {
			return nil, offsetError{offset, err}
		}
		offset += recordHeaderBytes + len(record)
	}
	return data[:size:size], nil
}

func checkRecord(data []byte) ([]byte, error) {
	if len(data) < recordHeaderBytes {
		return nil, errors.New("a record's header is cut short")
	}
	size := int64(order.Uint32(data))
	if size == 0 || size > int64(len(data)-recordHeaderBytes) {
		return nil, fmt.Errorf("a record cannot be %d bytes long here", size)
	}
	record := data[recordHeaderBytes:][:size]
	if crc32.Checksum(record, castagnoli) != order.Uint32(data[4:]) {
		return nil, errors.New("a record fails its checksum")
	}
	return record, nil
}

// Batch is records that are appended together or not at all.
type Batch []byte

// Add frames the record that write appends, which must not be empty, and returns its offset within
// the batch. A long one may go on in the rest, which must then be appended right after the batch.
func (b *Batch) Add(write func([]byte) []byte, rest ...Batch) Position {
	start := len(*b)
	*b = write(append(*b, make([]byte, recordHeaderBytes)...))
	record := (*b)[start+recordHeaderBytes:]
	size, sum := len(record), crc32.Checksum(record, castagnoli)
	for _, more := range rest {
		size, sum = size+len(more), crc32.Update(sum, castagnoli, more)
	}
	order.PutUint32((*b)[start:], uint32(size))
	order.PutUint32((*b)[start+4:], sum)
	return Position(start)
}
