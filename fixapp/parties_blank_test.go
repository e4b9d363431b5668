package fixapp

import (
	"strings"
	"testing"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
)

func TestABlankInvestorNamesNobodySoTheOrderKeepsItsOwn(t *testing.T) {
	var o venue.Order
	m := wire.Fields("453=1\x01448=  \x01447=D\x01452=5\x01")
	o.Parties, o.Investor = readParties(m)
	o.Labels = o.Over(venue.Labels{Investor: "77"})
	sent := FIX44.partiesOf(&o)
	if got := strings.ReplaceAll(string(sent.appendTo(nil)), "\x01", "|"); o.Investor != "77" || got != "453=1|448=77|447=D|452=5|" {
		t.Errorf("the investor is %q, and an upstream gets %s", o.Investor, got)
	}
}
