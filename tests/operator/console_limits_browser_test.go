//go:build browser

package operator

import (
	"fmt"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/fixcall/fixcall/tests/harness"
)

func (p consolePage) click(selector string) {
	p.t.Helper()
	p.evaluate(fmt.Sprintf("document.querySelector(%q).click()", selector))
}

// fill types over a box of the dialog.
func (p consolePage) fill(name, text string) {
	p.t.Helper()
	p.evaluate(fmt.Sprintf(`((box) => [box.focus(), box.select()])(document.querySelector('dialog [name=%s]'))`, name))
	p.press(kb.Backspace + text)
}

func TestConsoleBrowserShowsAChangeOfLimitsBeforeItIsMade(t *testing.T) {
	const others = `{"firm":"2","accounts":["a,b"],"collar":"0.25"}`
	v, p := harness.StartVenue(t, ""), consoleBrowser(t)
	v.API("PUT", "/limits", `{"risk":[{"firm":"1","product":"FRC","max_order_qty":500,"max_position":100,"warn_percent":80},`+others+`]}`)
	c := v.Logon("BROKER1")
	c.Place("a", "buy 90 FRCF28 4.80")
	p.open(v, "#limits")
	p.sees("#alerts", "near max_position is 100 for firm 1 in FRC, and the worst case in FRC would go from 0 to 90 long")

	p.click("#limits td button")
	p.sees("dialog[open]", "Limits of firm 1, FRC")
	p.fill("max_position", "5o"+kb.Enter)
	p.sees("dialog[open] .failure", `max_position is "5o"`)
	p.fill("max_position", "50")
	p.fill("product", "FRX"+kb.Enter)
	p.sees("dialog[open] .failure", `product is "FRX"`)
	p.fill("product", "FRC")
	p.fill("max_order_qty", kb.Enter)
	p.sees("dialog[open]", "Changed: firm 1, FRC max_order_qty 500 → not set max_position 100 → 50 max_position is 50 for firm 1 in FRC, and 90 is in use already")
	harness.Contains(t, v.API("GET", "/limits", ""), `"max_position":100`)
	p.confirm("Change the limits?")
	p.sees("#limits", "max_position 50 90 180%")
	harness.Equal(t, "the limits", v.API("GET", "/limits", ""), `{"risk":[{"firm":"1","product":"FRC","max_position":50,"warn_percent":80},`+others+"]}\n")

	p.enterBox("a")
	p.sees("dialog[open]", "New limits")
	p.fill("firm", "1")
	p.fill("account", "*")
	p.click("dialog [name=report_only]")
	p.fill("repeat_window", "2s"+kb.Enter)
	p.sees("dialog[open]", "Added: firm 1, each account repeat_window not set → 2s report_only not set → true firm 1 can walk round")
	v.API("PUT", "/limits", `{"risk":[{"max_open_orders":1}]}`)
	p.click("dialog [type=submit]")
	p.sees("dialog[open] .failure", "nothing was changed")
	p.press(kb.Escape)

	p.sees("#limits", "max_open_orders")
	p.click("#limits td button")
	p.click("dialog [name=remove]")
	p.click("dialog [type=submit]")
	p.confirm("Removed: every firm max_open_orders 1 → not set")
	p.sees("#limits", "No limits apply")
}
