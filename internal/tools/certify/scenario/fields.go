package scenario

import (
	"slices"
	"strings"
	"sync"

	"github.com/fixcall/fixcall/internal/wire"
)

// field is a tag with a value to send, or with the values to expect.
type field struct {
	tag   wire.Tag
	value template
	// role is for the expectation of a party.
	role PartyRole
	// not is for an expectation written with !=.
	not bool
	// These give a venue FIX's latitude, unless it is held to fixcall's choices:
	// a choice is then not checked at all, and also is the other values that will do.
	choice bool
	also   []string
}

func (f field) or(also ...string) field {
	f.also = also
	return f
}

type fields []field

func (all fields) index(tag wire.Tag) int {
	return slices.IndexFunc(all, func(f field) bool { return f.tag == tag })
}

// with sets a field: in its place if it is there, and otherwise at the end.
func (all fields) with(f field) fields {
	if i := all.index(f.tag); i >= 0 && f.role == 0 {
		return slices.Replace(slices.Clone(all), i, i+1, f)
	}
	return append(slices.Clip(all), f)
}

func is(tag wire.Tag, value template) field { return field{tag: tag, value: value} }

// A dictionary is read only when a name calls for it.
var fix44Tags, entryPointTags = tagsByName(wire.FIX44, 956), tagsByName(wire.EntryPoint, 39999)

func tagsByName(dictionary func() *wire.Dictionary, last wire.Tag) func() map[string]wire.Tag {
	return sync.OnceValue(func() map[string]wire.Tag {
		tags := map[string]wire.Tag{}
		for tag := wire.Tag(1); tag <= last; tag++ {
			if name, _ := dictionary().Describe(wire.Field{Tag: tag}); name != "" {
				tags[name] = tag
			}
		}
		return tags
	})
}

func (p *parser) tag(name string) wire.Tag {
	if n, ok := wire.Number([]byte(name)); ok {
		return wire.Tag(n)
	}
	tag, ok := fix44Tags()[name]
	if !ok {
		tag, ok = entryPointTags()[name]
	}
	if !ok {
		p.fail("%q is neither a tag's number nor a field's name in the dictionary", name)
	}
	return tag
}

// partyRole reads a name such as Party:5. It is zero for any other.
func (p *parser) partyRole(name string) PartyRole {
	number, isParty := strings.CutPrefix(name, "Party:")
	role, _ := wire.Number([]byte(number))
	if !isParty {
		return 0
	}
	if role == 0 {
		p.fail("%q needs a PartyRole's number, as in Party:5", name)
	}
	return PartyRole(role)
}

var typesByName = map[string]wire.Type{
	"Heartbeat": wire.Heartbeat, "TestRequest": wire.TestRequest, "ResendRequest": wire.ResendRequest, "Reject": wire.Reject,
	"SequenceReset": wire.SequenceReset, "Logout": wire.Logout, "Logon": wire.Logon,
	"ExecutionReport": wire.ExecutionReport, "OrderCancelReject": wire.OrderCancelReject, "News": wire.News,
	"NewOrderSingle": wire.NewOrderSingle, "OrderCancelRequest": wire.OrderCancelRequest,
	"OrderCancelReplaceRequest": wire.OrderCancelReplaceRequest, "OrderStatusRequest": wire.OrderStatusRequest,
	"BusinessMessageReject": wire.BusinessMessageReject, "OrderMassCancelRequest": wire.OrderMassCancelRequest,
	"OrderMassCancelReport": wire.OrderMassCancelReport, "OrderMassStatusRequest": wire.OrderMassStatusRequest, "NewOrderCross": wire.NewOrderCross,
	"OrderMassActionRequest": wire.OrderMassActionRequest, "OrderMassActionReport": wire.OrderMassActionReport,
}

// messageType reads a type's name, or 35= and any value.
func (p *parser) messageType() wire.Type {
	if len(p.words) > 0 && strings.HasPrefix(p.words[0], "35=") {
		return wire.Type(strings.TrimPrefix(p.word("a type"), "35="))
	}
	return choose(p, "35=TYPE or a message's name", typesByName)
}

func (p *parser) hasField() bool { return len(p.words) > 0 && p.words[0] != "->" }

// inHeader reports whether a field goes before the body, wherever it is written.
func inHeader(tag wire.Tag) bool {
	const senderSubID, targetSubID = 50, 57
	return slices.Contains([]wire.Tag{wire.PossDupFlag, wire.PossResend, wire.OrigSendingTime, wire.OnBehalfOfCompID, senderSubID, targetSubID}, tag)
}

// value reads what follows the = of the word just taken.
func (p *parser) value(tag wire.Tag, text string) template {
	values := strings.Split(text, "|")
	for i, one := range values {
		values[i] = p.move(tag, one)
	}
	moved := strings.Join(values, "|")
	p.rewrite("="+text, "="+moved)
	return p.template(moved)
}

// edit reads the fields of a message to send. One replaces the request's own, if it has
// it; -TAG takes it out; +TAG=VALUE goes at the end whatever it is; Party:ROLE=ID sets a party.
func (p *parser) edit(q *request) {
	var header, added fields
	base := q.fields
	q.parties = map[PartyRole]template{}
	for p.hasField() {
		word := p.word("a field")
		if name, drop := strings.CutPrefix(word, "-"); drop {
			if i := base.index(p.tag(name)); i >= 0 {
				base = slices.Delete(base, i, i+1)
			} else {
				p.fail("the message has no %s to leave out", name)
			}
			continue
		}
		name, value, ok := strings.Cut(word, "=")
		if !ok {
			p.fail("found %q where a field such as Price=4.80 or 44=4.80 is expected", word)
		}
		if role := p.partyRole(name); role != 0 {
			if q.parties[role] = p.template(value); !q.takesParties() {
				p.fail("%s is for an order, an amendment, a cancel or a cross", name)
			}
			continue
		}
		name, verbatim := strings.CutPrefix(name, "+")
		tag := p.tag(name)
		switch f := is(tag, p.value(tag, value)); {
		case verbatim:
			added = append(added, f)
		case f.tag == wire.BodyLength || f.tag == wire.CheckSum || f.tag == wire.MsgType:
			p.fail(`%s cannot be set; "garbles" spoils the framing`, name)
		case inHeader(f.tag):
			header = append(header, f)
		case base.index(f.tag) >= 0:
			base = base.with(f)
		default:
			added = append(added, f)
		}
	}
	q.fields = slices.Concat(header, base, added)
}

// expectations reads the fields to expect, which outrank those of the base.
func (p *parser) expectations(base fields) fields {
	var keep []string
	for len(p.words) > 0 && p.words[0] != "or" {
		word, choice := strings.CutPrefix(p.word("a field"), "(")
		if choice {
			if word, choice = strings.CutSuffix(word, ")"); !choice {
				p.fail("a bracket holds one field, as in (OrdStatus=2)")
			}
		}
		name, value, ok := strings.Cut(word, "=")
		if !ok {
			p.fail("found %q where a field such as CumQty=10 or 14=10 is expected", word)
		}
		name, not := strings.CutSuffix(name, "!")
		if kept, ok := strings.CutPrefix(value, "?"); ok {
			p.checkName(kept)
			if _, taken := p.orders[kept]; taken {
				p.fail("%s is the name of an order", kept)
			}
			keep = append(keep, kept)
		}
		f := field{tag: wire.PartyID, role: p.partyRole(name), not: not, choice: choice}
		if f.role == 0 {
			f.tag = p.tag(name)
		}
		f.value = p.value(f.tag, value)
		base = base.with(f)
	}
	for _, name := range keep {
		p.kept[name] = true
	}
	return base
}
