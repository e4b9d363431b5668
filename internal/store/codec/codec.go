// Package codec is the binary encoding of journal records. One list of calls
// both writes a record's fields and reads them, so the two cannot drift apart.
//
// Fields have no names, only an order. A later release may add fields at the
// end: in an older record they read as zero.
package codec

import (
	"encoding/binary"
	"errors"
	"time"
)

// ErrMalformed says that a record does not hold the fields of its kind.
var ErrMalformed = errors.New("a record is malformed")

// Coder reads or writes a run of fields.
type Coder struct {
	data    []byte
	reading bool
	err     error
}

// Writer appends fields to dst.
func Writer(dst []byte) Coder { return Coder{data: dst} }

// Reader takes fields from data.
func Reader(data []byte) Coder { return Coder{data: data, reading: true} }

// Data is what has been written, or what is left to read.
func (c *Coder) Data() []byte { return c.data }

// Err reports a field that could not be read.
func (c *Coder) Err() error { return c.err }

// Finish is [Coder.Err], and also an error if there are fields left to read.
func (c *Coder) Finish() error {
	if c.err == nil && len(c.data) > 0 {
		return ErrMalformed
	}
	return c.err
}

func (c *Coder) malformed() { c.data, c.err = nil, ErrMalformed }

// Uint codes an unsigned number as a varint.
func Uint[T ~uint8 | ~uint64](c *Coder, value *T) {
	if !c.reading {
		c.data = binary.AppendUvarint(c.data, uint64(*value))
		return
	}
	n, size := binary.Uvarint(c.data)
	if *value = T(n); size <= 0 && len(c.data) > 0 || uint64(*value) != n {
		c.malformed()
		return
	}
	c.data = c.data[size:]
}

// Int codes a signed number as a zigzag varint.
func Int[T ~int | ~int32 | ~int64](c *Coder, value *T) {
	n := uint64(int64(*value)<<1 ^ int64(*value)>>63)
	if Uint(c, &n); c.reading {
		*value = T(int64(n>>1) ^ -int64(n&1))
	}
}

// Bool codes a flag as 0 or 1.
func Bool(c *Coder, value *bool) {
	var n uint8
	if *value {
		n = 1
	}
	if Uint(c, &n); c.reading {
		*value = n != 0
	}
}

// Time codes an instant as nanoseconds since 1970, and the zero time as 0.
func Time(c *Coder, value *time.Time) {
	var nanos int64
	if !value.IsZero() {
		nanos = value.UnixNano()
	}
	if Int(c, &nanos); c.reading {
		if *value = (time.Time{}); nanos != 0 {
			*value = time.Unix(0, nanos)
		}
	}
}

// length codes a count of things that take at least a byte each.
func (c *Coder) length(n int) int {
	count := uint64(n)
	if Uint(c, &count); c.reading && count > uint64(len(c.data)) {
		c.malformed()
		return 0
	}
	return int(count)
}

// Bytes codes a length and that many bytes. What is read shares the record's memory.
func Bytes[T ~[]byte](c *Coder, value *T) {
	if n := c.length(len(*value)); c.reading {
		*value, c.data = c.data[:n:n], c.data[n:]
	} else {
		c.data = append(c.data, *value...)
	}
}

// String codes a length and that many bytes.
func String[T ~string](c *Coder, value *T) {
	n := c.length(len(*value))
	if !c.reading {
		c.data = append(c.data, *value...)
		return
	}
	if string(*value) != string(c.data[:n]) { // a record that is read over the last often repeats its text
		*value = T(c.data[:n])
	}
	c.data = c.data[n:]
}

// List codes a count and that many items.
func List[T any](c *Coder, values *[]T, item func(*Coder, *T)) {
	if n := c.length(len(*values)); c.reading && n > 0 {
		*values = make([]T, n)
	}
	for i := range *values {
		item(c, &(*values)[i])
	}
}

// Optional codes a flag and, if it is set, a number.
func Optional[T ~int64](c *Coder, value **T) {
	present := *value != nil
	if Bool(c, &present); present {
		if c.reading {
			*value = new(T)
		}
		Int(c, *value)
	}
}

// Nested codes a run of fields after its length, so that it can grow without being last.
func Nested(c *Coder, fields func(*Coder)) {
	var inner Coder
	if !c.reading {
		fields(&inner)
		Bytes(c, &inner.data)
		return
	}
	inner.reading = true
	Bytes(c, &inner.data)
	if fields(&inner); inner.Finish() != nil {
		c.malformed()
	}
}
