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
	// not is for an expectation written with !=.
	not bool
}

type fields []field

func (all fields) index(tag wire.Tag) int {
	return slices.IndexFunc(all, func(f field) bool { return f.tag == tag })
}

// with sets a field: in its place if it is there, and otherwise at the end.
func (all fields) with(f field) fields {
	if i := all.index(f.tag); i >= 0 {
		return slices.Replace(slices.Clone(all), i, i+1, f)
	}
	return append(slices.Clip(all), f)
}

func is(tag wire.Tag, value template) field { return field{tag: tag, value: value} }

var tagsByName = sync.OnceValue(func() map[string]wire.Tag {
	const lastStandardTag = 956
	tags := map[string]wire.Tag{}
	for tag := wire.Tag(1); tag <= lastStandardTag; tag++ {
		if name, _ := wire.FIX44().Describe(wire.Field{Tag: tag}); name != "" {
			tags[name] = tag
		}
	}
	return tags
})

func (p *parser) tag(name string) wire.Tag {
	if n, ok := wire.Number([]byte(name)); ok {
		return wire.Tag(n)
	}
	tag, ok := tagsByName()[name]
	if !ok {
		p.fail("%q is neither a tag's number nor a field's name in the dictionary", name)
	}
	return tag
}

var typesByName = map[string]wire.Type{
	"Heartbeat": wire.Heartbeat, "TestRequest": wire.TestRequest, "ResendRequest": wire.ResendRequest, "Reject": wire.Reject,
	"SequenceReset": wire.SequenceReset, "Logout": wire.Logout, "Logon": wire.Logon,
	"ExecutionReport": wire.ExecutionReport, "OrderCancelReject": wire.OrderCancelReject, "News": wire.News,
	"NewOrderSingle": wire.NewOrderSingle, "OrderCancelRequest": wire.OrderCancelRequest,
	"OrderCancelReplaceRequest": wire.OrderCancelReplaceRequest, "OrderStatusRequest": wire.OrderStatusRequest,
	"BusinessMessageReject": wire.BusinessMessageReject, "OrderMassCancelRequest": wire.OrderMassCancelRequest,
	"OrderMassCancelReport": wire.OrderMassCancelReport,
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

// edits reads the fields of a message to send. One replaces that of the base, if
// the base has it; -TAG takes it out; +TAG=VALUE goes at the end whatever it is.
func (p *parser) edits(base fields) fields {
	var header, added fields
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
		name, verbatim := strings.CutPrefix(name, "+")
		switch f := is(p.tag(name), p.template(value)); {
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
	return slices.Concat(header, base, added)
}

// expectations reads the fields to expect, which outrank those of the base.
func (p *parser) expectations(base fields) fields {
	var keep []string
	for len(p.words) > 0 {
		word := p.word("a field")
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
		base = base.with(field{tag: p.tag(name), value: p.template(value), not: not})
	}
	for _, name := range keep {
		p.kept[name] = true
	}
	return base
}
