package operator

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/fixcall/fixcall/internal/store/jetstream/natstest"
	"github.com/fixcall/fixcall/tests/harness"
)

// tests/testdata/stream-v1.json is all that NATS held of a venue in version 1 of the
// format, and is never to be written again: the journal, the snapshots and the lease.
// The venue of journal-v1 was copied to it, and then served there and took one order.

// storedStream is a JetStream stream, apart from the way in which a server files it.
type storedStream struct {
	Config   jetstream.StreamConfig
	Messages []storedMessage
}

type storedMessage struct {
	Subject string
	Header  nats.Header `json:",omitempty"`
	Data    []byte
}

func TestStreamOfVersion1StillOpensWhole(t *testing.T) {
	t.Parallel()
	content, err := os.ReadFile("../testdata/stream-v1.json")
	harness.Check(t, err)
	var streams []storedStream
	harness.Check(t, json.Unmarshal(content, &streams))
	cluster := natstest.Start(t, 1, "")
	js := cluster.Client(t)
	for _, s := range streams {
		_, err := js.CreateStream(t.Context(), s.Config)
		harness.Check(t, err)
		for _, m := range s.Messages {
			_, err := js.PublishMsg(t.Context(), &nats.Msg{Subject: m.Subject, Header: m.Header, Data: m.Data})
			harness.Check(t, err)
		}
	}

	v := harness.NewVenue(t, harness.StreamSettings(cluster)+formatSettings)
	settings := harness.WriteFile(t, t.TempDir(), "settings.yaml", v.Settings)
	harness.Contains(t, harness.Run(t, "journal", "verify", "--config", settings).Succeeds(t), "15 orders and 4 trades; a start restores 7 open orders")
	v.Start()
	harness.Contains(t, v.API("GET", "/firms/1", ""), `"symbol":"DI1F28","net":-5`, `"symbol":"FROF28","net":100`)
	v.Shows("FROF28", `"settlement":{"date":"2026-03-09","step":"P1","price":"4.80"}`)

	buyer := v.Connect("BROKER1")
	buyer.NextOut = 4
	harness.Equal(t, "the Logon's number", buyer.Reconnect(v).Number(34), 4)
	buyer.Send("2", "7=2|16=2")
	buyer.Expect("43=Y|150=0|11=streamed")
	v.Logon("BROKER2", "141=Y").Order("new", "sell 10 FRCF30 4.80")
	buyer.Expect("150=F|11=streamed|32=10|151=20")
}
