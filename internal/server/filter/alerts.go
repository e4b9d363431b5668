package filter

import (
	"fmt"
	"strings"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/core/routing"
)

// alert tells an operator about an order. The text follows the order's name.
func (t turn) alert(code follow.Code, o *routing.Order, format string, args ...any) {
	t.raise(routing.Alert{Code: code, Session: o.Session, Symbol: o.Symbol, OrderID: o.UpstreamID, ClOrdID: o.ClOrdID},
		"order %q %s", o.ClOrdID, fmt.Sprintf(format, args...))
}

// raise puts an alert in the journal, from which the API and the metrics have it, and in the log.
func (t turn) raise(a routing.Alert, format string, args ...any) {
	a.At, a.Text, a.Symbol, a.OrderID = t.now, brief(fmt.Sprintf(format, args...)), brief(a.Symbol), brief(a.OrderID)
	t.emit(&a)
	t.Log.Error().Str("alert", string(a.Code)).Str("session", string(a.Session)).Str("order_id", a.OrderID).Msg(a.Text)
}

// brief bounds a text that the upstream had a hand in.
func brief(text string) string {
	const longest = 500
	return strings.Clone(strings.ToValidUTF8(text[:min(len(text), longest)], "?"))
}
