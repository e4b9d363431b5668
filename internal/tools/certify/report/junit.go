package report

import (
	"cmp"
	"encoding/xml"
	"io"
)

type junitCounts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
	Skipped  int    `xml:"skipped,attr"`
}

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suites []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	junitCounts
	Timestamp string      `xml:"timestamp,attr"`
	Cases     []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string     `xml:"name,attr"`
	Class   string     `xml:"classname,attr"`
	Seconds float64    `xml:"time,attr"`
	Failure *junitNote `xml:"failure"`
	Skipped *junitNote `xml:"skipped"`
	Output  string     `xml:"system-out"`
}

type junitNote struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// WriteJUnit writes a test suite for each group. What has not been run, or is not offered, counts as skipped.
func (r *Report) WriteJUnit(w io.Writer) error {
	all := junitSuites{junitCounts: countsOf(r.Title, r.Results)}
	for _, group := range r.Results.Groups() {
		suite := junitSuite{junitCounts: countsOf(group[0].Group(), group), Timestamp: r.Started.UTC().Format("2006-01-02T15:04:05")}
		for _, result := range group {
			suite.Cases = append(suite.Cases, caseOf(result))
		}
		all.Suites = append(all.Suites, suite)
	}
	document, err := xml.MarshalIndent(all, "", "  ")
	if err == nil {
		_, err = io.WriteString(w, xml.Header+string(document)+"\n")
	}
	return err
}

func countsOf(name string, all Results) junitCounts {
	return junitCounts{Name: name, Tests: len(all), Failures: all.Count(Failed), Skipped: len(all) - all.Count(Passed) - all.Count(Failed)}
}

func caseOf(r Result) junitCase {
	c := junitCase{Name: r.Name, Class: r.Group(), Seconds: r.Seconds, Output: r.Title + "\n" + r.Rule + "\n\n" + r.Exchange.String()}
	if r.Failure != nil {
		c.Failure = &junitNote{Message: r.Failure.Error(), Text: r.explanation()}
	} else if r.Verdict != Passed {
		c.Skipped = &junitNote{Message: cmp.Or(r.Reason, "not run")}
	}
	return c
}
