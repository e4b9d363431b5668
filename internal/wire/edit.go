package wire

import "slices"

// Edit gives a tag a value, or with an empty one, removes it.
type Edit struct {
	Tag   Tag
	Value string
}

// Edited appends the edits, of which the last for a tag wins, and then the rest
// of a message's body as it stands, so that groups and unknown tags stay intact.
func (b Body) Edited(m *Message, edits ...Edit) Body {
	touch := func(edits []Edit, tag Tag) bool {
		return slices.ContainsFunc(edits, func(e Edit) bool { return e.Tag == tag })
	}
	for i, e := range edits {
		if !touch(edits[i+1:], e.Tag) {
			b = b.Text(e.Tag, e.Value)
		}
	}
	for _, f := range m.Fields {
		if !f.Tag.inEnvelope() && !touch(edits, f.Tag) {
			b = b.Field(f)
		}
	}
	return b
}

// inEnvelope reports whether a tag belongs to the header or the trailer.
func (t Tag) inEnvelope() bool { return FIX44().envelope.find(t) != nil }
