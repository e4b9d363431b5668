package oms

import (
	"slices"

	"github.com/fixcall/fixcall/internal/tools/certify/report"
)

// Step is one thing that an OMS must be able to do. Each starts from an empty
// book and needs no other, so any can be tried again.
type Step struct {
	// ID is a group, a slash and a name.
	ID    string
	Title string
	// Task is what the broker is asked for, in short, and Rule what is graded.
	Task, Rule string

	// offline says that the step begins with a logon of its own.
	offline bool
	run     func(*attempt)
}

// Steps lists every step, in order.
func Steps() []Step {
	return slices.Concat(sessionSteps, orderSteps, fillSteps, refusalSteps, callSteps, recoverySteps, closingSteps)
}

func (s Step) result(verdict report.Verdict) report.Result {
	return report.Result{Name: s.ID, Title: s.Title, Rule: s.Rule, Verdict: verdict}
}
