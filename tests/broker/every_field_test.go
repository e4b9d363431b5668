package broker

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/quickfixgo/quickfix/datadictionary"

	"github.com/fixcall/fixcall/tests/harness"
)

// These tests send each request once for each field that a dictionary gives it. Every answer, copy and
// forwarded request is held to its own dictionary on the way.

// plainRequests is the fields of a request of each type that is taken as it stands. A change has an order to name.
var plainRequests = map[string]string{
	"D":  "55=FRCF28|54=1|38=10|40=2|44=4.80|" + sometime,
	"G":  "55=FRCF28|54=1|38=20|40=2|44=4.80|" + sometime,
	"F":  "55=FRCF28|54=1|38=10|" + sometime,
	"s":  "549=1|550=0|55=FRCF29|38=10|40=2|44=4.80|" + sometime,
	"H":  "55=FRCF28|54=1",
	"CA": "1300=1|1373=3|" + sometime,
	"q":  "530=7|" + sometime,
	"AF": "585=7|1=404",
}

// describing is the fields of an order that say nothing of how it trades, and that B3's reports have no room for.
var describing = []int{23, 58, 70, 78, 79, 80, 81, 100, 114, 121, 140, 203, 348, 349, 350, 351, 354, 355, 454, 455, 456, 467, 524, 525, 538, 539, 545, 661, 736, 804, 805}

func TestEveryFieldOfB3sDictionaryIsAnswered(t *testing.T) {
	if harness.B3Dictionary() == nil {
		t.Skip("B3_FILES must name a folder that has FIX44Entrypoint.xml")
	}
	onEachRoute(t, func(t *testing.T, r route) {
		c, _ := r.door.LogonEntryPoint("BROKER1")
		for _, msgType := range []string{"D", "G", "F", "s", "CA"} {
			sweep(trader{c, b3Parties}, harness.B3Dictionary(), msgType, func(v variant, answer harness.Message) {
				refused, echoed := answer.Get(150) == "8" && answer.Get(58) != "", strings.Contains(string(answer), fmt.Sprintf("|%d=", v.tag))
				if msgType == "D" && !refused && !echoed && !slices.Contains(describing, v.tag) {
					t.Errorf("%d=%s was ignored:\n%s", v.tag, v.value, answer)
				}
			})
		}
		r.expectValidCopies()
	})
}

// A filter reads a request as the venue does, and has it to translate as well.
func TestEveryFieldOfFIX44IsAnswered(t *testing.T) {
	throughFilter(t, "entrypoint", func(t *testing.T, r route) {
		c := trader{r.door.Logon("BROKER2"), "453=1|448=2|447=D|452=7"}
		for _, msgType := range []string{"D", "G", "F", "s", "H", "AF", "q"} {
			sweep(c, harness.StockDictionary(), msgType, func(v variant, answer harness.Message) {
				harmless := []int{54, 58, 354, 355, 526, 530}
				if msgType == "q" && answer.Get(531) != "0" && !slices.Contains(harmless, v.tag) {
					t.Errorf("a mass cancel ignored %d=%s:\n%s", v.tag, v.value, answer)
				}
			})
		}
		r.expectValidCopies()
	})
}

func TestEveryFieldOfB3sLogonIsTaken(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, dialectSessions)
	_, answer := v.LogonEntryPoint("BROKER1", "95=2|96=pw|141=Y|789=1|383=4096|58=hello|384=1|372=D|385=S|464=N|553=joe|554=pw",
		"6928=10.0.0.1|6929=linux|6930=0|6931=9|925=new|35002=0|35003=0|1128=6|10016=1|35020=N|5024=1|35035=1|35036=p")
	harness.Contains(t, string(answer), "|58=UNSUPPORTED: NewPassword (925)")
}

// variant is a plain request with one more field.
type variant struct {
	tag   int
	value string
}

// sweep sends a type of request with each field in turn, and gives check the first answer to each.
// None may get a Reject. An order is sent with each listed value too, as under FIXCALL_TEST_LONG every type is.
func sweep(c trader, dictionary *datadictionary.DataDictionary, msgType string, check func(variant, harness.Message)) {
	c.T.Helper()
	def := dictionary.Messages[msgType]
	var variants []variant
	for _, tag := range slices.Sorted(maps.Keys(def.Tags)) {
		values := samples(dictionary.FieldTypeByTag[tag])
		if msgType != "D" && !harness.Long() {
			values = values[:min(len(values), 1)]
		}
		for _, value := range values {
			if !slices.Contains([]int{11, 41, 60, 548, 584}, tag) {
				variants = append(variants, variant{tag, value})
			}
		}
	}
	sent, taken := 0, 0
	for batch := range slices.Chunk(variants, 100) {
		awaited := map[string]variant{}
		for _, v := range batch {
			sent++
			id := msgType + strconv.Itoa(sent)
			if awaited[id] = v; msgType == "G" || msgType == "F" {
				c.Send("D", "11=for"+id, plainRequests["D"], c.parties)
			}
			if msgType == "H" {
				c.Send("D", "11="+id, plainRequests["D"], c.parties)
			}
			c.Send(msgType, c.compose(dictionary, def, id, v))
		}
		for len(awaited) > 0 {
			answer := c.Next()
			if answer.Matches("35=3") {
				c.T.Fatalf("a %s got a Reject:\n%s", def.Name, answer)
			}
			id := cmp.Or(answer.Get(584), answer.Get(11))
			if v, ok := awaited[id]; ok && (msgType != "H" || answer.Matches("150=I")) {
				check(v, answer)
				if delete(awaited, id); answer.Get(58) == "" {
					taken++
				}
			}
		}
	}
	if taken < 3 || taken == sent {
		c.T.Errorf("%d of %d of %s were taken; some should be, and some not", taken, sent, def.Name)
	}
}

// samples is a field's listed values or else one of its type. A group's count and a length come with what they measure.
func samples(f *datadictionary.FieldType) []string {
	switch {
	case f.Type == "NUMINGROUP" || f.Type == "LENGTH":
		return nil
	case len(f.Enums) > 0:
		return slices.Sorted(maps.Keys(f.Enums))
	}
	return []string{cmp.Or(map[string]string{
		"BOOLEAN": "Y", "UTCTIMESTAMP": "20260309-13:00:00", "LOCALMKTDATE": "20260309", "MONTHYEAR": "202801", "CURRENCY": "BRL", "STRING": "a", "QTY": "10",
	}[f.Type], "1")}
}

// compose writes a variant's fields in the dictionary's order, with the groups that it needs around it.
func (c trader) compose(dictionary *datadictionary.DataDictionary, def *datadictionary.MessageDef, id string, v variant) string {
	values := map[int]string{11: id, 41: "for" + id, 548: id, 584: id}
	for field := range strings.SplitSeq(plainRequests[def.MsgType], "|") {
		name, value, _ := strings.Cut(field, "=")
		tag, _ := strconv.Atoi(name)
		values[tag] = value
	}
	values[v.tag] = v.value
	var holds func(f *datadictionary.FieldDef) bool
	holds = func(f *datadictionary.FieldDef) bool { return f.Tag() == v.tag || slices.ContainsFunc(f.Fields, holds) }
	var write func(fields []*datadictionary.FieldDef, inGroup bool) string
	write = func(fields []*datadictionary.FieldDef, inGroup bool) (text string) {
		for i, f := range fields {
			switch value, tag := values[f.Tag()], f.Tag(); {
			case tag == 453 && holds(f):
				count, entries, _ := strings.Cut(c.parties[len("453="):], "|")
				n, _ := strconv.Atoi(count)
				values[447] = cmp.Or(values[447], "D")
				text += fmt.Sprintf("453=%d|%s%s|", n+1, write(f.Fields, true), entries)
			case tag == 453:
				text += c.parties + "|"
			case tag == 552:
				values[54] = cmp.Or(values[54], "1")
				text += "552=2|" + write(f.Fields, true)
				values[54], values[11] = "2", id+"s"
				text += write(f.Fields, true)
			case f.IsGroup() && holds(f):
				text += fmt.Sprintf("%d=1|%s", tag, write(f.Fields, true))
			case f.IsGroup():
			case value != "" && f.Type == "DATA":
				text += fmt.Sprintf("%d=%d|%d=%s|", tag-1, len(value), tag, value)
			case value != "":
				text += fmt.Sprintf("%d=%s|", tag, value)
			case inGroup && (i == 0 || f.Required()):
				text += fmt.Sprintf("%d=%s|", tag, samples(dictionary.FieldTypeByTag[tag])[0])
			}
		}
		return text
	}
	byTag := func(a, b *datadictionary.FieldDef) int { return a.Tag() - b.Tag() }
	return strings.TrimSuffix(write(slices.SortedFunc(maps.Values(def.Fields), byTag), false), "|")
}
