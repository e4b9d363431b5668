// Package textfile reads text as people save it, compressed or not and in any
// Unicode form, line by line in bounded memory; and makes such text safe to show.
package textfile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// bufferBytes is how far a caller can peek into what [Decode] returns.
const bufferBytes = 64 << 10

// maxGzipLayers allows for a web server that compresses what already is.
const maxGzipLayers = 2

const byteOrderMark = "\uFEFF"

// Open opens a file, or standard input if the path is "-".
func Open(path string) (*os.File, error) {
	if path == "-" {
		return os.Stdin, nil
	}
	return os.Open(path)
}

// Read opens a file with [Open] or [os.Open], and passes it on. The error names the file.
func Read(open func(string) (*os.File, error), path string, take func(*os.File) error) error {
	file, err := open(path)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // only read
	if err := take(file); err != nil {
		return fmt.Errorf("%s: %w", file.Name(), err)
	}
	return nil
}

// Decode undoes gzip, turns UTF-16 and UTF-32 into UTF-8, and drops a byte-order
// mark. Any other bytes pass unchanged, since a FIX checksum is over them.
func Decode(r io.Reader) (*bufio.Reader, error) {
	in := bufio.NewReaderSize(r, bufferBytes)
	meter := new(Meter)
	for layer := 0; StartsWith(in, "\x1f\x8b"); layer++ {
		if layer == maxGzipLayers {
			return nil, fmt.Errorf("the file is gzipped over %d times, which is the limit", maxGzipLayers)
		}
		var packed io.Reader = in
		if layer == 0 {
			packed = meter.Packed(in)
		}
		unzipped, err := gzip.NewReader(packed)
		if err != nil {
			return nil, fmt.Errorf("damaged gzip data: %w", err)
		}
		in = bufio.NewReaderSize(meter.Unpacked(gzipReader{unzipped}), bufferBytes)
	}
	if wide := wideEncoding(in); wide != nil {
		in = bufio.NewReaderSize(wide.NewDecoder().Reader(in), bufferBytes)
	}
	if StartsWith(in, byteOrderMark) {
		_, _ = in.Discard(len(byteOrderMark)) // just peeked, so it is there
	}
	return in, nil
}

// gzipReader names the cause that a bare "unexpected EOF" hides.
type gzipReader struct{ *gzip.Reader }

func (r gzipReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = fmt.Errorf("the gzip data is cut short or damaged: %w", err)
	}
	return n, err
}

// StartsWith reports whether the unread input begins with prefix.
func StartsWith(in *bufio.Reader, prefix string) bool {
	head, _ := in.Peek(len(prefix)) // a failed read fails again for whoever reads next
	return string(head) == prefix
}

func wideEncoding(in *bufio.Reader) encoding.Encoding {
	head, _ := in.Peek(4)
	switch {
	case StartsWith(in, "\xff\xfe\x00\x00"), StartsWith(in, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case StartsWith(in, "\xff\xfe"), StartsWith(in, "\xfe\xff"):
		return utf.UTF16(utf.LittleEndian, utf.ExpectBOM)
	case len(head) < 4 || bytes.Count(head, []byte{0}) != 2:
		return nil
	case head[1] == 0 && head[3] == 0:
		return utf.UTF16(utf.LittleEndian, utf.IgnoreBOM)
	case head[0] == 0 && head[2] == 0:
		return utf.UTF16(utf.BigEndian, utf.IgnoreBOM)
	}
	return nil
}

// String reads a line as UTF-8 if it is that, and otherwise as Windows-1252,
// which also covers ISO-8859-1.
func String(line []byte) string {
	if utf8.Valid(line) {
		return strings.TrimPrefix(string(line), byteOrderMark) // joined files have one each
	}
	var text strings.Builder
	for _, b := range line {
		text.WriteRune(charmap.Windows1252.DecodeByte(b))
	}
	return text.String()
}

// Printable returns text as it is, or quoted with escapes if it holds anything
// that a terminal would act on instead of showing.
func Printable(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsGraphic(r) }) {
		return text
	}
	return strconv.Quote(text)
}

// Quote shortens and quotes a user's text for an error message.
func Quote(text string) string {
	const longest = 60
	if utf8.RuneCountInString(text) > longest {
		return fmt.Sprintf("%.*q...", longest, text)
	}
	return strconv.Quote(text)
}
