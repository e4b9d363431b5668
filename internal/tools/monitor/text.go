package monitor

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
	"github.com/fixcall/fixcall/internal/tools/monitor/feed"
	"github.com/fixcall/fixcall/internal/tools/monitor/reconcile"
	"github.com/fixcall/fixcall/spec"
)

// Text writes alerts as they come, and the conclusion as tables.
type Text struct {
	// Trades adds a line for each fill, bust and correction.
	Trades bool
	// Hushed leaves out all but the conclusion, while a view has the screen.
	Hushed bool

	out       *bufio.Writer
	positions []book.Position
	breaks    []reconcile.Break
	begun     bool
}

// NewText returns an output for people.
func NewText(w io.Writer) *Text { return &Text{out: bufio.NewWriter(w)} }

// Write implements [Output].
func (t *Text) Write(l Line) {
	again := ""
	if l.Again {
		again = " (possibly shown before)"
	}
	switch e := l.Event.(type) {
	case book.Alert:
		if !t.Hushed {
			t.print(fmt.Sprintf("%s [%s]%s", describeAlert(e), describeSource(e.Source), again))
		}
	case book.Trade:
		if t.Trades && !t.Hushed {
			t.print(describeTrade(e) + again)
		}
	case book.Position:
		t.positions = append(t.positions, e)
	case reconcile.Break:
		t.breaks = append(t.breaks, e)
	case Summary:
		t.conclude(e)
	}
}

// Flush implements [Output].
func (t *Text) Flush() error { return t.out.Flush() }

func (t *Text) print(line string) {
	t.begun = true
	_, _ = t.out.WriteString(line + "\n") // the writer keeps its first error for Flush
}

func (t *Text) paragraph(lines []string) {
	if t.begun && len(lines) > 0 {
		t.print("")
	}
	for _, line := range lines {
		t.print(line)
	}
}

func (t *Text) conclude(s Summary) {
	if len(t.positions) > 0 {
		t.paragraph(positionTable(t.positions))
	}
	var breaks []string
	for _, b := range t.breaks {
		breaks = append(breaks, fmt.Sprintf("%-20s  %s", b.Code, b.Text))
	}
	t.paragraph(breaks)
	t.paragraph([]string{describeCounts(s.Counts), describeAlerts(s.Alerts)})
	if r := s.Reconciled; r != nil {
		t.print(fmt.Sprintf("reconciled: %s, %s", count(r.Matched, "matching fill"), count(r.Breaks, "break")))
	}
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

func describeCounts(c book.Counts) string {
	return fmt.Sprintf("%s, %s ignored; %s, %d working; %s, %s", count(c.Reports, "report"), count(c.Replays, "replay"),
		count(c.Orders, "order"), c.Working, count(c.Fills, "fill"), count(c.Refusals, "refusal"))
}

func describeAlerts(alerts map[book.Code]int) string {
	var parts []string
	for _, code := range slices.Sorted(maps.Keys(alerts)) {
		parts = append(parts, fmt.Sprint(alerts[code], " ", code))
	}
	return "alerts: " + cmp.Or(strings.Join(parts, ", "), "none")
}

func describeState(s feed.Status) string {
	text := strings.ReplaceAll(string(s.State), "_", " ")
	if s.Address != "" {
		text += " at " + s.Address
	}
	if s.Text != "" {
		text += ": " + textfile.Printable(s.Text)
	}
	return text
}

// clock is the time of day at the exchange.
func clock(t time.Time) string {
	if t.IsZero() {
		return "--:--:--"
	}
	return t.In(spec.Zone()).Format(time.TimeOnly)
}

func describeAlert(a book.Alert) string {
	where := ""
	if a.Symbol != "" && a.Code != book.PositionLimit && a.Code != book.RefusalBurst {
		where = shown(a.Symbol) + ": "
	}
	return fmt.Sprintf("%s  %s  %s%s", clock(a.Time), a.Code, where, a.Text)
}

func describeSource(s book.Source) string {
	if s.Line == 0 {
		return shown(s.Feed)
	}
	return fmt.Sprintf("%s:%d", shown(s.Feed), s.Line)
}

func describeTrade(t book.Trade) string {
	holder, net := shown(t.Session), t.Position.String()
	if t.Position.Sign() >= 0 {
		net = "+" + net
	}
	if t.Account != "" {
		holder += " account " + shown(t.Account)
	}
	return fmt.Sprintf("%s  %s  %v %v %s at %v for %s; net %s", clock(t.Time), t.Kind(), t.Side, t.Quantity, shown(t.Instrument()), t.Price, holder, net)
}

func shown(text string) string { return cmp.Or(textfile.Printable(text), "-") }

// cell keeps one long name from widening every line of a table.
func cell(text string) string { return cut(shown(text), 40) }

func cut(text string, width int) string {
	if runes := []rune(text); len(runes) > width {
		return string(runes[:width-1]) + "…"
	}
	return text
}

// positionTable has a heading and then a line for each position.
func positionTable(positions []book.Position) []string {
	var names, figures strings.Builder
	left, right := tabwriter.NewWriter(&names, 0, 0, 1, ' ', 0), tabwriter.NewWriter(&figures, 0, 0, 2, ' ', tabwriter.AlignRight)
	// Writing to memory cannot fail.
	_, _ = fmt.Fprint(left, "session \taccount \tsymbol\t\n")
	opening := func(text string) string { return text + "\t" }
	if !slices.ContainsFunc(positions, func(p book.Position) bool { return !p.Opening.IsZero() }) {
		opening = func(string) string { return "" }
	}
	_, _ = fmt.Fprint(right, "net\t", opening("opening"), "bought\tat\tsold\tat\tbuying\tselling\t\n")
	for _, p := range positions {
		_, _ = fmt.Fprintf(left, "%s \t%s \t%s\t\n", cell(p.Session), cell(p.Account), cell(p.Instrument()))
		_, _ = fmt.Fprintf(right, "%v\t%s%v\t%s\t%v\t%s\t%v\t%v\t\n",
			p.Net, opening(p.Opening.String()), p.Bought, average(p.AverageBuy), p.Sold, average(p.AverageSell), p.Buying, p.Selling)
	}
	_, _ = left.Flush(), right.Flush()
	lines := strings.Split(strings.TrimSuffix(names.String(), "\n"), "\n")
	for i, rest := range strings.Split(figures.String(), "\n")[:len(lines)] {
		lines[i] += rest
	}
	return lines
}

func average(price *decimal.Decimal) string {
	const places = 4
	if price == nil {
		return "-"
	}
	return price.Round(places).String()
}
