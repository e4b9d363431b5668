package foreign

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

// Message is a run of fields from MsgType on, each ended by | in place of SOH.
type Message string

// Get returns the first value of a tag, or "".
func (m Message) Get(tag int) string {
	_, rest, _ := strings.Cut("|"+string(m), "|"+strconv.Itoa(tag)+"=")
	value, _, _ := strings.Cut(rest, "|")
	return value
}

func (m Message) number(tag int) int {
	whole, _, _ := strings.Cut(m.Get(tag), ".")
	n, _ := strconv.Atoi(whole)
	return n
}

// with appends a field, unless its value is empty.
func (m Message) with(tag int, value string) Message {
	if value == "" {
		return m
	}
	return m + Message(strconv.Itoa(tag)+"="+value+"|")
}

// headed puts fields into the header, just after MsgType.
func (m Message) headed(fields Message) Message {
	at := strings.IndexByte(string(m), '|') + 1
	return m[:at] + fields + m[at:]
}

// Frame is the message as it goes on the wire.
func (m Message) Frame(version string) []byte {
	raw := []byte(strings.ReplaceAll(fmt.Sprintf("8=%s|9=%d|%s", version, len(m), m), "|", "\x01"))
	var sum byte
	for _, b := range raw {
		sum += b
	}
	return fmt.Appendf(raw, "10=%03d\x01", sum)
}

func timestamp(t time.Time) string { return t.UTC().Format("20060102-15:04:05.000") }
