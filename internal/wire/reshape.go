package wire

import (
	"bytes"
	"slices"
)

// DropCustom takes out of a message each tag that the dictionary lacks, and each
// above the standard's last that it does not give to that type of message.
func (d *Dictionary) DropCustom(m *Message) {
	l := d.messages[Type(m.Get(MsgType))]
	m.Fields = slices.DeleteFunc(m.Fields, func(f Field) bool {
		return l != nil && l.find(f.Tag) == nil && (f.Tag > lastStandardTag || d.fields[f.Tag] == nil)
	})
}

// InBody reports whether the dictionary gives a tag to the body of a type of message, outside its groups.
func (d *Dictionary) InBody(msgType Type, tag Tag) bool {
	at := d.messages[msgType].member(tag)
	return at != nil && at.section == body
}

// Entries splits a message that has passed the dictionary into the entries of one
// of its groups, and the rest. A custom tag goes with the entry that it interrupts.
func (d *Dictionary) Entries(m *Message, count Tag) (entries []Message, rest Message) {
	group := d.messages[m.Type()].member(count).group
	start := slices.IndexFunc(m.Fields, func(f Field) bool { return f.Tag == count })
	end := start + 1
	for i, from := end, end; i < len(m.Fields); i++ {
		at := group.find(m.Fields[i].Tag)
		if at == nil {
			continue
		}
		if at.index == 0 && at.within == group.counter {
			entries, from = append(entries, Message{}), i
		}
		end = i + 1
		entries[len(entries)-1].Fields = m.Fields[from:end:end]
	}
	return entries, Message{slices.Concat(m.Fields[:start], m.Fields[end:])}
}

// Conform appends those of a body's fields that the dictionary lets a message of the given type
// be sent with. A group goes whole if the first field of an entry does. A tag that neither
// dialect knows is the two ends' own business, and stays. So does a field whose value is spared.
func (d *Dictionary) Conform(b Body, msgType Type, fields Body, spared ...Field) Body {
	allows := func(f Field) bool {
		return d.Allows(f) || slices.ContainsFunc(spared, func(s Field) bool { return s.Tag == f.Tag && bytes.Equal(s.Value, f.Value) })
	}
	l, m := d.messages[msgType], Fields(fields)
	var lost []*member
	for _, f := range m.Fields {
		if at := l.find(f.Tag); at != nil && at.within != nil && at.index == 0 && !allows(f) {
			lost = append(lost, at.within)
		}
	}
	for _, f := range m.Fields {
		at := l.find(f.Tag)
		keep := at == nil && f.Tag > lastStandardTag && EntryPoint().fields[f.Tag] == nil || at != nil && at.section == body && allows(f)
		for ; keep && at != nil; at = at.within {
			keep = !slices.Contains(lost, at)
		}
		if keep {
			b = b.Field(f)
		}
	}
	return b
}
