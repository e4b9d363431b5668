package oms

import (
	"context"
	"errors"
	"slices"

	"github.com/fixcall/fixcall/internal/tools/certify/report"
)

// Certify opens a venue, runs the steps, or with none those that remain, and writes the report.
// With stay, the venue is then left open until the context is done.
func Certify(ctx context.Context, o Options, steps []Step, files report.Files, stay bool) (certified bool, err error) {
	c, err := Open(o)
	if err != nil {
		return false, err
	}
	defer func() { err = errors.Join(err, c.Close()) }()
	if err := files.Write(c.Report()); err != nil { // now, rather than find out at the end that it cannot be done
		return false, err
	}
	if c.Script.caveat != "" {
		c.say("%s", c.Script.caveat)
	}
	c.say("Certifying %s. FIX is at %v, and HTTP at %v. So far: %s.", c.OMS, c.FIX, c.HTTP, c.Report().Results.Tally())
	if len(steps) == 0 {
		steps = slices.DeleteFunc(slices.Clone(c.Script.Steps), func(s Step) bool { return c.progress.record.Results[s.ID].Verdict == report.Passed })
	}
	err = c.Run(ctx, steps)
	r := c.Report()
	if err := errors.Join(err, files.Write(r)); err != nil {
		return false, err
	}
	if c.say("\n%s: %s", r.Conclusion, r.Results.Tally()); !r.Good {
		c.say("Run the command again to take up the steps that remain.")
	}
	if c.Script.caveat != "" {
		c.say("%s", c.Script.caveat)
	}
	for stay && ctx.Err() == nil {
		select {
		case <-c.proxy.events: // ungraded
		case <-ctx.Done():
		}
	}
	return r.Good, nil
}
