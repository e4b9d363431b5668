//go:build interop

package interop

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/fixcall/fixcall/tests/harness"
)

// interopEngine is a client of tests/interop: how to run it, and the stock dictionary that it validates against.
type interopEngine struct {
	program    []string
	dictionary string
}

// clientDir holds the clients that have to be compiled.
var clientDir string

func TestMain(m *testing.M) {
	var err error
	if clientDir, err = os.MkdirTemp("", "fixcall-interop"); err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(clientDir) }()
	harness.Main(m)
}

var interopQuickFIX = sync.OnceValues(func() (interopEngine, error) {
	program := filepath.Join(clientDir, "quickfix-broker")
	// The library's headers have exception specifications, which C++17 dropped.
	output, err := exec.Command("g++", "-std=c++14", "-Wall", "-Wno-deprecated", "-o", program, "quickfix/broker.cpp", "-lquickfix", "-pthread").CombinedOutput()
	if err != nil {
		return interopEngine{}, fmt.Errorf("%w\n%s", err, output)
	}
	// Debian's package has no dictionary.
	return interopEngine{[]string{program}, harness.StockDictionaryPath()}, nil
})

func interopJSPureFix() (interopEngine, error) {
	dir, err := filepath.Abs("jspurefix")
	dictionary := filepath.Join(dir, "node_modules", "jspurefix", "data", "FIX44.xml")
	if err == nil {
		_, err = os.Stat(dictionary)
	}
	return interopEngine{[]string{"node", filepath.Join(dir, "broker.js")}, dictionary}, err
}

func interopEachEngine(t *testing.T, test func(*testing.T, interopEngine)) {
	t.Parallel()
	for name, prepare := range map[string]func() (interopEngine, error){"QuickFIX C++": interopQuickFIX, "jspurefix": interopJSPureFix} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			engine, err := prepare()
			if err != nil {
				t.Fatalf("the client is not ready; .ci/interop installs what it needs: %v", err)
			}
			test(t, engine)
		})
	}
}

// interopBroker is a client's process, logged on.
type interopBroker struct {
	t        *testing.T
	name     string
	requests io.WriteCloser
	lines    chan string
	stderr   harness.Buffer
	// news holds the Headline of each News so far.
	news []string
}

func (e interopEngine) logon(t *testing.T, v *harness.Venue, name string) *interopBroker {
	host, port, err := net.SplitHostPort(v.FIX)
	harness.Check(t, err)
	b := &interopBroker{t: t, name: name, lines: make(chan string)}
	cmd := exec.CommandContext(t.Context(), e.program[0], e.program[1:]...)
	cmd.Args, cmd.Dir, cmd.Stderr = append(cmd.Args, host, port, name, e.dictionary), t.TempDir(), &b.stderr
	b.requests, err = cmd.StdinPipe()
	harness.Check(t, err)
	output, err := cmd.StdoutPipe()
	harness.Check(t, err)
	harness.Check(t, cmd.Start())
	go func() {
		defer close(b.lines)
		for lines := bufio.NewScanner(output); lines.Scan(); {
			b.lines <- lines.Text()
		}
		b.lines <- fmt.Sprint("exit ", cmd.Wait())
	}()
	t.Cleanup(func() {
		for line := range b.lines { // until the context has killed the process
			t.Log(name, "left unread:", line)
		}
	})
	b.await("logon")
	return b
}

// next returns the next thing that happened, passing over News and what the client sends, unless that is a reject.
func (b *interopBroker) next() (what string, m harness.Message) {
	b.t.Helper()
	for deadline := time.After(harness.Patience); ; {
		select {
		case <-deadline:
			b.t.Fatalf("%s has gone quiet\n%s", b.name, &b.stderr)
		case line := <-b.lines:
			what, rest, _ := strings.Cut(line, " ")
			switch m := harness.Message(rest); {
			case what == "received" && m.Matches("35=B"):
				b.news = append(b.news, m.Get(148))
			case what != "sent" || m.Matches("35=3") || m.Matches("35=j"):
				return what, m
			}
		}
	}
}

func (b *interopBroker) await(want string) harness.Message {
	b.t.Helper()
	what, m := b.next()
	if what != want {
		b.t.Fatalf("%s: expected %s, and got %s %s\n%s", b.name, want, what, m, &b.stderr)
	}
	return m
}

func (b *interopBroker) expect(fields string) harness.Message {
	b.t.Helper()
	m := b.await("received")
	if !m.Matches(fields) {
		b.t.Fatalf("%s expected %s and got\n%s", b.name, fields, m)
	}
	return m
}

func (b *interopBroker) send(request string) {
	b.t.Helper()
	_, err := fmt.Fprintln(b.requests, request)
	harness.Check(b.t, err)
}

func (b *interopBroker) ask(request, answer string) {
	b.t.Helper()
	b.send(request)
	b.expect(answer)
}

func (b *interopBroker) logout() {
	b.t.Helper()
	harness.Check(b.t, b.requests.Close())
	b.await("logout")
	harness.Equal(b.t, b.name+"'s exit", b.await("exit"), "<nil>")
}

func TestInteropClientTradesAWholeFRCCall(t *testing.T) {
	interopEachEngine(t, func(t *testing.T, engine interopEngine) {
		v := harness.StartVenue(t, "")
		buyer, seller := engine.logon(t, v, "BROKER1"), engine.logon(t, v, "BROKER2")
		buyer.ask("new early FRCF28 buy 10 4.50", "150=0")

		var called struct{ Procedure struct{ Blocks [][]string } }
		harness.Check(t, json.Unmarshal([]byte(v.API("POST", "/products/FRC/call", "")), &called))
		blocks := called.Procedure.Blocks
		if len(blocks) < 3 {
			t.Fatalf("the call has the blocks %v", blocks)
		}
		buyer.expect("150=4|11=early|378=8")
		buyer.ask("new waits "+blocks[1][0]+" buy 10 4.80", "150=8|58=PHASE*")
		for i, block := range blocks {
			for _, symbol := range block {
				buyer.ask(fmt.Sprintf("new b-%s %[1]s buy 30 4.81", symbol), "150=0|453=2")
				seller.ask(fmt.Sprintf("new s-%s %[1]s sell 20 4.81", symbol), "150=0|1=1234")
			}
			if i == 0 {
				interopAmendAndExtend(v, buyer, block[0])
			}
			v.Advance("60s")
			interopExpectFixings(t, buyer, seller, block)
		}
		harness.Contains(t, v.API("GET", "/products/FRC", ""), `"procedure":null`)
		buyer.logout()
		seller.logout()
		harness.Equal(t, "the number of News, one for each block and one for the extension", len(seller.news), len(blocks)+1)

		v.Stop()
		log, err := os.ReadFile(filepath.Join(v.Data(), "log", "fix.log"))
		harness.Check(t, err)
		harness.Contains(t, string(log), "|35=D|", "|35=5|")
		if reject := regexp.MustCompile(`.*\|35=[23j]\|.*`).Find(log); reject != nil {
			t.Errorf("the venue's log has a reject or a resend request: %s", reject)
		}
	})
}

// interopAmendAndExtend draws every other kind of answer, and leaves the buyer's order as large as it was.
func interopAmendAndExtend(v *harness.Venue, buyer *interopBroker, symbol string) {
	ask := func(request, answer string) {
		buyer.t.Helper()
		buyer.ask(strings.ReplaceAll(request, "$", symbol), answer)
	}
	ask("new tick $ buy 10 4.805", "150=8|58=OFF_TICK*")
	ask("new lot $ buy 15 4.80", "150=8|103=13")
	ask("replace worse $ buy 30 4.70 b-$", "35=9|434=2|58=NOT_AN_IMPROVEMENT*")
	ask("cancel none $ buy 10 unknown", "35=9|434=1|102=1")
	ask("new low $ buy 10 4.60", "150=0")
	ask("status low $ buy", "150=I|39=0|151=10")
	v.Advance("45s")
	ask("replace raised $ buy 10 4.81 low", "150=5|41=low|44=4.81")
	ask("cancel gone $ buy 10 raised", "150=4|41=raised")
	v.Advance("15s")
	v.Shows(symbol, `"extensions":1`)
}

// interopExpectFixings takes the maturities in whatever order they end.
func interopExpectFixings(t *testing.T, buyer, seller *interopBroker, block []string) {
	t.Helper()
	waiting := map[string]bool{}
	for _, symbol := range block {
		waiting[symbol] = true
	}
	for range block {
		sold := seller.expect("150=F|39=2|32=20|31=4.81")
		symbol := sold.Get(55)
		buyer.expect("150=F|39=1|32=20|31=4.81|151=10|55=" + symbol + "|527=" + sold.Get(527))
		buyer.expect("150=4|14=20|11=b-" + symbol)
		delete(waiting, symbol)
	}
	harness.Equal(t, "the maturities that did not trade", len(waiting), 0)
}

// A client that validates nothing would pass the test above too.
func TestInteropClientRejectsWhatItsDictionaryLacks(t *testing.T) {
	interopEachEngine(t, func(t *testing.T, engine interopEngine) {
		stock, err := os.ReadFile(engine.dictionary)
		harness.Check(t, err)
		leavesQty := regexp.MustCompile(`<field name=.LeavesQty. required=[^>]*>`)
		engine.dictionary = harness.WriteFile(t, t.TempDir(), "narrow.xml", leavesQty.ReplaceAllString(string(stock), ""))

		broker := engine.logon(t, harness.StartVenue(t, ""), "BROKER1")
		broker.send("new one FRCF28 buy 10 4.80")
		harness.Contains(t, string(broker.await("sent")), "|35=3|", "151")
	})
}
