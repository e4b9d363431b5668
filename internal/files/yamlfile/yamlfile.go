// Package yamlfile reads YAML strictly: one document, of bounded size and depth
// even with its aliases expanded, so that nothing in a file is passed over and
// no file can exhaust the process that reloads it.
package yamlfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/fixcall/fixcall/internal/files/textfile"
)

// The limits leave room for some 20,000 risk entries.
const (
	maxBytes  = 4 << 20
	maxValues = 500_000
	maxDepth  = 32
	maxItems  = 50_000
	// maxKeys bounds one mapping, whose keys the library compares pair by pair.
	maxKeys = 256
)

var errTooMany = fmt.Errorf("the file has over %d values, which is the limit", maxValues)

// Read parses a file. The error does not name it, unless it could not be read.
func Read(path string) (*yaml.Node, error) {
	content, err := textfile.ReadFile(path, maxBytes)
	if err != nil {
		return nil, err
	}
	return Parse(content)
}

// Decode reads a file into a struct with yaml tags. A key that it lacks is an error, which names the file.
func Decode[T any](path string, into *T) error {
	content, err := textfile.ReadFile(path, maxBytes)
	if err != nil {
		return err
	}
	root, err := Parse(content)
	if root != nil {
		decoder := yaml.NewDecoder(bytes.NewReader(content)) // a node cannot refuse unknown keys
		decoder.KnownFields(true)
		err = decoder.Decode(into)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// Parse returns the document's top node, or nil if it is empty.
func Parse(content []byte) (*yaml.Node, error) {
	if countMarks(content) > maxValues {
		return nil, errTooMany
	}
	var first, second yaml.Node
	decoder := yaml.NewDecoder(bytes.NewReader(content))
	if err := decoder.Decode(&first); errors.Is(err, io.EOF) {
		return nil, nil
	} else if err != nil {
		return nil, cmp.Or(checkEncoding(content), err)
	}
	if err := decoder.Decode(&second); err == nil {
		return nil, fmt.Errorf("line %d: --- starts a second document, and a file holds one; take the line out, or split the file", second.Line)
	} else if !errors.Is(err, io.EOF) {
		return nil, cmp.Or(checkEncoding(content), err)
	}
	root := first.Content[0]
	if err := new(extent).measure(root, 1); err != nil || root.ShortTag() == "!!null" {
		return nil, err
	}
	return root, nil
}

// countMarks counts what can start a value, and so bounds the parser's memory before it runs.
func countMarks(content []byte) (marks int) {
	for _, b := range content {
		if strings.IndexByte(",:-?[{", b) >= 0 {
			marks++
		}
	}
	return marks
}

// extent is how much a document holds once each alias stands for its anchor.
type extent struct{ values, bytes int }

func (e *extent) measure(node *yaml.Node, depth int) error {
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	e.values, e.bytes = e.values+1, e.bytes+len(node.Value)
	switch {
	case e.values > maxValues:
		return fmt.Errorf("with its aliases expanded, %w", errTooMany)
	case e.bytes > maxBytes:
		return fmt.Errorf("with its aliases expanded, the file is over the limit of %s", textfile.Size(maxBytes))
	case depth > maxDepth:
		return fmt.Errorf("line %d: values are nested over %d deep, which is the limit", node.Line, maxDepth)
	case node.Kind == yaml.SequenceNode && len(node.Content) > maxItems:
		return fmt.Errorf("line %d: the list has over %d items, which is the limit", node.Line, maxItems)
	case node.Kind == yaml.MappingNode && len(node.Content) > 2*maxKeys:
		return fmt.Errorf("line %d: the mapping has over %d keys, which is the limit", node.Line, maxKeys)
	}
	for _, child := range node.Content {
		if err := e.measure(child, depth+1); err != nil {
			return err
		}
	}
	return nil
}

// checkEncoding finds a line in a legacy code page, which the parser would complain of without saying where.
func checkEncoding(content []byte) error {
	if bytes.IndexByte(content, 0) >= 0 { // UTF-16, which it reads
		return nil
	}
	if i := slices.IndexFunc(bytes.Split(content, []byte("\n")), func(line []byte) bool { return !utf8.Valid(line) }); i >= 0 {
		return fmt.Errorf("line %d is not UTF-8; save the file as UTF-8", i+1)
	}
	return nil
}
