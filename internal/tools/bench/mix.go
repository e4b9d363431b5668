package bench

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/fixcall/fixcall/internal/wire"
)

// Mix is the weight of each kind of request.
type Mix struct{ Order, Amend, Cancel int }

// ParseMix reads such text as order=6,amend=2,cancel=2.
func ParseMix(text string) (m Mix, err error) {
	weights := map[string]*int{"order": &m.Order, "amend": &m.Amend, "cancel": &m.Cancel}
	for part := range strings.SplitSeq(text, ",") {
		kind, number, _ := strings.Cut(strings.TrimSpace(part), "=")
		weight, err := strconv.ParseUint(number, 10, 16)
		if weights[kind] == nil || err != nil {
			return m, fmt.Errorf("the mix is %q; it must be whole weights for order, amend and cancel, such as order=6,amend=2,cancel=2", text)
		}
		*weights[kind] = int(weight)
	}
	if m.Order == 0 {
		return m, fmt.Errorf("the mix is %q; it must give order a weight, or there is nothing to amend or cancel", text)
	}
	return m, nil
}

func (m Mix) draw(random *rand.Rand) wire.Type {
	switch n := random.IntN(m.Order + m.Amend + m.Cancel); {
	case n < m.Order:
		return wire.NewOrderSingle
	case n < m.Order+m.Amend:
		return wire.OrderCancelReplaceRequest
	default:
		return wire.OrderCancelRequest
	}
}
