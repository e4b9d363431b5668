package wire

import (
	"fmt"
	"strings"
	"sync"

	"github.com/quickfixgo/quickfix/datadictionary"

	"github.com/fixcall/fixcall"
)

// The venue's own dictionaries.
var (
	FIX44      = embedded(fixcall.FIX44, nil)
	EntryPoint = embedded(fixcall.EntryPoint, b3Values)
)

func embedded(xml func() string, narrower map[Tag]func([]byte) bool) func() *Dictionary {
	return sync.OnceValue(func() *Dictionary {
		d, err := NewDictionary(xml())
		if err != nil {
			panic(err) // it is embedded, and tested
		}
		d.narrower = narrower
		return d
	})
}

// Dictionary is a QuickFIX XML dictionary, compiled for checking in one pass.
type Dictionary struct {
	fields   map[Tag]*definition
	messages map[Type]*layout
	// envelope is the header and trailer alone, for a type that has no layout.
	envelope *layout
	// narrower is the only values that are sent of some fields, which are taken with more.
	narrower map[Tag]func(value []byte) bool
}

// definition is what a field's value may be.
type definition struct {
	tag    Tag
	name   string
	format format
	// values maps each allowed value to its description. It is nil if any will do.
	values   map[string]string
	single   [256]bool // those of one byte, which most are
	multiple bool      // values are separated by spaces
}

type section uint8

const (
	header section = iota
	body
	trailer
)

// member is a field's place in a message or a group.
type member struct {
	*definition
	index   int
	section section
	group   *layout // if the field counts a group
	within  *member // the field that counts its group, if it is in one
}

// layout is the members of a message or of a group's entry.
type layout struct {
	name     string
	counter  *member // if it is a group's
	groups   []*layout
	standard []*member // by tag, up to the last that the standard defines
	custom   map[Tag]*member
	required []*member
	size     int
}

const (
	lastStandardTag = 956
	maxMembers      = 512
)

func (l *layout) member(tag Tag) *member {
	if int(tag) < len(l.standard) {
		return l.standard[tag]
	}
	return l.custom[tag]
}

// find is like member, but looks inside the groups too.
func (l *layout) find(tag Tag) *member {
	found := l.member(tag)
	for i := 0; found == nil && i < len(l.groups); i++ {
		found = l.groups[i].find(tag)
	}
	return found
}

// NewDictionary compiles a dictionary from its XML.
func NewDictionary(xml string) (*Dictionary, error) {
	source, err := datadictionary.ParseSrc(strings.NewReader(xml))
	if err != nil {
		return nil, fmt.Errorf("reading the FIX dictionary: %w", err)
	}
	d := &Dictionary{fields: map[Tag]*definition{}, messages: map[Type]*layout{}}
	for tag, f := range source.FieldTypeByTag {
		def := &definition{tag: Tag(tag), name: f.Name(), format: formatOf(f.Type), multiple: f.Type == "MULTIPLEVALUESTRING"}
		if len(f.Enums) > 0 {
			def.values = map[string]string{}
		}
		for value, enum := range f.Enums {
			if def.values[value] = enum.Description; len(value) == 1 {
				def.single[value[0]] = true
			}
		}
		d.fields[def.tag] = def
	}
	message := func(name string, parts []datadictionary.MessagePart) *layout {
		l := newLayout(name)
		d.add(l, source.Header.Parts, header, true)
		d.add(l, parts, body, true)
		d.add(l, source.Trailer.Parts, trailer, true)
		return l
	}
	d.envelope = message("", nil)
	for msgType, m := range source.Messages {
		l := message(m.Name, m.Parts)
		if l.size > maxMembers {
			return nil, fmt.Errorf("the FIX dictionary gives %s %d fields; at most %d are supported", m.Name, l.size, maxMembers)
		}
		d.messages[Type(msgType)] = l
	}
	return d, nil
}

func newLayout(name string) *layout {
	return &layout{name: name, standard: make([]*member, lastStandardTag+1), custom: map[Tag]*member{}}
}

// add flattens parts into a layout. A field is required only if every component around it is.
func (d *Dictionary) add(l *layout, parts []datadictionary.MessagePart, in section, required bool) {
	for _, part := range parts {
		switch part := part.(type) {
		case datadictionary.Component:
			d.add(l, part.Parts(), in, required && part.Required())
		case *datadictionary.FieldDef:
			m := &member{definition: d.fields[Tag(part.Tag())], index: l.size, section: in, within: l.counter}
			if part.IsGroup() {
				m.group = newLayout(m.name)
				m.group.counter, l.groups = m, append(l.groups, m.group)
				d.add(m.group, part.Parts, in, true)
			}
			if required && part.Required() {
				l.required = append(l.required, m)
			}
			if l.size++; m.tag <= lastStandardTag {
				l.standard[m.tag] = m
			} else {
				l.custom[m.tag] = m
			}
		}
	}
}

// Name names a tag for people, as "Price (44)" or "tag 9999".
func (d *Dictionary) Name(tag Tag) string {
	if def := d.fields[tag]; def != nil {
		return def.String()
	}
	return fmt.Sprintf("tag %d", tag)
}

// Describe gives a field's name and the meaning of its value. Either may be unknown, and empty.
func (d *Dictionary) Describe(f Field) (name, meaning string) {
	def := d.fields[f.Tag]
	if def == nil {
		return "", ""
	}
	if l := d.messages[Type(f.Value)]; f.Tag == MsgType && l != nil {
		return def.name, l.name
	}
	return def.name, def.values[string(f.Value)]
}

// Allows reports whether a field may be sent: the dictionary has its tag, and every client takes its value.
func (d *Dictionary) Allows(f Field) bool {
	def, narrower := d.fields[f.Tag], d.narrower[f.Tag]
	return def != nil && def.check(f.Value) == nil && (narrower == nil || narrower(f.Value))
}

func (d *definition) String() string { return fmt.Sprintf("%s (%d)", d.name, d.tag) }
