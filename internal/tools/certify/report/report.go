// Package report holds the results of a certification, in either direction, and
// writes them for a terminal, as JUnit XML and as one self-contained HTML page.
package report

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"html/template"
	"io"
	"os"
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
)

// Verdict is how a scenario or a step came out.
type Verdict string

// The verdicts. Pending has not been run yet, and NotOffered needs a feature that the venue does not claim.
const (
	Pending    Verdict = "pending"
	Passed     Verdict = "passed"
	Failed     Verdict = "failed"
	Skipped    Verdict = "skipped"
	NotOffered Verdict = "not offered"
)

// Report is a whole certification.
type Report struct {
	Title string
	// Conclusion is the verdict in a word or two, and Good says whether it is favourable.
	Conclusion string
	Good       bool
	Started    time.Time
	// Facts say what was tested.
	Facts   []Fact
	Results Results
}

// Fact is a labelled line at the head of a report.
type Fact struct{ Label, Value string }

// Result is the outcome of one scenario or step, with its evidence.
type Result struct {
	// Name is a group, a slash and a name within the group.
	Name string `json:"name"`
	// Section is the group of a result whose name has none.
	Section string  `json:"section,omitempty"`
	Title   string  `json:"title"`
	Rule    string  `json:"rule"`
	Verdict Verdict `json:"verdict"`
	// Reason says why it was skipped.
	Reason   string   `json:"reason,omitempty"`
	Failure  *Failure `json:"failure,omitempty"`
	Attempts int      `json:"attempts"`
	Seconds  float64  `json:"seconds"`
	Exchange Exchange `json:"exchange,omitempty"`
}

// Group is the section, or else the part of the name before the slash.
func (r Result) Group() string {
	group, _, _ := strings.Cut(r.Name, "/")
	return cmp.Or(r.Section, group)
}

// Results is in the order of running.
type Results []Result

// Count is how many have a verdict.
func (all Results) Count(v Verdict) (n int) {
	for _, r := range all {
		if r.Verdict == v {
			n++
		}
	}
	return n
}

// Tally counts the verdicts in words.
func (all Results) Tally() string {
	tally := fmt.Sprintf("%d passed, %d failed", all.Count(Passed), all.Count(Failed))
	if n := all.Count(NotOffered); n > 0 {
		tally += fmt.Sprintf(", %d not offered", n)
	}
	if n := all.Count(Skipped); n > 0 {
		tally += fmt.Sprintf(", %d skipped", n)
	}
	if n := all.Count(Pending); n > 0 {
		tally += fmt.Sprintf(", %d not run", n)
	}
	return tally
}

// Groups splits the results by [Result.Group], in order of first appearance.
func (all Results) Groups() (groups []Results) {
	index := map[string]int{}
	for _, r := range all {
		i, seen := index[r.Group()]
		if !seen {
			i, groups = len(groups), append(groups, nil)
			index[r.Group()] = i
		}
		groups[i] = append(groups[i], r)
	}
	return groups
}

// Failure is what went wrong, and where.
type Failure struct {
	// Place is a file and a line, if the step has them.
	Place       string       `json:"place,omitempty"`
	Step        string       `json:"step"`
	Cause       string       `json:"cause"`
	Differences []Difference `json:"differences,omitempty"`
}

// Difference is one value that is not as expected.
type Difference struct {
	Field    string `json:"field"`
	Expected string `json:"expected"`
	Received string `json:"received"`
}

func (f *Failure) Error() string {
	parts := []string{f.Cause}
	for _, d := range f.Differences {
		parts = append(parts, fmt.Sprintf("%s: expected %s, received %s", d.Field, d.Expected, d.Received))
	}
	return strings.Join(parts, "; ")
}

// FailureAt makes a step's failure of any error.
func FailureAt(place, step string, err error) *Failure {
	f, ok := errors.AsType[*Failure](err)
	if !ok {
		f = &Failure{Cause: Plain(err.Error())}
	}
	f.Place, f.Step = place, step
	return f
}

// Plain escapes what a terminal would act on, in text that may come from the other side.
func Plain(text string) string {
	var b strings.Builder
	for _, r := range text {
		if r < ' ' || r > '~' {
			fmt.Fprintf(&b, `\u%04x`, r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Exchange is the steps and the messages, as they happened.
type Exchange []Entry

// Entry is a message or, if it has no sender, a line of narration.
type Entry struct {
	From string `json:"from,omitempty"`
	To   string `json:"to,omitempty"`
	Type string `json:"type,omitempty"`
	Text string `json:"text"`
}

// Fields splits a message so that a page can break its lines between fields.
func (e Entry) Fields() []string { return strings.SplitAfter(e.Text, "|") }

// Narrate adds a line that is not a message.
func (e *Exchange) Narrate(text string) { *e = append(*e, Entry{Text: text}) }

// Add adds a message as plain ASCII, with its passwords masked.
func (e *Exchange) Add(from, to string, raw []byte) {
	_, name := wire.FIX44().Describe(wire.Field{Tag: wire.MsgType, Value: wire.Peek(raw, wire.MsgType)})
	*e = append(*e, Entry{From: from, To: to, Type: name, Text: string(wire.Display(nil, raw))})
}

// Files names where a report goes. An empty name is not written.
type Files struct{ JUnit, HTML string }

// Check makes sure, before a long run, that the files can be written.
func (f Files) Check() error {
	nothing := func(io.Writer) error { return nil }
	return errors.Join(writeFile(f.JUnit, nothing), writeFile(f.HTML, nothing))
}

// Write writes the report in each form that has a name.
func (f Files) Write(r *Report) error {
	return errors.Join(writeFile(f.JUnit, r.WriteJUnit), writeFile(f.HTML, r.writeHTML))
}

//go:embed report.html
var page string

// writeHTML writes a page that has no script and loads nothing.
func (r *Report) writeHTML(w io.Writer) error {
	return template.Must(template.New("report").Parse(page)).Execute(w, r)
}

func writeFile(path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	file, err := os.Create(path)
	if err == nil {
		err = errors.Join(write(file), file.Close())
	}
	if err != nil {
		return fmt.Errorf("the report cannot be written: %w", err)
	}
	return nil
}
