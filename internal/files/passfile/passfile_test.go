package passfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWhatEachFormTakes(t *testing.T) {
	path := filepath.Join(t.TempDir(), "hunter2")
	if _, err := Line(path); err == nil || strings.Contains(err.Error(), "hunter2") {
		t.Errorf("a missing file gives %v", err)
	}
	for content, want := range map[string][3]string{ // verbatim, as a line, and for the CompID A
		"A b \r\n\n":            {"A b ", "A b ", "b "},
		"A \xe7\t\r\nB c":       {"A \xe7\t\r\nB c", "", "\xe7\t"},
		"\uFEFFA b":             {"\uFEFFA b", "A b", ""},
		"\xfe\xff\x00A\x00\x0a": {"\xfe\xff\x00A\x00", "A", ""},
	} {
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		verbatim, _ := Verbatim(path)
		line, _ := Line(path)
		all, _ := ByCompID(path)
		if got := [3]string{verbatim, line, all["A"]}; got != want {
			t.Errorf("%q reads as %q, want %q", content, got, want)
		}
	}
}
