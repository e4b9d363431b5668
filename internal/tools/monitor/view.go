package monitor

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
)

const (
	refresh = 250 * time.Millisecond
	// recentLines is how many alerts, and how many trades, are kept at least for the view.
	recentLines = 50

	// The view has the alternate screen, with no cursor and no wrapping.
	enterScreen = "\x1b[?1049h\x1b[?25l\x1b[?7l"
	leaveScreen = "\x1b[?7h\x1b[?25h\x1b[?1049l"
)

// style is a parameter of the terminal's SGR sequence.
type style string

const (
	normal style = ""
	bold   style = "1"
	red    style = "31"
	green  style = "32"
	yellow style = "33"
)

type row struct {
	style style
	text  string
}

// recent holds the last alerts and trades, oldest first.
type recent struct {
	alerts []book.Alert
	trades []book.Trade
}

func (r *recent) add(event book.Event) {
	switch e := event.(type) {
	case book.Alert:
		r.alerts = keepLast(r.alerts, e)
	case book.Trade:
		r.trades = keepLast(r.trades, e)
	}
}

// keepLast drops the older half when the list is full, and so never allocates again.
func keepLast[T any](list []T, newest T) []T {
	if len(list) == 2*recentLines {
		list = slices.Delete(list, 0, recentLines)
	}
	return append(list, newest)
}

// Watch draws the book on a terminal until the context ends, and leaves the screen as it was.
func (m *Monitor) Watch(ctx context.Context, terminal *os.File) {
	// A terminal that cannot be drawn on is no reason to stop following the feeds.
	_, _ = terminal.WriteString(enterScreen)
	defer terminal.WriteString(leaveScreen) //nolint:errcheck // as above
	colour := os.Getenv("NO_COLOR") == ""
	for ticker := time.Tick(refresh); ; {
		width, height, err := term.GetSize(int(terminal.Fd()))
		if err != nil || width == 0 || height == 0 {
			width, height = 80, 24
		}
		_, _ = terminal.WriteString(paint(m.screen(height, time.Now()), width, colour))
		select {
		case <-ctx.Done():
			return
		case <-ticker:
		}
	}
}

func paint(rows []row, width int, colour bool) string {
	var lines []string
	for _, r := range rows {
		r.text = cut(r.text, width)
		if colour && r.style != normal {
			r.text = fmt.Sprintf("\x1b[%sm%s\x1b[%sm", r.style, r.text, normal)
		}
		lines = append(lines, "\x1b[2K"+r.text)
	}
	return "\x1b[H" + strings.Join(lines, "\r\n")
}

// screen lays the view out in exactly height rows. Alerts come first, and the largest positions.
func (m *Monitor) screen(height int, now time.Time) []row {
	m.mu.Lock()
	counts, positions, feeds := m.book.Counts(), m.book.Positions(), slices.Clone(m.feeds)
	alerts, trades := slices.Clone(m.recent.alerts), slices.Clone(m.recent.trades)
	m.mu.Unlock()

	rows := []row{{bold, "fixcall monitor  " + clock(now) + " in São Paulo  Ctrl-C quits"}}
	for _, f := range feeds {
		colour := map[fixclient.State]style{fixclient.Live: green, fixclient.Down: red}[f.State]
		rows = append(rows, row{cmp.Or(colour, yellow), shown(f.Feed) + " is " + describeState(f)})
	}
	if err := m.unposted(); err != nil {
		rows = append(rows, row{yellow, shown(err.Error())})
	}
	rows = append(rows, row{normal, describeCounts(counts)}, row{}, row{bold, describeAlerts(counts.Alerts)})

	const headings = 4 // of the positions and the trades, each after a blank row
	room := max(height-len(rows)-headings, 0)
	alertRows := min(len(alerts), max(room/3, room-len(positions)-len(trades)))
	room -= alertRows
	tradeRows := min(len(trades), max(room/3, room-len(positions)))

	for _, a := range slices.Backward(alerts[len(alerts)-alertRows:]) {
		rows = append(rows, row{red, describeAlert(a)})
	}
	rows = append(append(rows, row{}), positionRows(positions, room-tradeRows)...)
	rows = append(rows, row{}, row{bold, "last trades"})
	for _, t := range slices.Backward(trades[len(trades)-tradeRows:]) {
		rows = append(rows, row{normal, describeTrade(t)})
	}
	return append(rows, make([]row, max(height-len(rows), 0))...)[:height]
}

func positionRows(positions []book.Position, room int) (rows []row) {
	all := len(positions)
	if all > room {
		positions = largest(positions, max(room-1, 0))
	}
	for _, line := range positionTable(positions) {
		rows = append(rows, row{normal, line})
	}
	if rows[0].style = bold; all > len(positions) {
		rows = append(rows, row{normal, fmt.Sprintf("and %d more, none larger", all-len(positions))})
	}
	return rows
}

// largest is at most so many positions, long or short.
func largest(positions []book.Position, most int) []book.Position {
	size := func(p book.Position) follow.Quantity { return p.Net.AtLeast(p.Net.Negated()) }
	slices.SortStableFunc(positions, func(a, b book.Position) int { return size(b).Compare(size(a)) })
	return positions[:min(len(positions), most)]
}
