//go:build browser

package operator

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/fixcall/fixcall/tests/harness"
)

// consolePage is a console in headless Chromium. An exception or a breach of its policy fails the test.
type consolePage struct {
	t   testing.TB
	ctx context.Context
}

func consoleBrowser(t testing.TB) consolePage {
	// Chromium's sandbox refuses to start as root, which is how containers run the tests.
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.NoSandbox, chromedp.WindowSize(1440, 900))
	bounded, end := context.WithTimeout(context.Background(), 8*harness.Patience)
	allocator, release := chromedp.NewExecAllocator(bounded, options...)
	ctx, quit := chromedp.NewContext(allocator)
	p := consolePage{t, ctx}
	p.do(chromedp.EmulateViewport(1440, 900))
	messages, heard := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(heard)
		for m, err := range messages {
			if err == nil && m.Source != "network" {
				t.Errorf("the browser says: %v", m)
			}
		}
	}()
	t.Cleanup(func() {
		quit()
		release()
		end()
		<-heard
	})
	return p
}

func (p consolePage) do(actions ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	harness.Check(p.t, chromedp.Do(p.ctx, actions...))
}

func (p consolePage) open(v *harness.Venue, fragment string) {
	p.t.Helper()
	p.do(chromedp.Navigate("http://" + v.HTTP + "/" + fragment))
}

func (p consolePage) press(keys string) {
	p.t.Helper()
	p.do(chromedp.KeyEvent(keys))
}

// enterBox presses a key that moves the focus to a text box. Unlike a keyboard,
// chromedp types a key's character even when the page has taken the key.
func (p consolePage) enterBox(key string) {
	p.t.Helper()
	p.press(key + kb.Backspace)
}

func (p consolePage) evaluate(expression string) string {
	p.t.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	harness.Check(p.t, err)
	return value
}

// text is that of the elements that match, with a space between any two text nodes.
func (p consolePage) text(selector string) string {
	p.t.Helper()
	const words = `function words(node) { return node.data ?? [...node.childNodes].map(words).join(" "); }`
	return strings.Join(strings.Fields(p.evaluate(fmt.Sprintf(`[...document.querySelectorAll(%q)].map(%s).join(" ")`, selector, words))), " ")
}

func (p consolePage) sees(selector, part string) {
	p.t.Helper()
	for deadline := time.Now().Add(harness.Patience); !strings.Contains(p.text(selector), part); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			p.t.Fatalf("%s never showed %q, and shows %q", selector, part, p.text(selector))
		}
	}
}

// confirm answers yes by keyboard. The focus starts on Cancel.
func (p consolePage) confirm(question string) {
	p.t.Helper()
	p.sees("dialog[open]", question)
	p.press(kb.Tab + kb.Enter)
	harness.Eventually(p.t, "the dialog closes", func() bool { return p.text("dialog[open]") == "" })
}

// idle lets two seconds pass by the page's own clock, in which a countdown that runs would move.
func (p consolePage) idle() {
	p.t.Helper()
	p.do(chromedp.Evaluate[chromedp.Void]("new Promise((resolve) => setTimeout(resolve, 2100))", chromedp.EvalAwaitPromise))
}

func TestConsoleBrowserWatchesACallToItsFixing(t *testing.T) {
	v, p := harness.StartVenue(t, ""), consoleBrowser(t)
	c := v.Logon("BROKER1")
	p.open(v, "")
	p.sees("#curves", "No orders in FRCK26")

	p.press("a")
	p.sees("dialog[open]", "Start the FRC call?")
	p.press(kb.Enter)
	harness.Eventually(t, "the dialog closes", func() bool { return p.text("dialog[open]") == "" })
	harness.Contains(t, v.API("GET", "/products/FRC", ""), `"procedure":null`)
	p.press("a")
	p.confirm("Start the FRC call?")
	p.sees("#board", "block 1 of 17")
	p.sees(".countdown", "1:00")
	p.idle()
	harness.Equal(t, "a frozen countdown", p.text(".countdown"), "1:00")

	c.Order("b", "buy 50 FRCK26 4.84")
	c.Order("s", "sell 30 FRCK26 4.80")
	p.sees("#curves .caption", "4.82 × 30")
	p.enterBox("r")
	p.sees("dialog[open]", "Set the reference of FRCK26?")
	p.press("x" + kb.Enter)
	p.sees("dialog[open] .failure", `"x"`)
	p.press(kb.Backspace + "4.81" + kb.Enter)
	p.sees("#curves .caption", "4.81 × 30")
	p.sees("#book .marked", "50 4.81 30")

	v.Advance("45s")
	p.sees(".countdown", "0:15")
	c.Order("s2", "sell 10 FRCK26 4.80")
	c.Drain()
	v.Advance("60s")
	p.sees(`[data-symbol="FRCK26"]`, "FRCK26 0:15 1 4.81 40 +10")
	c.Order("s3", "sell 10 FRCK26 4.80")
	c.Drain()
	v.Advance("15s")
	p.sees(".countdown", "random")
	p.press("f")
	v.Advance("60s")
	p.sees("#curves", "FRCK26 fixed at 4.81")
	p.sees("#trades", "4.81 30 fixing")
	p.sees("#fixings circle.fixed", "FRCK26 4.81, fixed")
	p.press("f")
	p.sees("#summary h1", "FRCN26")
	p.press("j")
	p.sees("#summary h1", "FRCQ26")
	p.enterBox("/")
	p.press("FRC28" + kb.Enter)
	p.sees(".not-found", "UNKNOWN_SYMBOL")
	p.press(kb.Escape + "h")
	p.confirm("Halt FRCQ26?")
	v.Shows("FRCQ26", `"phase":"halted"`)
}

func TestConsoleBrowserDrawsADeepBookThroughItsTheoreticalPrice(t *testing.T) {
	v, p := harness.StartVenue(t, ""), consoleBrowser(t)
	v.SetPhase("FRCF28", "call")
	c := v.Logon("BROKER1")
	for ticks := range 401 {
		for _, side := range []string{"buy", "sell"} {
			c.Order(fmt.Sprint(side, ticks), fmt.Sprintf("%s 10 FRCF28 %d.%02d", side, ticks/100, ticks%100))
		}
	}
	c.Drain()
	p.open(v, "")
	p.sees("#curves .caption", "2.00 × 2,010")
	p.sees("#curves", "nearest 81 prices")
	harness.Equal(t, "the curves that pass through the mark", p.evaluate(`[...document.querySelectorAll(".curve")].filter((curve) => {
		const { cx, cy } = document.querySelector("g.theoretical circle");
		return curve.isPointInStroke(new DOMPoint(cx.baseVal.value, cy.baseVal.value));
	}).length`), "2")

	p.press("2")
	p.sees("#reports", "512 kept of 802")
	p.enterBox("/")
	p.press("sell399")
	p.sees("#reports", "1 found")
	p.sees("#reports tbody", "sell399 new FRCF28 sell 10 3.99")
}

func TestConsoleBrowserShowsMarkupAsText(t *testing.T) {
	const markup = `<img src=x onerror="document.title='run'"><script>x()</script>`
	v, p := harness.StartVenue(t, ""), consoleBrowser(t)
	c := v.Logon("BROKER1")
	c.Order(markup, "buy 10 <b>FRC</b> 4.80")
	c.Order("fine", "buy 10 FRCF28 4.80", "1="+markup)
	c.Drain()
	inert := func(selector string) {
		t.Helper()
		p.sees(selector, markup)
		harness.Equal(t, "the elements made in "+selector, p.evaluate(`document.querySelectorAll("main :is(img, script, td b)").length`), "0")
	}
	p.open(v, "#blotter")
	inert("#reports")
	p.press("3")
	inert("#refusals")
	p.press("5")
	inert("#positions")
	p.press("7")
	p.sees("#decoded", "Nothing to decode")
	p.enterBox("/")
	p.press("35=D|11=" + markup)
	inert("#decoded")
	harness.Equal(t, "the title", p.evaluate("document.title"), "Decode · fixcall")
}

func TestConsoleBrowserAsksForTheTokenAndKillsAFirm(t *testing.T) {
	v, p := harness.NewVenue(t, "http: {token: a-long-random-string}\nrisk: [{max_position: 200}]"), consoleBrowser(t)
	v.Clock, v.Token = "", "a-long-random-string"
	c := v.Start().Logon("BROKER2")
	symbol := fmt.Sprintf("FRCF%02d", (time.Now().Year()+3)%100)
	c.Place("b", "buy 50 "+symbol+" 4.80")
	p.open(v, "#limits")
	p.sees("dialog[open]", "needs its token")
	p.press("wrong" + kb.Enter)
	p.sees("dialog[open]", "refused that token")
	p.press(v.Token + kb.Enter)
	p.sees(`[data-firm="2"]`, "allowed 1 25%")
	if addresses := p.evaluate(`[location.href, ...performance.getEntries().map((entry) => entry.name)]`); strings.Contains(addresses, v.Token) {
		t.Errorf("the token is in an address: %s", addresses)
	}

	p.press("jx")
	p.confirm("Kill firm 2?")
	c.Expect("35=8|150=4|11=b")
	p.sees(`[data-firm="2"]`, "killed 0 0%")
	p.press("x")
	p.confirm("Lift the block on firm 2?")
	c.Place("again", "buy 50 "+symbol+" 4.80")

	v.SetPhase(symbol, "call")
	p.press("1")
	p.sees(".countdown", "0:5")
	v.Kill()
	p.sees("#trouble", "Not live")
	stopped := p.text("#clock, .countdown")
	p.idle()
	harness.Equal(t, "the clocks while the venue is away", p.text("#clock, .countdown"), stopped)
}

func TestConsoleBrowserShowsAFilterAndACertification(t *testing.T) {
	upstream, p := harness.StartVenue(t, ""), consoleBrowser(t)
	p.open(consoleFilter(t, upstream), "")
	p.sees("#upstream", "up Session BROKER8>FIXCALL")
	upstream.Kill()
	p.sees("#upstream", "The upstream is down")
	p.press("6")
	p.sees("#certification", "fixcall certify oms")

	x := harness.NewVenue(t, "").StartCertifier("BROKER1")
	p.open(x, "#certification")
	p.sees("#certification", "Certification of BROKER1 0 passed")
	x.Logon("BROKER1")
	p.sees("#certification", "1 passed")
	p.press("4")
	p.sees("#sessions", "BROKER1 logged on")
}

// BenchmarkConsoleBrowser loads the page on a call of 100,000 orders, until its curves are drawn.
func BenchmarkConsoleBrowser(b *testing.B) {
	v := harness.StartVenue(b, "")
	consoleFlood(v, 50_000)
	p := consoleBrowser(b)
	for b.Loop() {
		p.do(chromedp.Navigate("about:blank"))
		p.open(v, "")
		p.sees("#curves .caption", "×")
	}
}
