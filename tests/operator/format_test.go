package operator

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

// tests/testdata/journal-v1 was written in version 1 of the format, and is never to be
// written again. It is a venue and a filter in front of it, over two days with a
// snapshot between them. Each day has an FRO call, an amendment, a refusal, a GTD
// order, a mass cancel, and changes of limits, of a position and of the kill switch.

const formatSettings = `
sessions:
  - {comp_id: BROKER1, firm: "1"}
  - {comp_id: BROKER2, firm: "2", cancel_on_disconnect: disconnect}
  - {comp_id: BROKER3, firm: "3"}
  - {comp_id: BROKER7, firm: "7"}
  - {comp_id: DROPCOPY1, role: drop_copy}
`

func TestJournalsOfVersion1StillOpenWhole(t *testing.T) {
	t.Parallel()
	restore := func(v *harness.Venue, name, summary string) *harness.Venue {
		harness.Check(t, os.CopyFS(v.Data(), os.DirFS("../testdata/journal-v1/"+name)))
		harness.Contains(t, harness.Run(t, "journal", "verify", "--data", v.Data()).Succeeds(t), summary)
		v.Start()
		harness.Contains(t, v.API("GET", "/firms/1", ""), `"collar_percent":"50","max_position":900`, `"symbol":"DI1F28","net":-5`,
			`"symbol":"FRCF28","net":0,"buying":20`, `"symbol":"FROF28","net":100`, `"symbol":"FROF29","net":100`)
		harness.Contains(t, v.API("GET", "/firms/3", ""), `"blocked":true`)
		return v
	}
	v := restore(harness.NewVenue(t, formatSettings), "venue", "14 orders and 4 trades; a start restores 6 open orders")
	f := restore(harness.NewFilter(t, v.FIX, "", formatSettings), "filter", "6 orders and 2 trades; a start restores 2 open orders").AwaitUpstream("up")
	v.Shows("FROF28", `"settlement":{"date":"2026-03-09","step":"P1","price":"4.80"}`)
	v.Shows("DOLJ26", `"phase":"halted"`)
	harness.Equal(t, "the copies that were waiting", len(v.Logon("DROPCOPY1").Drain()), 30)

	seller := v.Connect("BROKER2")
	seller.NextOut = 9
	seller.Reconnect(v)
	seller.Send("2", "7=1|16=0")
	resent := seller.Drain()
	harness.Contains(t, strings.Join(retyped(resent), "\n"), "11=sell28|17=2|150=0|", "448=ana", "11=more29|41=sell29|")
	seller.Send("H", "11=sell29|55=FROF29|54=2")
	seller.Expect("150=I|11=more29|38=400|14=200|6=4.80")

	oms := f.Logon("BROKER1", "141=Y")
	seller.Place("new", "sell 20 FRCF28 4.70")
	oms.Expect("150=F|11=gtd28|432=20260320|32=10")

	// The first release refuses a block above version 1, and would call this one's records malformed.
	v.Stop()
	v.EditJournal(func(journal []byte) []byte {
		harness.Equal(t, "the first block's version", journal[4], 1)
		harness.Equal(t, "the last block's version", journal[bytes.LastIndex(journal, []byte("FXCJ"))+4], 2)
		return journal
	})
	v.Start().Shows("DOLJ26", `"phase":"halted"`)
}

func retyped(messages []harness.Message) (texts []string) {
	for _, m := range messages {
		texts = append(texts, string(m))
	}
	return texts
}
