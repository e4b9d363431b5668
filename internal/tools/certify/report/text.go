package report

import (
	"fmt"
	"strings"
	"text/tabwriter"
)

var marks = map[Verdict]string{Pending: "....", Passed: "pass", Failed: "FAIL", Skipped: "skip", NotOffered: "n/a "}

// String is a line for a terminal, and after a failure its step, its cause and its messages.
func (r Result) String() string {
	line := fmt.Sprintf("%s  %-38s  %s", marks[r.Verdict], r.Name, r.Title)
	switch {
	case r.Failure != nil:
		return line + "\n" + indent(r.explanation()+"\n"+r.Exchange.String())
	case r.Reason != "":
		return line + " (" + r.Reason + ")"
	default:
		return line
	}
}

// explanation sets expected against received.
func (r Result) explanation() string {
	var b strings.Builder
	f := r.Failure
	fmt.Fprintf(&b, "rule:   %s\nstep:   %s\n", r.Rule, f.Step)
	if f.Place != "" {
		fmt.Fprintf(&b, "at:     %s\n", f.Place)
	}
	fmt.Fprintf(&b, "cause:  %s\n", f.Cause)
	table := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	for _, d := range f.Differences {
		_, _ = fmt.Fprintf(table, "        %s\texpected %s\treceived %s\n", d.Field, d.Expected, d.Received)
	}
	_ = table.Flush() // a Builder takes every write
	return b.String()
}

func (e Exchange) String() string {
	var b strings.Builder
	for _, entry := range e {
		if entry.From == "" {
			fmt.Fprintln(&b, entry.Text)
		} else {
			fmt.Fprintf(&b, "  %s > %s  %s  %s\n", entry.From, entry.To, entry.Type, entry.Text)
		}
	}
	return b.String()
}

func indent(text string) string {
	var b strings.Builder
	for line := range strings.Lines(text) {
		if line != "\n" {
			b.WriteString("      ")
		}
		b.WriteString(line)
	}
	return b.String()
}
