// Package wire reads and writes FIX's tag=value encoding. It frames a byte
// stream, splits a message into fields, and checks them against a dictionary.
// No input makes it panic, or take time or memory out of proportion to its size.
package wire

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// SOH ends every field.
const SOH = '\x01'

// Version is the BeginString that the program speaks.
const Version = "FIX.4.4"

const (
	messageStart = "8=FIX"
	trailerBytes = len("10=000\x01")
	// maxPrefixBytes bounds BeginString and BodyLength together.
	maxPrefixBytes = 48
)

// GarbledError says why some bytes are not a FIX message.
type GarbledError string

func (e GarbledError) Error() string { return "garbled: " + string(e) }

// Errors of [Frame].
var (
	ErrIncomplete = errors.New("the message is incomplete")
	ErrTooLarge   = errors.New("the message is too large")
)

// Frame returns the length of the message at the start of data, once its
// BeginString, BodyLength, MsgType and CheckSum are in place and right.
// Otherwise it returns [ErrIncomplete], [ErrTooLarge] or a [GarbledError].
func Frame(data []byte, maxBytes int) (int, error) {
	bodyStart, bodyLength, err := prefix(data)
	if err != nil {
		return 0, err
	}
	if bodyLength > maxBytes-bodyStart-trailerBytes {
		return 0, ErrTooLarge
	}
	end := bodyStart + bodyLength
	if len(data) < end+trailerBytes {
		return 0, ErrIncomplete
	}
	stated, ok := Number(data[end+len("10=") : end+trailerBytes-1])
	switch sum := checksum(data[:end]); {
	case string(data[end-1:end+len("10=")]) != "\x0110=":
		return 0, GarbledError(fmt.Sprintf("BodyLength %d does not lead to the CheckSum", bodyLength))
	case !ok || data[end+trailerBytes-1] != SOH:
		return 0, GarbledError("CheckSum is not three digits")
	case stated != int(sum):
		return 0, GarbledError(fmt.Sprintf("CheckSum is %03d, but the bytes sum to %03d", stated, sum))
	case !bytes.HasPrefix(data[bodyStart:], []byte("35=")) || data[bodyStart+len("35=")] == SOH:
		return 0, GarbledError("the third field is not a MsgType")
	}
	return end + trailerBytes, nil
}

// prefix reads BeginString and BodyLength.
func prefix(data []byte) (bodyStart, bodyLength int, err error) {
	head := data[:min(len(data), maxPrefixBytes)]
	if n := min(len(head), len(messageStart)); string(head[:n]) != messageStart[:n] {
		return 0, 0, GarbledError("the first field is not a BeginString")
	}
	_, second, _ := bytes.Cut(head, []byte{SOH})
	second, rest, whole := bytes.Cut(second, []byte{SOH})
	if !whole && len(head) < maxPrefixBytes {
		return 0, 0, ErrIncomplete
	}
	length, tagged := bytes.CutPrefix(second, []byte("9="))
	if !tagged || !digits(length) {
		return 0, 0, GarbledError("the second field is not a BodyLength")
	}
	bodyLength, ok := Number(length)
	if !ok || !whole {
		return 0, 0, ErrTooLarge
	}
	return len(head) - len(rest), bodyLength, nil
}

func checksum(data []byte) (sum byte) {
	// Eight bytes at a time: they are added in pairs, and the product gathers the four pairs in its top lane.
	const lowBytes, lanes = 0x00ff00ff00ff00ff, 0x0001000100010001
	for ; len(data) >= 8; data = data[8:] {
		word := binary.LittleEndian.Uint64(data)
		sum += byte((word&lowBytes + word>>8&lowBytes) * lanes >> 48)
	}
	for _, b := range data {
		sum += b
	}
	return sum
}

// Scanner frames the messages of a stream.
type Scanner struct {
	source     io.Reader
	maxBytes   int
	buffer     []byte
	start, end int
	lost       bool // looking for the start of a message
}

// NewScanner reads messages of up to maxBytes.
func NewScanner(source io.Reader, maxBytes int) *Scanner {
	const initialBytes = 32 << 10
	return &Scanner{source: source, maxBytes: maxBytes, buffer: make([]byte, initialBytes)}
}

// Next returns the next message, which is good until the next read from the
// source. After a [GarbledError] it carries on from the next BeginString. Any
// other error is final.
func (s *Scanner) Next() ([]byte, error) {
	for {
		message, err := s.Buffered()
		if !errors.Is(err, ErrIncomplete) {
			return message, err
		}
		if err := s.Fill(); err != nil {
			return nil, err
		}
	}
}

// Buffered is like [Scanner.Next], but returns [ErrIncomplete] rather than read.
func (s *Scanner) Buffered() ([]byte, error) {
	if s.lost {
		at := bytes.Index(s.buffer[s.start:s.end], []byte(messageStart))
		if at < 0 {
			s.start = max(s.start, s.end-len(messageStart))
			return nil, ErrIncomplete
		}
		s.start, s.lost = s.start+at, false
	}
	n, err := Frame(s.buffer[s.start:s.end], s.maxBytes)
	if Garbled(err) {
		s.Skip()
	}
	s.start += n
	return s.buffer[s.start-n : s.start], err
}

// Waiting is the bytes read so far from the start of the next message on.
func (s *Scanner) Waiting() []byte {
	if s.lost {
		return nil
	}
	return s.buffer[s.start:s.end]
}

// Skip gives up the message that is waiting, to carry on from the next BeginString. There must be one.
func (s *Scanner) Skip() { s.start, s.lost = s.start+1, true }

// Grow lets each read take more bytes.
func (s *Scanner) Grow(moreBytes int) { s.buffer = append(s.buffer, make([]byte, moreBytes)...) }

// Garbled reports whether err is a [GarbledError].
func Garbled(err error) bool {
	_, garbled := errors.AsType[GarbledError](err)
	return garbled
}

// Fill reads from the source once.
func (s *Scanner) Fill() error {
	s.start, s.end = 0, copy(s.buffer, s.buffer[s.start:s.end])
	if s.end == len(s.buffer) {
		s.Grow(len(s.buffer))
	}
	n, err := s.source.Read(s.buffer[s.end:])
	if s.end += n; n > 0 {
		return nil
	}
	return err
}
