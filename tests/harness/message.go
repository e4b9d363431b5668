package harness

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/quickfixgo/quickfix/datadictionary"
)

// StockDictionaryPath is QuickFIX/Go's own FIX44.xml, in the module cache.
var StockDictionaryPath = sync.OnceValue(func() string {
	dir, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/quickfixgo/quickfix").Output()
	if err != nil {
		panic(err)
	}
	return filepath.Join(strings.TrimSpace(string(dir)), "spec", "FIX44.xml")
})

// StockDictionary is that file, parsed.
var StockDictionary = sync.OnceValue(func() *datadictionary.DataDictionary {
	d, err := datadictionary.Parse(StockDictionaryPath())
	if err != nil {
		panic(err)
	}
	return d
})

// Message is a whole FIX message.
type Message string

// Get returns the first value of a tag, or "".
func (m Message) Get(tag int) string {
	_, rest, _ := strings.Cut("|"+string(m), "|"+strconv.Itoa(tag)+"=")
	value, _, _ := strings.Cut(rest, "|")
	return value
}

// Number returns the first value of a tag as an integer, or 0.
func (m Message) Number(tag int) int {
	n, _ := strconv.Atoi(m.Get(tag))
	return n
}

// Matches takes fields such as "35=8|39=0". A value that ends in * is a prefix, and an empty one must be absent.
func (m Message) Matches(fields string) bool {
	for field := range strings.SplitSeq(fields, "|") {
		name, want, _ := strings.Cut(field, "=")
		tag, _ := strconv.Atoi(name)
		if prefix, open := strings.CutSuffix(want, "*"); open && !strings.HasPrefix(m.Get(tag), prefix) || !open && m.Get(tag) != want {
			return false
		}
	}
	return true
}

// Content is a message without the fields that a resend changes.
func Content(m Message) string {
	var kept []string
	for field := range strings.SplitSeq(string(m), "|") {
		if tag, _, _ := strings.Cut(field, "="); !slices.Contains([]string{"9", "10", "43", "52", "122"}, tag) {
			kept = append(kept, field)
		}
	}
	return strings.Join(kept, "|")
}

// SOH turns each | into the field separator.
func SOH(text string) string { return strings.ReplaceAll(text, "|", "\x01") }

func sum(text string) (total byte) {
	for i := range len(text) {
		total += text[i]
	}
	return total
}

// Frame puts BeginString, BodyLength and CheckSum around fields that end in |.
func Frame(fields string) string { return FrameAs("FIX.4.4", fields) }

// FrameAs is Frame with another BeginString.
func FrameAs(version, fields string) string {
	text := SOH(fmt.Sprintf("8=%s|9=%d|%s", version, len(fields), fields))
	return fmt.Sprintf("%s10=%03d\x01", text, sum(text))
}

// Timestamp writes a time as FIX does, in UTC with milliseconds.
func Timestamp(t time.Time) string { return t.UTC().Format("20060102-15:04:05.000") }

// ReadMessage fails on anything but a message with the right length and checksum.
func ReadMessage(r *bufio.Reader) (Message, error) {
	begin, err := r.ReadString(1)
	if err != nil {
		return "", err
	}
	length, err := r.ReadString(1)
	if err != nil {
		return "", err
	}
	n, _ := strconv.Atoi(strings.TrimSuffix(strings.TrimPrefix(length, "9="), "\x01"))
	rest := make([]byte, n+len("10=000|"))
	if _, err := io.ReadFull(r, rest); err != nil {
		return "", err
	}
	raw := begin + length + string(rest)
	if raw != Frame(string(rest[:n])) {
		return "", fmt.Errorf("%w: %q", errBadFrame, raw)
	}
	return Message(strings.ReplaceAll(raw, "\x01", "|")), nil
}

var errBadFrame = errors.New("a message is badly framed")
