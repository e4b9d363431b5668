package harness

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

// TwoParties is a Parties group with another group nested in it.
const TwoParties = "453=2|448=7|447=D|452=7|448=T1|447=D|452=36|802=2|523=a|803=1|523=b|803=2"

// OrderFields is the body of a NewOrderSingle, from such words as "buy 10 FRCF28 4.80" or "sell 5 DOLJ26 market".
func OrderFields(id, words string) string {
	w := strings.Fields(words)
	price := "40=2|44=" + w[3]
	if w[3] == "market" {
		price = "40=1"
	}
	return fmt.Sprintf("11=%s|55=%s|54=%d|60=%s|38=%s|%s", id, w[2], 1+slices.Index([]string{"buy", "sell"}, w[0]), Timestamp(time.Now()), w[1], price)
}

// Order sends a NewOrderSingle, from the words that OrderFields takes.
func (c *Client) Order(id, words string, extra ...string) {
	c.T.Helper()
	c.Send("D", append([]string{OrderFields(id, words)}, extra...)...)
}

// Place sends an order and returns its acknowledgment.
func (c *Client) Place(id, words string, extra ...string) Message {
	c.T.Helper()
	c.Order(id, words, extra...)
	return c.Expect("35=8|150=0|11=" + id)
}

// Amend sends an OrderCancelReplaceRequest, from the words that OrderFields takes.
func (c *Client) Amend(id, orig, words string, extra ...string) {
	c.T.Helper()
	c.Send("G", append([]string{"41=" + orig, OrderFields(id, words)}, extra...)...)
}

// Cancel takes such words as "buy FRCF28".
func (c *Client) Cancel(id, orig, words string, extra ...string) {
	c.T.Helper()
	side, symbol, _ := strings.Cut(words, " ")
	fields, _, _ := strings.Cut(OrderFields(id, side+" 0 "+symbol+" market"), "|38=")
	c.Send("F", append([]string{"41=" + orig, fields}, extra...)...)
}

// Pipeline writes n orders without waiting. Their ClOrdIDs count up from prefix+"0".
func (c *Client) Pipeline(prefix string, n int, words string, extra ...string) {
	c.T.Helper()
	var all strings.Builder
	for i := range n {
		all.WriteString(c.Compose("D", append([]string{OrderFields(prefix+strconv.Itoa(i), words)}, extra...)...))
	}
	c.Write(all.String())
}
