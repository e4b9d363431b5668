package server

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/fixcall/fixcall/internal/files/textfile"
)

// settingsText is a settings file as it is written. One that is cut off is mostly still sound
// YAML, and a reload of it would cancel the orders of the sessions that it lost, and lift limits.
type settingsText string

// endMarker is YAML's own line for the end of a document.
const endMarker = "..."

// text is empty if the file cannot be read, which loading it will report.
func (s Source) text() settingsText {
	const mostBytes = 16 << 20 // more than a load takes
	if s.Load == nil {
		return ""
	}
	content, _ := textfile.ReadFile(s.File, mostBytes)
	if decoded, err := textfile.Decode(bytes.NewReader(content)); err == nil {
		content, _ = io.ReadAll(io.LimitReader(decoded, mostBytes))
	}
	return settingsText(content)
}

// lines leaves out those that are blank or comments, and the spaces that end the rest.
func (t settingsText) lines() (lines []string) {
	for line := range strings.Lines(string(t)) {
		if content := strings.TrimSpace(line); content != "" && content[0] != '#' {
			lines = append(lines, strings.TrimRight(line, " \t\r\n"))
		}
	}
	return lines
}

func (t settingsText) ended() bool {
	lines := t.lines()
	return len(lines) > 0 && strings.Fields(lines[len(lines)-1])[0] == endMarker
}

// checkWhole refuses a text that looks like the old one cut off. Without an
// end marker, the loss of the last line or entry cannot be told from an edit.
func (t settingsText) checkWhole(old settingsText) error {
	if t.ended() {
		return nil
	}
	if old.ended() {
		return errors.New(`it no longer ends with the line "...", so it may have been cut off; put that back`)
	}
	rest, shortened := strings.CutPrefix(string(old), string(t))
	lost := settingsText(rest).lines()
	midLine := !strings.HasSuffix(string(t), "\n") && strings.TrimSpace(strings.SplitN(rest, "\n", 2)[0]) != ""
	if !shortened || !midLine && (len(lost) <= 1 || isOneEntry(lost)) {
		return nil
	}
	last := strings.Count(strings.TrimSuffix(string(t), "\n"), "\n") + 1
	return fmt.Errorf(`it is as it was up to line %d and has lost the rest, as if cut off; if that is meant, end it with the line "..."`, last)
}

// isOneEntry reports whether the lines are a list's entry, with what is nested in it.
func isOneEntry(lines []string) bool {
	indent := func(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }
	return strings.Fields(lines[0])[0] == "-" && !slices.ContainsFunc(lines[1:], func(line string) bool { return indent(line) <= indent(lines[0]) })
}
