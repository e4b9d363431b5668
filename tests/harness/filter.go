package harness

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
)

// NewFilter prepares a filter that logs on to an address as BROKER7. More is further keys of upstream.
func NewFilter(t testing.TB, address, more, settings string) *Venue {
	f := NewVenue(t, fmt.Sprintf("upstream: {address: %q, sender_comp_id: BROKER7, target_comp_id: FIXCALL, retry: 20ms, %s}\n%s", address, more, settings))
	f.Subcommand = "filter"
	return f
}

// StartFilter returns once the filter is logged on to a venue, which keeps its port across restarts.
func StartFilter(upstream *Venue, more, settings string) *Venue {
	upstream.T.Helper()
	upstream.Listen = upstream.FIX
	return NewFilter(upstream.T, upstream.FIX, more, settings).Start().AwaitUpstream("up")
}

// AwaitUpstream waits until a filter says that its upstream is "up" or "down".
func (v *Venue) AwaitUpstream(state string) *Venue {
	v.T.Helper()
	Eventually(v.T, "the upstream is "+state, func() bool {
		status, answer := v.Request("GET", "/healthz", "")
		return status == http.StatusOK && strings.Contains(answer, `"upstream":"`+state+`"`)
	})
	return v
}
