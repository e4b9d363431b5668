package wire

import (
	"bytes"
	"errors"
	"io"
	"os/exec"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/quickfixgo/quickfix/datadictionary"

	"github.com/fixcall/fixcall"
)

const orderFields = "35=D|49=A|56=B|34=2|52=20260309-13:00:00.000|11=x|453=1|448=p|802=1|523=s|55=FRCF28|54=1|60=20260309-13:00:00|38=10|40=2|354=3|355=a|b|"

func framed(fields string) []byte { return AppendMessage(nil, FromDisplay(fields)) }

func TestDictionaryAgreesWithTheStandard(t *testing.T) {
	dir, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/quickfixgo/quickfix").Output()
	if err != nil {
		t.Fatal(err)
	}
	stock, err := datadictionary.Parse(strings.TrimSpace(string(dir)) + "/spec/FIX44.xml")
	if err != nil {
		t.Fatal(err)
	}
	own, err := datadictionary.ParseSrc(strings.NewReader(fixcall.FIX44()))
	if err != nil {
		t.Fatal(err)
	}
	delete(own.FieldTypeByTag[int(MDEntryType)].Enums, "g") // price bands are the one addition
	for _, tag := range []Tag{PriceBandType, LowLimitPrice, HighLimitPrice} {
		delete(own.FieldTypeByTag, int(tag))
		delete(own.Messages[string(MarketDataSnapshot)].Tags, int(tag))
		delete(own.Messages[string(MarketDataIncremental)].Tags, int(tag))
	}
	for msgType, m := range own.Messages {
		if !reflect.DeepEqual(m.Tags, stock.Messages[msgType].Tags) {
			t.Errorf("%s does not have the standard's fields", m.Name)
		}
	}
	for tag, f := range own.FieldTypeByTag {
		if standard := stock.FieldTypeByTag[tag]; f.Type != standard.Type || f.Type != "BOOLEAN" && len(f.Enums) != len(standard.Enums) {
			t.Errorf("%s does not have the standard's type and values", f.Name())
		}
		if f.Type == "DATA" && Tag(tag-1).dataTag() != Tag(tag) && tag != 89 {
			t.Errorf("%s is a data field with no length field", f.Name())
		}
	}
}

func TestTimesRoundTrip(t *testing.T) {
	at := time.Date(2026, time.February, 3, 4, 5, 6, 7e6, time.UTC)
	if got, ok := ParseTime(AppendTime(nil, at)); !ok || !got.Equal(at) {
		t.Errorf("%s reads as %v", AppendTime(nil, at), got)
	}
	for _, bad := range []string{"", "20260229-00:00:00", "20261301-00:00:00", "20260101-24:00:00", "20260101-00:00:00.1", "20260101 00:00:00"} {
		if _, ok := ParseTime([]byte(bad)); ok {
			t.Errorf("%q was taken for a time", bad)
		}
	}
}

func TestTextCannotBecomeAField(t *testing.T) {
	if got := string(Display(nil, Body(nil).Text(Text, "a\x0144=1\n"))); got != `58=a 44=1\x0a|` {
		t.Errorf("got %s", got)
	}
}

// scan returns the messages in a stream.
func scan(t *testing.T, source io.Reader) (messages []string) {
	for s := NewScanner(source, 512); ; {
		switch raw, err := s.Next(); {
		case err == nil:
			messages = append(messages, string(raw))
		case errors.Is(err, io.EOF) || errors.Is(err, ErrTooLarge):
			return messages
		case !Garbled(err):
			t.Fatal(err)
		}
	}
}

// FuzzScanner holds that what is framed is sound, and does not depend on how the bytes arrive.
func FuzzScanner(f *testing.F) {
	f.Add(append(framed(orderFields), framed("35=0|")...))
	f.Add(append([]byte("noise 8=FIX8=FIX.4.4\x019=5\x01"), framed("35=0|")...))
	f.Add(FromDisplay("8=FIX.4.4|9=9223372036854775807|35=0|10=000|"))
	f.Add(FromDisplay("8=FIX.4.4|9=0|10=000|"))
	f.Fuzz(func(t *testing.T, stream []byte) {
		messages := scan(t, bytes.NewReader(stream))
		if trickled := scan(t, iotest.OneByteReader(bytes.NewReader(stream))); !reflect.DeepEqual(messages, trickled) {
			t.Fatalf("read whole: %q; byte by byte: %q", messages, trickled)
		}
		for _, m := range messages {
			end := len(m) - trailerBytes
			if stated, _ := Number([]byte(m[end+3 : end+6])); !strings.HasPrefix(m, messageStart) || stated != int(checksum([]byte(m[:end]))) {
				t.Fatalf("%q was framed", m)
			}
		}
	})
}

// FuzzFields holds that a sound parse loses no byte, and that nothing shown can break a line or betray a password.
func FuzzFields(f *testing.F) {
	for _, fields := range []string{orderFields, "35=A|98=0|108=30|95=2|96=x||554=hunter2|", "35=D|212=|34=|453=9|0=1|=|x", "35=B|33=1|58=a|146=1|55=b|454=1|455=c|"} {
		f.Add(FromDisplay(fields))
	}
	f.Fuzz(func(t *testing.T, fields []byte) {
		raw := AppendMessage(nil, append(fields, SOH))
		var m Message
		if m.Parse(raw) == nil {
			var again Body
			for _, field := range m.Fields {
				again = again.Field(field)
			}
			if !bytes.Equal(again, raw) {
				t.Fatalf("%q was parsed as %q", raw, again)
			}
			if FIX44().Check(&m) == nil && FIX44().CheckKnown(&m) != nil {
				t.Fatalf("%q passes the strict check and fails the lenient one", raw)
			}
		}
		shown := string(Display(nil, raw))
		exposed := slices.ContainsFunc(strings.Split(shown, "|"), func(f string) bool { return strings.HasPrefix(f, "554=") && f != "554=***" })
		if exposed || strings.ContainsFunc(shown, func(r rune) bool { return r < ' ' || r > '~' }) {
			t.Fatalf("%q was shown as %q", raw, shown)
		}
	})
}
