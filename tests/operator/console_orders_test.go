//go:build browser

package operator

import (
	"fmt"
	"strconv"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/fixcall/fixcall/tests/harness"
)

func TestConsoleBrowserCancelsAnOrderAndBustsATrade(t *testing.T) {
	v, p := harness.StartVenue(t, ""), consoleBrowser(t)
	c := v.Logon("BROKER1")
	c.Place("<b>other</b>", "buy 10 FRCF29 4.70")
	c.Place("rests", "buy 30 FRCF28 4.80")
	v.Logon("BROKER2").Place("takes", "sell 10 FRCF28 4.80")
	c.Expect("150=F")
	press := func(label string) {
		p.do(chromedp.Evaluate[chromedp.Void](`document.querySelector('[aria-label="` + label + `"]').click()`))
	}

	p.open(v, "#orders")
	p.sees("#orders tbody", "<b>other</b> FRCF29 buy 10 4.70")
	p.enterBox("/")
	p.press("frcf28")
	p.sees("#orders .note", "1 shown")
	p.sees("#orders tbody", "rests FRCF28 buy 30 4.80 20")
	p.sees("#deals tbody", "FRCF28 10 4.80 1 2 sell")
	press("Bust trade 1")
	p.confirm("Firm 1 bought 10 FRCF28 at 4.80 from firm 2")
	c.Expect("11=rests|150=H|14=0|151=20")
	p.sees("#deals tbody", "busted")
	press("Cancel order 2")
	p.confirm("to buy 20 FRCF28 at 4.80")
	c.Expect("11=rests|150=4|378=8")
	p.sees("#orders", "No working orders")
}

func TestConsoleBrowserDrawsTunnelsAndFitsItsWindow(t *testing.T) {
	rules := harness.WriteFile(t, t.TempDir(), "rules.yaml", "rules: [{products: [WDO], tunnels: {rejection: 50, auction: 3}}]")
	v, p := harness.StartVenue(t, "simulate: {enabled: true}\nrules: {files: ["+strconv.Quote(rules)+"]}"), consoleBrowser(t)
	v.API("PUT", "/instruments/WDOJ26/reference", `{"price":"5200"}`)
	v.SetPhase("WDOJ26", "call")
	v.Logon("BROKER1").Place("joins", "buy 5 WDOJ26 5200")
	v.Advance("20s")
	p.open(v, "#market?symbol=WDOJ26")
	p.sees(".tunnel.auction", "auction 5197.0")
	p.sees(".tunnel.auction", "auction 5203.0")
	p.sees(".tunnel.rejection", "← rejection 5150.0 rejection 5250.0 →")
	p.sees("#top", "made-up prices")
	for _, width := range []int64{960, 1280, 1600} {
		p.do(chromedp.EmulateViewport(width, 900))
		harness.Equal(t, fmt.Sprint("whether the top bar fits in ", width), p.evaluate(`(({ scrollWidth, clientWidth }) => scrollWidth <= clientWidth)(document.getElementById("top"))`), "true")
	}
}
