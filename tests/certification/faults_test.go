package certification

import (
	"bufio"
	"net"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

// certifyFault makes a sound venue look faulty, by changing messages on their way to or from it.
type certifyFault struct {
	name string
	// when is the fields of the messages to change. They are the venue's unless inbound is set.
	when    string
	inbound bool
	// The pattern old is replaced, and the message is framed afresh.
	old, new string
	// fails is the scenario that must fail, with says in its explanation.
	fails, says string
	// waits says that the fault is found only when a wait ends.
	waits bool
}

// certifyBeat turns a message into a Heartbeat, so that its loss leaves no gap.
const certifyWhole, certifyBeat = `^35=\w\|((?:(?:34|49|52|56)=[^|]*\|)+).*`, "35=0|$1"

// certifyCutShort marks where a message is to break off, once it has been framed.
const certifyCutShort = "9999=the rest is never sent|"

var certifyFaults = []certifyFault{
	{name: "tick not enforced", inbound: true, when: "35=D", old: `44=4.805`, new: "44=4.80", fails: "instruments/tick-frc", says: "ExecType (150)"},
	{name: "lot not enforced in a call", inbound: true, when: "35=D|55=FRO*|38=150", old: `38=150`, new: "38=100", fails: "fro/IX-lot", says: "OrdRejReason (103)"},
	{name: "wrong fill price", when: "150=F|31=4.81", old: `\|31=4.81`, new: "|31=4.83", fails: "frc/a-fixing", says: "LastPx (31)"},
	{name: "CumQty reset by a replace", when: "150=5", old: `\|14=\d+`, new: "|14=0", fails: "orders/replace-part-filled", says: "CumQty (14)"},
	{name: "AvgPx is the last price", when: "150=F", old: `(\|31=([\d.]+).*\|6=)[\d.]+`, new: "$1$2", fails: "orders/filled", says: "AvgPx (6)"},
	{name: "LeavesQty on a dead order", when: "150=4|41=*", old: `\|151=0`, new: "|151=50", fails: "orders/cancel", says: "LeavesQty (151)"},
	{name: "no OrigClOrdID", when: "150=5", old: `\|41=[^|]*`, fails: "orders/replace-up", says: "OrigClOrdID (41)"},
	{name: "ExecID repeats", when: "150=F", old: `\|17=[^|]*`, new: "|17=same", fails: "orders/market", says: "repeats the ExecID"},
	{name: "duplicate ClOrdID taken", inbound: true, when: "35=D|38=90", old: `(\|11=[^|]*)`, new: "${1}x", fails: "orders/duplicate", says: "ClOrdID (11)", waits: true},
	{name: "IOC rests", inbound: true, when: "35=D", old: `\|59=3`, fails: "orders/immediate-or-cancel", says: "did not come", waits: true},
	{name: "no resend", inbound: true, when: "35=2", old: certifyWhole, new: certifyBeat, fails: "session/resend", says: "did not come", waits: true},
	{name: "resend without OrigSendingTime", when: "43=Y", old: `\|122=[^|]*`, fails: "session/resend-range", says: "OrigSendingTime (122)"},
	{name: "resend differs", when: "35=8|43=Y", old: `\|448=DESK`, new: "|448=OTHER", fails: "session/resend-group", says: "448=OTHER"},
	{name: "wrong reject reason", when: "35=3", old: `373=13`, new: "373=99", fails: "malformed/repeated-tag", says: "SessionRejectReason (373)"},
	{name: "no News", when: "35=B", old: certifyWhole, new: certifyBeat, fails: "frc/b-news", says: "expected News"},
	{name: "worse amendment taken", inbound: true, when: "35=G|38=40", old: `38=40`, new: "38=60", fails: "frc/g-worsen", says: "OrderCancelReject"},
	{name: "drop copy loses fills", when: "56=DROPCOPY1|150=F", old: certifyWhole, new: certifyBeat, fails: "dropcopy/both-sides", says: "did not come", waits: true},
	{name: "Logout for a Reject", when: "35=3", old: certifyWhole, new: "35=5|${1}58=go away|", fails: "malformed/wrong-value", says: "go away"},
	{name: "a copy under another ClOrdID", when: "56=DROPCOPY1|150=0|38=10|54=1", old: `\|11=`, new: "|11=x", fails: "dropcopy/resend", says: "received only ExecutionReport", waits: true},
	{name: "BodyLength too great", when: "150=5", old: `$`, new: certifyCutShort, fails: "orders/replace", says: "not a whole message", waits: true},
	{name: "a later version's enum", when: "150=8", old: `103=13`, new: "103=18", fails: "instruments/lot-frc", says: "OrdRejReason (103)"},
}

// b3Faults is for a venue whose sessions are in the entrypoint dialect.
var b3Faults = []certifyFault{
	{name: "a bust names no fill", when: "150=H", old: `\|19=[^|]*`, new: "|19=0", fails: "b3/A3", says: "ExecRefID (19)"},
	{name: "a bust revives the quantity", when: "150=H", old: `\|151=0`, new: "|151=100", fails: "b3/A5", says: "LeavesQty (151)"},
	{name: "K never gets a price", when: "150=F|54=2", old: `\|40=2`, new: "|40=K", fails: "b3/B1", says: "OrdType (40)"},
	{name: "the investor is not read", inbound: true, when: "35=D|54=1", old: `\|452=5\|`, new: "|452=76|", fails: "b3/P", says: "ExecType (150)"},
	{name: "FIX 4.4's reason for a locked cancel", when: "35=9", old: `102=7045`, new: "102=2", fails: "b3/K", says: "CxlRejReason (102)"},
}

func (f certifyFault) relay(from, to net.Conn, inbound bool) {
	defer func() { _, _ = from.Close(), to.Close() }()
	pattern, in := regexp.MustCompile(f.old), bufio.NewReader(from)
	for {
		m, err := harness.ReadMessage(in)
		if err != nil {
			return
		}
		fields := string(m[strings.Index(string(m), "|35=")+1 : len(m)-len("10=000|")])
		if inbound == f.inbound && m.Matches(f.when) {
			fields = pattern.ReplaceAllString(fields, f.new)
		}
		framed, _, _ := strings.Cut(harness.Frame(fields), harness.SOH(certifyCutShort))
		if _, err := to.Write([]byte(framed)); err != nil {
			return
		}
	}
}

// proxy listens until the test ends, and returns its address.
func (f certifyFault) proxy(t *testing.T, venue string) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	harness.Check(t, err)
	var relays sync.WaitGroup
	t.Cleanup(func() {
		_ = listener.Close()
		relays.Wait()
	})
	relays.Go(func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			server, err := net.Dial("tcp", venue)
			if err != nil {
				t.Error(err, client.Close())
				return
			}
			relays.Go(func() { f.relay(client, server, true) })
			relays.Go(func() { f.relay(server, client, false) })
		}
	})
	return listener.Addr().String()
}

func TestCertifyVenueFindsEachFault(t *testing.T) {
	t.Parallel()
	// No fault touches this scenario, so it shows that the proxy alone fails nothing.
	const bystander = "orders/trade-id"
	for _, faults := range append(slices.Collect(slices.Chunk(certifyFaults, 5)), b3Faults) {
		t.Run("", func(t *testing.T) {
			t.Parallel()
			v := harness.StartVenue(t, map[bool]string{true: entryPointSessions}[strings.HasPrefix(faults[0].fails, "b3/")])
			for _, f := range faults {
				t.Run(f.name, func(t *testing.T) {
					junit, timeout := filepath.Join(t.TempDir(), "venue.xml"), harness.Patience.String()
					if f.waits {
						timeout = "2s"
					}
					r := certifyVenue(t, "--fix", f.proxy(t, v.FIX), "--http", v.HTTP, "--junit", junit, "--timeout", timeout, "--run", "^("+f.fails+"|"+bystander+")$")
					harness.Equal(t, "the status", r.Code, 1)
					harness.Contains(t, r.Stdout, "FAIL  "+f.fails+" ", "pass  "+bystander+" ")
					for _, c := range certifyCases(t, junit) {
						if c.Failure != nil {
							harness.Contains(t, c.Failure.Text, f.says)
						}
					}
				})
			}
		})
	}
}
