package api

import (
	"cmp"
	"errors"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/files/logscan"
	"github.com/fixcall/fixcall/internal/server/sequencer"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/validate"
)

// Pasted is the body of a request to decode FIX messages.
type Pasted struct {
	// Text is messages as a log has them, or the bare fields of one.
	Text string `json:"text"`
	// Dialect is empty to go by the messages: they are all entrypoint if one has a mark of it.
	Dialect config.Dialect `json:"dialect,omitempty"`
}

// Decoded is a message's fields, and how it fares at each check that a venue makes.
type Decoded struct {
	// Dialect is the one that it was held to.
	Dialect    config.Dialect `json:"dialect"`
	Fields     []Field        `json:"fields"`
	Framing    Finding        `json:"framing"`
	Dictionary Finding        `json:"dictionary"`
	Rules      Finding        `json:"rules"`
}

// Field is a field with its name and the meaning of its value, where the dictionary has them.
type Field struct {
	Tag     wire.Tag `json:"tag"`
	Name    string   `json:"name"`
	Value   string   `json:"value"`
	Meaning string   `json:"meaning"`
}

// Verdict is how a check came out.
type Verdict string

// The verdicts.
const (
	Passed  Verdict = "passed"
	Failed  Verdict = "failed"
	Skipped Verdict = "skipped"
)

// Finding is the outcome of one check.
type Finding struct {
	Verdict Verdict       `json:"verdict"`
	Text    string        `json:"text"`
	Code    validate.Code `json:"code,omitempty"`
	// Tag is the field at fault, if the dictionary blames one.
	Tag wire.Tag `json:"tag,omitempty"`
}

const maxPastedBytes, maxPastedMessages = 64 << 10, 20

func (a *API) decode(r *http.Request) ([]Decoded, error) {
	pasted, err := read[Pasted](r, `{"text":"8=FIX.4.4|9=5|35=0|10=163|","dialect":"fix44"}`)
	if err != nil {
		return nil, err
	}
	if len(pasted.Text) > maxPastedBytes {
		return nil, problem(http.StatusBadRequest, "text has %d bytes; at most %d are taken, and fixcall check reads whole logs", len(pasted.Text), maxPastedBytes)
	}
	messages, err := messagesIn(pasted.Text)
	if pasted.Dialect == "" {
		pasted.Dialect = config.FIX44
		if slices.ContainsFunc(messages, func(found logscan.Message) bool { return wire.Fields(found.Raw).MarksEntryPoint() }) {
			pasted.Dialect = config.EntryPoint
		}
	}
	all := make([]Decoded, len(messages))
	for i := 0; i < len(all) && err == nil; i++ {
		all[i], err = a.decodeOne(messages[i], sequencer.DialectOf(pasted.Dialect))
		all[i].Dialect = pasted.Dialect
	}
	return all, err
}

// messagesIn finds the messages of a log or, failing that, takes the text for one's bare fields.
func messagesIn(text string) (messages []logscan.Message, err error) {
	n, err := logscan.Scan(strings.NewReader(text), func(found logscan.Message) error {
		if len(messages) == maxPastedMessages {
			return problem(http.StatusBadRequest, "text has more than %d messages; fixcall check reads whole logs", maxPastedMessages)
		}
		found.Raw = slices.Clone(found.Raw)
		messages = append(messages, found)
		return nil
	})
	if n > 0 || err != nil {
		return messages, err
	}
	raw := wire.FromDisplay(strings.TrimSpace(text))
	if len(wire.Fields(raw).Fields) == 0 {
		return nil, problem(http.StatusBadRequest, "text holds no FIX field; a message begins 8=FIX.4.4, and has SOH or | between its fields")
	}
	return []logscan.Message{{Raw: raw, Fault: errors.New("the first field is not a BeginString (8)")}}, nil
}

// decodeOne goes on after a fault of framing, which a message that has been edited always has.
func (a *API) decodeOne(found logscan.Message, dialect fixapp.Dialect) (d Decoded, err error) {
	var m wire.Message
	fault := m.Parse(found.Raw)
	d.Fields = describeFields(found.Raw, &m, dialect.Dictionary())
	if d.Framing = (Finding{Verdict: Passed, Text: "BodyLength and CheckSum are right"}); found.Fault != nil {
		d.Framing = Finding{Verdict: Failed, Text: found.Fault.Error()}
	}
	if fault = cmp.Or(fault, dictionaryFault(&m, dialect)); fault != nil {
		d.Dictionary = Finding{Verdict: Failed, Text: fault.Text, Tag: fault.Tag}
		d.Rules = Finding{Verdict: Skipped, Text: "the message must pass the dictionary first"}
	} else {
		d.Dictionary = Finding{Verdict: Passed, Text: "the dictionary finds no fault"}
		d.Rules, err = a.judge(dialect.Decode(&m, venue.Owner{}, time.Time{}), &m)
	}
	return d, err
}

// describeFields takes the values from [wire.Display], which masks passwords and may stop short after one.
func describeFields(raw []byte, m *wire.Message, dictionary *wire.Dictionary) []Field {
	fields, shown := []Field{}, strings.Split(string(wire.Display(nil, raw)), "|")
	for i, f := range m.Fields[:min(len(m.Fields), len(shown)-1)] {
		_, value, _ := strings.Cut(shown[i], "=")
		name, meaning := dictionary.Describe(f)
		fields = append(fields, Field{Tag: f.Tag, Name: name, Value: value, Meaning: meaning})
	}
	return fields
}

func dictionaryFault(m *wire.Message, dialect fixapp.Dialect) *wire.Fault {
	if !m.Is(wire.BeginString, wire.Version) {
		return wire.BadValue.At(wire.BeginString, "BeginString (8) must be %s", wire.Version)
	}
	if fault := dialect.Dictionary().Check(m); fault != nil || m.Type() != wire.Logon {
		return fault
	}
	return dialect.CheckLogon(m)
}
