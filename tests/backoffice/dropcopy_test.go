package backoffice

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

func TestDropCopiesGetWhatIsInScopeEvenWhenAway(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, `
sessions:
  - {comp_id: BROKER1, firm: "1"}
  - {comp_id: BROKER2, firm: "2"}
  - {comp_id: ALL, role: drop_copy}
  - {comp_id: FIRM, role: drop_copy, firms: ["2"]}
  - {comp_id: ACCOUNT, role: drop_copy, accounts: ["77"]}
  - {comp_id: FILLS, role: drop_copy, reports: fills}
`)
	a, b := v.Logon("BROKER1"), v.Logon("BROKER2")
	ack := a.Place("a", "buy 10 FRCF28 4.80", "1=77")
	a.Order("bad", "buy 15 FRCF28 4.80")
	a.Expect("150=8")
	b.Place("b", "sell 10 FRCF28 4.80")
	v.CrashAndRestart()

	for name, want := range map[string]string{"ALL": "a0 bad8 b0 aF bF", "FIRM": "b0 bF", "ACCOUNT": "a0 aF", "FILLS": "aF bF"} {
		c := v.Logon(name)
		var got []string
		for _, m := range c.Drain() {
			if got = append(got, m.Get(11)+m.Get(150)); m.Matches("11=a|150=0") && !m.Matches("797=Y|115=BROKER1|17="+ack.Get(17)) {
				t.Errorf("%s got %s", name, m)
			}
		}
		harness.Equal(t, name+"'s copies", strings.Join(got, " "), want)
		c.Order("x", "buy 10 FRCF28 4.80")
		c.Expect("35=j|58=UNSUPPORTED: this session is read-only*")
	}
}

func TestDropCopyThatStopsReadingDoesNotHoldUpTrading(t *testing.T) {
	t.Parallel()
	const rounds, each = 20, 100
	v := harness.StartVenue(t, "limits: {stall_timeout: 10m}\nfix: {log: {enabled: false}}")
	stalled, c := v.Logon("DROPCOPY1"), v.Logon("BROKER1")
	stalled.Dictionary, c.Dictionary = nil, nil
	parties := "453=1|448=" + strings.Repeat("x", 4000) // enough to fill every buffer on the way
	for round := range rounds {
		for n := range each {
			c.Order(fmt.Sprint(round*each+n), "buy 10 FRCF28 4.80", parties)
		}
		harness.Equal(t, "the acknowledgments", len(c.Drain()), each)
	}
	for n := range rounds * each {
		stalled.Expect(fmt.Sprint("11=", n))
	}
}
