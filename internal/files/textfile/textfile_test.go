package textfile

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, text) // a buffer takes every write
	_ = w.Close()
	return out.String()
}

func decodeAll(content string) (string, error) {
	in, err := Decode(strings.NewReader(content))
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(in)
	return String(text), err
}

func TestDecode(t *testing.T) {
	for name, content := range map[string]string{
		"UTF-8":             "aç",
		"UTF-8 with a mark": "\xef\xbb\xbfaç",
		"Windows-1252":      "a\xe7",
		"UTF-16LE":          "\xff\xfea\x00\xe7\x00",
		"UTF-16BE":          "\xfe\xff\x00a\x00\xe7",
		"UTF-16LE, no mark": "a\x00\xe7\x00",
		"UTF-16BE, no mark": "\x00a\x00\xe7",
		"UTF-32LE":          "\xff\xfe\x00\x00a\x00\x00\x00\xe7\x00\x00\x00",
		"gzipped UTF-16":    gzipped("\xff\xfea\x00\xe7\x00"),
	} {
		if got, err := decodeAll(content); err != nil || got != "aç" {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
	whole := gzipped("some text")
	if _, err := decodeAll(whole[:len(whole)-4]); err == nil || !strings.Contains(err.Error(), "cut short") {
		t.Errorf("got %v for half a gzip file", err)
	}
}

func TestLines(t *testing.T) {
	for text, want := range map[string]string{
		"a\nb\r\nc\rd":        "1:a 2:b 3:c 4:d ",
		"a\r\n\r\n\rb\r":      "1:a 2: 3: 4:b ",
		"0123456789abcdef\nb": "1:0123456+ 1:789abcd+ 1:ef 2:b ",
		"<12<34<56<78\nb":     "1:<12<34+ 1:<56<78 2:b ",
		"0123456\r\nb":        "1:0123456+ 1: 2:b ",
	} {
		for _, r := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
			var got strings.Builder
			for lines := NewLines(r, 8, "<"); lines.Next(); {
				fmt.Fprintf(&got, "%d:%s%s ", lines.Number(), lines.Bytes(), map[bool]string{true: "+"}[lines.Unfinished()])
			}
			if got.String() != want {
				t.Errorf("%q: got %q, want %q", text, &got, want)
			}
		}
	}
}

func TestPrintable(t *testing.T) {
	for text, want := range map[string]string{"João 1": "João 1", "a\x1b[2J": `"a\x1b[2J"`, "a\tb": `"a\tb"`, "\u202eab": `"\u202eab"`, "\x9b": `"\x9b"`} {
		if got := Printable(text); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
