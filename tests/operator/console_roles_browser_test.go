//go:build browser

package operator

import (
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/fixcall/fixcall/tests/harness"
)

func TestConsoleBrowserOffersOnlyWhatItsRoleMayDo(t *testing.T) {
	viewer, viewerEntry := makeToken(t, "wall", "view")
	desk, deskEntry := makeToken(t, "desk", "risk")
	v, p := harness.StartVenue(t, "http:\n  tokens:\n"+viewerEntry+deskEntry), consoleBrowser(t)
	p.open(v, "#limits")
	p.sees("dialog[open]", "needs its token")
	p.press(viewer + kb.Enter)
	p.sees("#caller", "view")
	p.sees(`[data-firm="1"] button:disabled`, "Kill")
	p.press("x")
	p.sees("dialog[open]", "This needs the role risk The token wall has the role view")
	p.press(kb.Tab + kb.Enter)

	harness.Eventually(t, "the page asks again", p.loadedAnew)
	p.press(desk + kb.Enter)
	p.sees(`[data-firm="1"] button:enabled`, "Kill")
	p.press("x")
	p.confirm("Kill firm 1?")
	p.sees(`[data-firm="1"]`, "killed")
	p.press("1")
	p.sees("button:disabled", "Halt all")
}

// loadedAnew is false too while the page is between two documents.
func (p consolePage) loadedAnew() bool {
	asking, err := chromedp.Run(p.ctx, chromedp.Evaluate[bool](`!!document.querySelector("dialog[open] input[name=token]")`))
	return err == nil && asking
}
