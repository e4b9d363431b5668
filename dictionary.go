// Package fixcall holds the venue's FIX dictionaries. The program is in
// cmd/fixcall, and the libraries are spec, validate and auction.
package fixcall

import (
	_ "embed" // for the dictionaries
	"encoding/xml"
	"slices"
	"sync"
)

var (
	//go:embed fix44.xml
	fix44 string
	//go:embed entrypoint.xml
	entryPointChanges string
)

// FIX44 returns the venue's FIX 4.4 dictionary, in QuickFIX's XML format.
func FIX44() string { return fix44 }

// EntryPoint returns the dictionary of the entrypoint dialect, in the same format.
func EntryPoint() string { return entryPoint() }

var entryPoint = sync.OnceValue(func() string {
	var base, changes element
	must(xml.Unmarshal([]byte(fix44), &base))
	must(xml.Unmarshal([]byte(entryPointChanges), &changes))
	base.merge(changes)
	merged, err := xml.MarshalIndent(base, "", " ")
	must(err)
	return xml.Header + string(merged) + "\n"
})

func must(err error) {
	if err != nil {
		panic(err) // the files are embedded, and tested
	}
}

type element struct {
	XMLName    xml.Name
	After      string     `xml:"after,attr,omitempty"`
	Attributes []xml.Attr `xml:",any,attr"`
	Children   []element  `xml:",any"`
}

func (e *element) identity() string {
	for _, a := range e.Attributes {
		if a.Name.Local == "name" || a.Name.Local == "enum" {
			return a.Value
		}
	}
	return e.XMLName.Local
}

// merge applies changes as the comment in entrypoint.xml describes.
func (e *element) merge(changes element) {
	for _, a := range changes.Attributes {
		if i := slices.IndexFunc(e.Attributes, func(own xml.Attr) bool { return own.Name == a.Name }); i >= 0 {
			e.Attributes[i] = a
		}
	}
	if len(changes.Children) == 0 {
		e.Children = nil
	}
	for _, child := range changes.Children {
		if i := e.index(child.identity()); i >= 0 {
			e.Children[i].merge(child)
		} else if after := child.After; after != "" {
			child.After = ""
			e.Children = slices.Insert(e.Children, e.index(after)+1, child)
		} else {
			e.Children = append(e.Children, child)
		}
	}
}

func (e *element) index(identity string) int {
	return slices.IndexFunc(e.Children, func(child element) bool { return child.identity() == identity })
}
