package monitor

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
	"github.com/fixcall/fixcall/internal/tools/monitor/feed"
	"github.com/fixcall/fixcall/internal/wire"
)

// overfill is a report that trades more than its order's one contract.
func overfill(symbol string, quantity int) []byte {
	return wire.AppendMessage(nil, wire.FromDisplay(fmt.Sprintf("35=8|115=%s|1=%[1]s|37=%[1]s|17=%[1]s|150=F|55=%[1]s|54=1|38=1|32=%d|31=4.8|", symbol, quantity)))
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestWhatACrashKeptFromTheOutputIsWrittenAtTheNextStart(t *testing.T) {
	dir := t.TempDir()
	run := func(out io.Writer, symbols ...string) (err error) {
		m := New(Options{}, NewJSON(out), zerolog.Nop())
		must(t, m.open(dir))
		for _, symbol := range symbols {
			err = errors.Join(err, sink{m, "feed"}.Keep([]fixclient.Item{{Raw: overfill(symbol, 1)}}, fixclient.Numbers{}))
		}
		must(t, m.store.Close())
		return err
	}
	must(t, run(io.Discard, "SHOWN"))
	gone, broken := io.Pipe()
	must(t, gone.Close())
	if run(broken, "UNSHOWN") == nil {
		t.Fatal("an output that cannot be written is no error")
	}
	var next, last bytes.Buffer
	must(t, errors.Join(run(&next), run(&last)))
	if got := next.String(); !strings.HasPrefix(got, `{"type":"fill","id":"2.1","again":true,`) || strings.Contains(got, `"SHOWN"`) || last.Len() > 0 {
		t.Errorf("the next start wrote\n%s\nand the one after\n%s", got, &last)
	}
}

func TestAFeedsTextCannotDriveTheTerminal(t *testing.T) {
	var shown bytes.Buffer
	text := NewText(&shown)
	text.Trades = true
	for _, out := range []Output{text, NewJSON(&shown)} {
		m := New(Options{Rules: book.Rules{Limits: book.Limits{{Pattern: book.Holding{Session: "*", Account: "*"}}}}}, out, zerolog.Nop())
		must(t, m.ReadLog("log\x1b", bytes.NewReader(overfill("A\x1b[2J\u009b\u202e\t\x7f", 2)), feed.LogOptions{}))
		_, err := m.Conclude(nil)
		must(t, err)
		for _, r := range m.screen(24, time.Now()) {
			shown.WriteString(r.text + "\n")
		}
	}
	if got := shown.String(); !strings.Contains(got, "OVERFILL") || strings.ContainsFunc(got, func(r rune) bool { return r != '\n' && !unicode.IsGraphic(r) }) {
		t.Errorf("the output is %q", got)
	}
}

func TestTheViewFitsAnyScreenAndKeepsWhatMatters(t *testing.T) {
	m := New(Options{}, NewText(io.Discard), zerolog.Nop())
	for i := range 100 {
		must(t, m.ReadLog("log", bytes.NewReader(overfill(fmt.Sprint("S", i), 2+i%50*10+i/50)), feed.LogOptions{}))
	}
	for height := 1; height < 60; height++ {
		lines := strings.Split(strings.NewReplacer("\x1b[H", "", "\x1b[2K", "").Replace(paint(m.screen(height, time.Now()), 40, false)), "\r\n")
		if len(lines) != height {
			t.Errorf("a screen of %d lines got %d", height, len(lines))
		}
		for _, line := range lines {
			if utf8.RuneCountInString(line) > 40 {
				t.Errorf("%q is too wide", line)
			}
		}
	}
	screen := paint(m.screen(24, time.Now()), 100, false)
	for _, want := range []string{"alerts: 100 OVERFILL", `order "S99" is for 1 and has traded 493`, "S49", "more, none larger", "buy 493 S99"} {
		if !strings.Contains(screen, want) {
			t.Errorf("%q is missing from\n%s", want, screen)
		}
	}
}
