package scenario

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/tools/certify/report"
)

// Certify says what it is about to trade with, and then runs each scenario and
// prints its result. Once the context is done, the rest are not run. Those for the
// other dialect are left out, unless they were chosen by name, and then they are skipped.
func (t *Target) Certify(ctx context.Context, scenarios []*Scenario, chosen bool, out io.Writer) (*report.Report, error) {
	say := func(format string, args ...any) { _, _ = fmt.Fprintf(out, format+"\n", args...) }
	control := none
	if t.API != nil {
		control = t.API.URL
	}
	r := &report.Report{Title: "Venue certification", Started: time.Now()}
	state := func(label, value string) {
		r.Facts = append(r.Facts, report.Fact{Label: label, Value: value})
		say("%-12s%s", label, value)
	}
	state("Target", fmt.Sprintf("%s at %s", t.CompID, t.Address))
	state("Sessions", fmt.Sprintf("orders from %s; drop copy %s", strings.TrimSuffix(t.A+" and "+t.B, " and "), cmp.Or(t.DropCopy, none)))
	state("API", control)
	if p := t.Profile; p != nil {
		state("Profile", fmt.Sprintf("%s at %s, tick %s, lot %s; claims %v", p.Symbol, p.Price, p.Tick, p.Lot, p.Features))
	}
	today, err := t.Prepare()
	if err != nil {
		return nil, err
	}
	state("Market date", today.String())
	dialect := string(t.clients[roleA].dialect)
	if all := len(scenarios); !chosen {
		if scenarios = slices.DeleteFunc(scenarios, func(s *Scenario) bool { return !t.speaks(s) }); len(scenarios) < all {
			dialect += fmt.Sprintf(", so %d scenarios for the other are left out", all-len(scenarios))
		}
	}
	state("Dialect", dialect)
	say("")

	for _, s := range scenarios {
		result := report.Result{Name: s.Name, Title: s.Title, Rule: s.Rule, Verdict: report.Pending}
		if ctx.Err() == nil {
			result = t.Run(s)
			say("%v", result)
		}
		r.Results = append(r.Results, result)
	}
	switch {
	case r.Results.Count(report.Failed) > 0:
		r.Conclusion = "Failed"
	case r.Results.Count(report.Pending) > 0:
		r.Conclusion = "Interrupted"
	case r.Results.Count(report.Passed) == 0:
		r.Conclusion = "Nothing was proved"
	default:
		r.Conclusion, r.Good = "Passed", true
	}
	say("\n%s: %s, in %.1f s", r.Conclusion, r.Results.Tally(), time.Since(r.Started).Seconds())
	return r, nil
}
