package filter_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/filter"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// A script has a step on each line. In any of them, #2 is the upstream's id for the filter's second request.
//
//	oms FIELDS, up FIELDS    that side says so; what is left out is a buy of 100 FRCF28 at 4.80
//	>oms FIELDS, >up FIELDS  that side is sent those fields next, or with none, nothing more
//	has NET BUYING SELLING, reference PRICE, alerts CODES
//	pass DURATION, advance DURATION, restart, reset, kill, unkill, abandon, return, set PRICE
type script struct {
	*line
	prefix string
	queued map[string][]*wire.Message
}

// The start of most scripts, and a report that ends many.
const (
	working = `
		oms 35=D|11=a
		>up 35=D|11=#1
		up 11=#1|17=n|150=0|39=0|14=0|151=100
		>oms 11=a|150=0|37=X`
	filled = `
		up 11=#1|17=f|150=F|39=2|32=100|31=4.80|14=100|151=0|880=T
		>oms 11=a|150=F`
)

func play(t *testing.T, settings filter.Options, limit risk.Limit, scripts map[string]string) {
	for name, text := range scripts {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := &script{line: newLine(t, t.TempDir(), settings, limit), queued: map[string][]*wire.Message{}}
			defer s.stop()
			for step := range strings.Lines(text) {
				verb, rest, _ := strings.Cut(strings.TrimSpace(step), " ")
				if got := s.do(verb, strings.ReplaceAll(rest, "#", s.learnPrefix())); got != "" {
					t.Fatalf("%s %s: got %s", verb, rest, got)
				}
			}
		})
	}
}

var requestID = regexp.MustCompile(`\|11=([A-Z0-9]{8}-)`)

func (s *script) learnPrefix() string {
	for _, session := range []string{"up", "OMS"} {
		s.queued[session] = append(s.queued[session], s.collect(session)...)
	}
	for _, m := range s.queued["up"] {
		if found := requestID.FindStringSubmatch(shown(m)); found != nil {
			s.prefix = found[1]
		}
	}
	return s.prefix
}

// do returns what it found, if that is not what the step says.
func (s *script) do(verb, rest string) (got string) {
	duration, _ := time.ParseDuration(rest)
	switch verb {
	case "":
	case "oms":
		s.ask(over(rest, "55=FRCF28", "54=1", "38=100", "40=2", "44=4.80"))
	case "up":
		if strings.Contains(rest, "|268=") {
			s.tell(over(rest))
		} else {
			s.tell(over(rest, "35=8", "37=X", "55=FRCF28", "54=1"))
		}
	case ">oms":
		return s.expect("OMS", rest)
	case ">up":
		return s.expect("up", rest)
	case "has":
		got = "0 0 0"
		for holding, e := range s.holdings() {
			if got != "0 0 0" {
				return fmt.Sprint("a second holding, ", holding)
			}
			got = fmt.Sprint(e.Net, e.Buying, e.Selling)
		}
	case "reference":
		got = s.reference("FRCF28")
	case "alerts":
		got = s.alerts()
	case "pass":
		s.pass(duration)
	case "advance":
		s.check(s.turns.Advance(verb, duration))
	case "restart":
		s.restart()
	case "reset":
		s.reset()
	default:
		price, _ := spec.ParsePrice(rest)
		s.check(s.turns.Operate(verb, map[string]venue.Command{
			"kill": &venue.KillSwitch{Firm: "1", Thrown: true}, "unkill": &venue.KillSwitch{Firm: "1"}, "abandon": venue.Abandon{Owner: client},
			"return": &venue.Guarded{Owner: client}, "set": venue.SetReference{Symbol: "FRCF28", Price: price},
		}[verb]))
	}
	if checks := verb == "has" || verb == "reference" || verb == "alerts"; !checks || got == rest {
		return ""
	}
	return fmt.Sprintf("%q", got)
}

// over adds the usual fields that a message lacks, and drops those that it gives no value.
func over(fields string, usual ...string) string {
	all := strings.Split(fields, "|")
	for _, field := range usual {
		if tag, _, _ := strings.Cut(field, "="); !strings.Contains("|"+fields, "|"+tag+"=") {
			all = append(all, field)
		}
	}
	return strings.Join(slices.DeleteFunc(all, func(field string) bool { return strings.HasSuffix(field, "=") }), "|") + "|"
}

// expect takes a value that ends in * as the start of one.
func (s *script) expect(session, fields string) string {
	queue := s.queued[session]
	switch {
	case len(queue) == 0 && fields == "":
		return ""
	case len(queue) == 0:
		return "nothing"
	case fields == "":
		return shown(queue[0])
	}
	s.queued[session] = queue[1:]
	for _, want := range parse(fields + "|").Fields {
		got := queue[0].Text(want.Tag)
		if start, open := strings.CutSuffix(string(want.Value), "*"); got != start && (!open || !strings.HasPrefix(got, start)) {
			return shown(queue[0])
		}
	}
	return ""
}
