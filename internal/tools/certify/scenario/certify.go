package scenario

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"time"

	"github.com/fixcall/fixcall/internal/tools/certify/report"
)

// Certify says what it is about to trade with, and then runs each scenario and
// prints its result. Once the context is done, the rest are not run.
func (t *Target) Certify(ctx context.Context, scenarios []*Scenario, out io.Writer) (*report.Report, error) {
	say := func(format string, args ...any) { _, _ = fmt.Fprintf(out, format+"\n", args...) }
	control := none
	if t.API != nil {
		control = t.API.URL
	}
	r := &report.Report{Title: "Venue certification", Started: time.Now(), Facts: []report.Fact{
		{Label: "Target", Value: fmt.Sprintf("%s at %s", t.CompID, t.Address)},
		{Label: "Sessions", Value: fmt.Sprintf("orders from %s and %s; drop copy %s", t.A, t.B, cmp.Or(t.DropCopy, none))},
		{Label: "API", Value: control},
	}}
	for _, fact := range r.Facts {
		say("%-12s%s", fact.Label, fact.Value)
	}
	today, err := t.Prepare()
	if err != nil {
		return nil, err
	}
	r.Facts = append(r.Facts, report.Fact{Label: "Market date", Value: today.String()})
	say("%-12s%v\n", "Market date", today)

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
