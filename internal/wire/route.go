package wire

// reversed is the header field that carries a routing field's value back, or zero.
func (t Tag) reversed() Tag {
	switch t {
	case SenderSubID:
		return TargetSubID
	case TargetSubID:
		return SenderSubID
	case SenderLocationID:
		return TargetLocationID
	case TargetLocationID:
		return SenderLocationID
	case OnBehalfOfCompID:
		return DeliverToCompID
	case DeliverToCompID:
		return OnBehalfOfCompID
	case OnBehalfOfSubID:
		return DeliverToSubID
	case DeliverToSubID:
		return OnBehalfOfSubID
	case OnBehalfOfLocationID:
		return DeliverToLocationID
	case DeliverToLocationID:
		return OnBehalfOfLocationID
	default:
		return 0
	}
}

// Routes reports whether the tag says who is behind one end of a session.
func (t Tag) Routes() bool { return t.reversed() != 0 }

// Reversed appends the header fields that route an answer back the way that a message came.
func (b Body) Reversed(m *Message) Body {
	for _, f := range m.Fields {
		if back := f.Tag.reversed(); back != 0 {
			b = b.Text(back, string(f.Value))
		}
	}
	return b
}
