package fixclient

import (
	"context"
	"errors"
	"fmt"
	"net"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
)

var desk = Endpoint{Version: "FIX.4.2", Sender: "DESK", Target: "B3"}

// peer plays a script, and returns its address. "> fields" sends a message,
// "raw bytes" sends no more than that, "< fields" awaits a message that has them,
// passing over any TestRequest that is not awaited, and "drop" takes a new connection.
func peer(t *testing.T, script ...string) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	done := make(chan struct{})
	t.Cleanup(func() { _ = listener.Close(); <-done })
	go func() {
		defer close(done)
		for part := range strings.SplitSeq(strings.Join(script, "\n"), "\ndrop\n") {
			conn, err := listener.Accept()
			if err == nil {
				err = errors.Join(play(conn, part), conn.Close())
			}
			if err != nil {
				t.Error(err)
				return
			}
		}
	}()
	return listener.Addr().String()
}

func play(conn net.Conn, script string) (err error) {
	_ = conn.SetDeadline(time.Now().Add(time.Minute)) // if it is closed, the script fails
	in := wire.NewScanner(conn, maxMessageBytes)
	for line := range strings.SplitSeq(script, "\n") {
		switch verb, fields, _ := strings.Cut(line, " "); verb {
		case ">":
			_, err = conn.Write(wire.AppendVersioned(nil, desk.Version, wire.FromDisplay(fields+"|49=B3|56=DESK|")))
		case "raw":
			_, err = conn.Write(wire.FromDisplay(fields))
		default:
			var raw []byte
			for raw, err = in.Next(); err == nil && string(wire.Peek(raw, wire.MsgType)) == "1" && !strings.Contains(fields, "35=1"); {
				raw, err = in.Next()
			}
			got := strings.Split(string(raw), "\x01")
			if err == nil && slices.ContainsFunc(strings.Split(fields, "|"), func(f string) bool { return !slices.Contains(got, f) }) {
				err = fmt.Errorf("got %s", got)
			}
		}
		if err != nil {
			return fmt.Errorf("%s: %w", line, err)
		}
	}
	return nil
}

func TestRawBytesUseNoNumberAndALogoutIsAnError(t *testing.T) {
	c, err := Dial(t.Context(), peer(t,
		"< 8=FIX.4.2|35=A|34=1|49=DESK|56=B3|141=Y", "> 35=A|34=1",
		"< 8=FIX.4.4|35=0|34=77", "< 35=D|34=2|11=a",
		"> 35=1|34=2|112=there", "< 35=0|34=3|112=there", "> 35=5|34=3|58=closed",
	), desk)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = c.Close() }()
	c.Queued = wire.AppendMessage(c.Queued, wire.FromDisplay("35=0|34=77|"))
	var m wire.Message
	if err := errors.Join(c.Send(wire.NewOrderSingle, wire.FromDisplay("11=a|")), c.Receive(&m)); err != nil {
		t.Fatal(err)
	}
	if err := c.Receive(&m); err == nil || err.Error() != `logged out: "closed"` {
		t.Errorf("got %v", err)
	}
}

func TestBuildingAMessageAllocatesNothing(t *testing.T) {
	c, now := Conn{Endpoint: desk}, time.Now()
	if n := testing.AllocsPerRun(100, func() {
		c.End(c.Begin(wire.NewOrderSingle, now).Text(wire.ClOrdID, "a"))
		c.Queued = c.Queued[:0]
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestASessionRecoversAcrossGapsGarblingAndConnections(t *testing.T) {
	s := Session{Endpoint: desk, Addresses: []string{peer(t,
		"< 8=FIX.4.2|35=A|34=5|108=30|553=me|95=6|96=secret|1137=9", "> 35=A|34=11",
		"> 35=8|34=12|17=a", "raw 8=FIX.4.2|9=99999999|35=8|", "> 35=8|34=14|17=c",
		"< 35=2|7=13|16=0", "> 35=8|34=13|43=Y|17=b",
		"> 35=2|34=15|7=2|16=4", "< 35=4|34=2|43=Y|123=Y|36=5",
		"drop",
		"< 35=A", "> 35=A|34=17", "< 35=2|7=16", "> 35=4|34=16|36=18", "> 35=8|34=18|17=d",
		"< 35=5", "> 35=5|34=19",
	)}, Logon: Logon{Heartbeat: 30 * time.Second, Username: "me", Password: "secret", RawDataPassword: true, Extra: wire.FromDisplay("1137=9|")}}
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	r := &recorder{stopAt: 18, stop: stop}
	err := s.Run(ctx, Numbers{In: 10, Out: 4}, r)
	if want := "a garbled b c gap d"; err != nil || strings.Join(r.got, " ") != want || r.kept.In != 19 {
		t.Errorf("got %v, %+v and %v, want %s up to 19", r.got, r.kept, err, want)
	}
}

// recorder notes each report's ExecID and each trouble, and stops its session at a number.
type recorder struct {
	got    []string
	kept   Numbers
	stopAt int
	stop   func()
}

func (*recorder) Wants(t wire.Type) bool     { return t == wire.ExecutionReport }
func (*recorder) Tell(State, string, string) {}

func (r *recorder) Keep(items []Item, numbers Numbers) error {
	for _, item := range items {
		r.got = append(r.got, string(wire.Peek(item.Raw, wire.ExecID))+map[Trouble]string{Gap: "gap", Garbled: "garbled"}[item.Trouble])
	}
	if r.kept = numbers; numbers.In == r.stopAt {
		r.stop()
	}
	return nil
}
