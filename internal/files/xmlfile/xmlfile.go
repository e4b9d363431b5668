// Package xmlfile walks XML in bounded memory, however deep or long its elements are.
package xmlfile

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/charmap"

	"github.com/fixcall/fixcall/internal/files/textfile"
)

const (
	maxDepth = 32
	// maxTokenBytes bounds a tag together with the text and comments before it.
	maxTokenBytes = 1 << 20
)

var errLongToken = fmt.Errorf("a tag or a text is over the limit of %s", textfile.Size(maxTokenBytes))

// Element is an element at its end. It is good only during its visit.
type Element struct {
	// Path has the names from the top element down to this one, without their prefixes.
	Path []string
	// Text is what it holds after its last child.
	Text       []byte
	Attributes []xml.Attr
	// Line is where it starts.
	Line int
}

// Name is the element's own.
func (e *Element) Name() string { return e.Path[len(e.Path)-1] }

// In reports whether the element's parent has the name.
func (e *Element) In(parent string) bool { return len(e.Path) > 1 && e.Path[len(e.Path)-2] == parent }

// Attribute is empty if the element lacks it.
func (e *Element) Attribute(name string) string {
	for _, a := range e.Attributes {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// Walk visits each element as it ends, so children come before their parent.
func Walk(r io.Reader, visit func(*Element) error) error {
	in := &rationed{Reader: bufio.NewReader(r)}
	decoder := xml.NewDecoder(in)
	decoder.CharsetReader = charsetReader
	var (
		open []Element
		path []string
		text []byte
	)
	for {
		token, err := decoder.RawToken()
		line, _ := decoder.InputPos()
		switch {
		case errors.Is(err, io.EOF) && len(open) > 0:
			return &xml.SyntaxError{Msg: "unexpected EOF", Line: line}
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
		switch token := token.(type) {
		case xml.CharData:
			text = append(text, token...)
			continue
		case xml.StartElement:
			if len(open) == maxDepth {
				return fmt.Errorf("line %d: elements are nested over %d deep, which is the limit", line, maxDepth)
			}
			path = append(path, token.Name.Local)
			open = append(open, Element{Path: path, Attributes: token.Attr, Line: line})
		case xml.EndElement:
			last := len(open) - 1
			if last < 0 || path[last] != token.Name.Local {
				return &xml.SyntaxError{Msg: "unexpected end of " + textfile.Quote(token.Name.Local), Line: line}
			}
			open[last].Text = text
			if err := visit(&open[last]); err != nil {
				return err
			}
			open, path = open[:last], path[:last]
		default:
			continue
		}
		text, in.used = text[:0], 0
	}
}

// rationed fails once too much has been read since the last tag.
type rationed struct {
	*bufio.Reader
	used int
}

func (r *rationed) ReadByte() (byte, error) {
	if r.used++; r.used > maxTokenBytes {
		return 0, errLongToken
	}
	return r.Reader.ReadByte()
}

// Read serves the decoder of a code page.
func (r *rationed) Read(p []byte) (int, error) {
	if r.used > maxTokenBytes {
		return 0, errLongToken
	}
	n, err := r.Reader.Read(p)
	r.used += n
	return n, err
}

func charsetReader(charset string, r io.Reader) (io.Reader, error) {
	if strings.HasPrefix(strings.ToLower(charset), "utf") { // decoded already
		return r, nil
	}
	return charmap.Windows1252.NewDecoder().Reader(r), nil // it covers ISO-8859-1
}
