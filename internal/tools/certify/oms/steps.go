package oms

import (
	"fmt"
	"slices"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/tools/certify/report"
)

// Step is one thing that an OMS must be able to do. Each starts from an empty
// book and needs no other, so any can be tried again.
type Step struct {
	// ID is a group, a slash and a name, or the name that B3 gives a scenario.
	ID    string
	Title string
	// Task is what the broker is asked for, in short, and Rule what is graded.
	Task, Rule string

	// section is the group of a step whose ID has none.
	section string
	// offline says that the step begins with a logon of its own.
	offline bool
	run     func(*attempt)
}

func (s Step) result(verdict report.Verdict) report.Result {
	return report.Result{Name: s.ID, Section: s.section, Title: s.Title, Rule: s.Rule, Verdict: verdict}
}

// Script is some steps, and the market in which they are taken.
type Script struct {
	Steps []Step

	title, progressFile string
	// caveat, if there is one, heads the output and the report.
	caveat  string
	dialect config.Dialect
	// root is the future that is traded, and high a price at which a sale is out of the book's way.
	root, high string
	conclude   func(report.Results) (conclusion string, good bool)
}

// ScriptNamed finds a script.
func ScriptNamed(name string) (*Script, error) {
	switch name {
	case "onboarding":
		return &Script{
			Steps: slices.Concat(sessionSteps, orderSteps, fillSteps, refusalSteps, callSteps, recoverySteps, closingSteps),
			title: "OMS certification", progressFile: "progress.json", dialect: config.FIX44, root: "FRC", high: "5.50", conclude: certifies,
		}, nil
	case "b3":
		return &Script{
			Steps: b3Steps(), title: "Rehearsal of B3's certification", progressFile: "progress-b3.json", dialect: config.EntryPoint,
			root: "WDO", high: "5300", conclude: rehearses,
			caveat: "This is a rehearsal, and not B3's certificate, which only B3 can give. Scenarios Q and W are not covered.",
		}, nil
	default:
		return nil, fmt.Errorf("--script is %q; it must be onboarding or b3", name)
	}
}

// certifies only an OMS that has passed every step.
func certifies(all report.Results) (string, bool) {
	if all.Count(report.Passed) == len(all) {
		return "Certified", true
	}
	return "Not certified", false
}

// rehearses lets an OMS leave out the optional scenarios, as B3 does, but not fail one that it tries.
func rehearses(all report.Results) (string, bool) {
	switch {
	case all.Count(report.Passed) == len(all):
		return "Rehearsal passed", true
	case slices.ContainsFunc(all, func(r report.Result) bool {
		return r.Verdict == report.Failed || r.Section == required && r.Verdict != report.Passed
	}):
		return "Rehearsal not passed", false
	default:
		return "Rehearsal passed in the required scenarios", true
	}
}
