package scenario

import (
	"bytes"
	"fmt"

	"github.com/fixcall/fixcall/internal/wire"
)

// damage is a way to garble a message.
type damage uint8

const (
	intact damage = iota
	badChecksum
	badLength
	// badOrder puts MsgType after the field that should follow it.
	badOrder
)

// frame is like [wire.AppendMessage], but for any BeginString, and with damage.
func frame(version string, fields wire.Body, how damage) []byte {
	const shortBy = 7
	length, sum := len(fields), byte(0)
	switch how {
	case badChecksum:
		sum++
	case badLength:
		length -= shortBy
	case badOrder:
		if parts := bytes.SplitAfterN(fields, []byte{wire.SOH}, 3); len(parts) == 3 {
			fields = bytes.Join([][]byte{parts[1], parts[0], parts[2]}, nil)
		}
	case intact:
	}
	message := append(wire.Body(nil).Text(wire.BeginString, version).Int(wire.BodyLength, int64(length)), fields...)
	for _, b := range message {
		sum += b
	}
	return message.Text(wire.CheckSum, fmt.Sprintf("%03d", sum))
}
