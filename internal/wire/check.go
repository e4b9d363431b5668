package wire

import "bytes"

// Check holds a parsed message to the dictionary, and returns its first fault.
// Of a standard message type that the dictionary does not lay out, only the
// header and the trailer are checked.
func (d *Dictionary) Check(m *Message) *Fault { return d.check(m, false) }

// CheckKnown is like [Dictionary.Check], but passes over tags that the standard does not define.
func (d *Dictionary) CheckKnown(m *Message) *Fault { return d.check(m, true) }

// seen is a set of a layout's members.
type seen [maxMembers / 64]uint64

func (s *seen) has(m *member) bool { return s[m.index/64]&(1<<(m.index%64)) != 0 }

func (s *seen) add(m *member) { s[m.index/64] |= 1 << (m.index % 64) }

func (s *seen) missing(l *layout) *Fault {
	for _, m := range l.required {
		if !s.has(m) {
			return TagMissing.At(m.tag, "%v is required", m.definition)
		}
	}
	return nil
}

// walk is a pass over a message's fields.
type walk struct {
	rest    []Field
	lenient bool
}

func (d *Dictionary) check(m *Message, lenient bool) *Fault {
	msgType := m.Get(MsgType)
	l := d.messages[Type(msgType)]
	if l == nil {
		if _, standard := d.fields[MsgType].values[string(msgType)]; !standard {
			return InvalidMsgType.At(MsgType, "MsgType (35) is not one of FIX 4.4's")
		}
		l = d.envelope
	}
	var (
		present seen
		reached section
	)
	for w := (walk{rest: m.Fields, lenient: lenient}); len(w.rest) > 0; {
		tag := w.rest[0].Tag
		at := l.member(tag)
		switch {
		case at == nil && (l == d.envelope || w.passesOver(tag)):
			w.rest = w.rest[1:]
			continue
		case at == nil:
			return d.stranger(l, tag)
		case present.has(at):
			return TagRepeated.At(tag, "%v appears more than once", at.definition)
		case at.section == header && tag > lastStandardTag: // many engines take it for the body's, and put it there
		case at.section < reached:
			return TagOutOfOrder.At(tag, "%v is out of order: the header comes first, then the body, then the trailer", at.definition)
		}
		present.add(at)
		reached = max(reached, at.section)
		if fault := w.take(at); fault != nil {
			return fault
		}
	}
	return present.missing(l)
}

func (w *walk) passesOver(tag Tag) bool { return w.lenient && tag > lastStandardTag }

// stranger explains a tag that is not a member of a message.
func (d *Dictionary) stranger(l *layout, tag Tag) *Fault {
	if m := l.find(tag); m != nil {
		return GroupOutOfOrder.At(tag, "%s belongs inside the group %v", d.Name(tag), m.within.definition)
	}
	if tag > lastStandardTag && d.fields[tag] == nil {
		return InvalidTag.At(tag, "tag %d is not in the venue's dictionary", tag)
	}
	return TagNotOfMessage.At(tag, "%s is not a field of %s", d.Name(tag), l.name)
}

// take checks the next field, and the group that it counts if it does.
func (w *walk) take(at *member) *Fault {
	value := w.rest[0].Value
	w.rest = w.rest[1:]
	if fault := at.check(value); fault != nil || at.group == nil {
		return fault
	}
	entries := 0
	for ; len(w.rest) > 0 && at.group.member(w.rest[0].Tag) != nil; entries++ {
		if fault := w.entry(at); fault != nil {
			return fault
		}
	}
	if stated, _ := Number(value); stated != entries {
		return GroupCount.At(at.tag, "%v is %d, but %d entries follow", at.definition, stated, entries)
	}
	return nil
}

// entry checks one entry of a group: its first member, then others in the dictionary's order.
func (w *walk) entry(count *member) *Fault {
	var present seen
	for last := -1; len(w.rest) > 0; {
		at := count.group.member(w.rest[0].Tag)
		if at == nil && w.passesOver(w.rest[0].Tag) {
			w.rest = w.rest[1:]
			continue
		}
		if at == nil || at.index == 0 && last >= 0 {
			break
		}
		if at.index <= last || last < 0 && at.index != 0 {
			return GroupOutOfOrder.At(at.tag, "%v is out of order within the group %v", at.definition, count.definition)
		}
		present.add(at)
		last = at.index
		if fault := w.take(at); fault != nil {
			return fault
		}
	}
	return present.missing(count.group)
}

func (d *definition) check(value []byte) *Fault {
	switch {
	case len(value) == 0:
		return NoValue.At(d.tag, "%v has no value", d)
	case d.format.valid != nil && !d.format.valid(value):
		return BadFormat.At(d.tag, "%v must be %s", d, d.format.hint)
	case d.values != nil && !d.allows(value):
		return BadValue.At(d.tag, "%v has a value that the dictionary does not list", d)
	default:
		return nil
	}
}

func (d *definition) allows(value []byte) bool {
	if len(value) == 1 {
		return d.single[value[0]]
	}
	for more := true; more; {
		one := value
		if more = false; d.multiple {
			one, value, more = bytes.Cut(value, []byte(" "))
		}
		if _, listed := d.values[string(one)]; !listed {
			return false
		}
	}
	return true
}
