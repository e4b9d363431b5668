package feed

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/internal/wire"
)

// logOf frames each line that is a run of fields, and leaves any other as it is.
func logOf(lines ...string) string {
	var log []byte
	for _, line := range lines {
		if strings.HasPrefix(line, "35=") {
			line = string(wire.AppendMessage([]byte("13:00:00 : "), wire.FromDisplay(line+"|49=B3|56=DESK|52=20260309-13:00:00|")))
		}
		log = append(append(log, line...), '\n')
	}
	return string(log)
}

func TestALogsReportsComeInSequence(t *testing.T) {
	const a, b, c = "35=8|34=2|17=a", "35=8|34=3|17=b", "35=8|34=4|17=c"
	edited := strings.Replace(logOf(b), "17=b", "17=x", 1)
	for name, test := range map[string]struct {
		log     string
		options LogOptions
		want    string
	}{
		"a resend":                     {log: logOf(a, c, b+"|43=Y"), want: "a b c"},
		"a gap fill":                   {log: logOf(a, "35=8|34=9|17=z", "35=4|34=3|123=Y|36=9"), want: "a z"},
		"a gap fill over what is held": {log: logOf(a, c, "35=4|34=3|123=Y|36=9", "35=8|34=9|17=z"), want: "a c z"},
		"no resend":                    {log: logOf(a, c), want: "a GAP c"},
		"a resend after the wait":      {log: logOf(a, c, "35=0|34=5|52=20260309-13:01:00", b+"|43=Y"), want: "a GAP c b"},
		"no heartbeats logged":         {log: logOf(a, c), options: LogOptions{IgnoreSequence: true}, want: "a c"},
		"a reset past messages":        {log: logOf(a, "35=4|34=3|36=4", c), want: "a GAP c"},
		"a new day":                    {log: logOf(b, "35=A|34=1", b), want: "b GAP b"},
		"a gap in the other direction": {log: logOf(a, "35=0|49=DESK|56=B3|34=1", "35=0|49=DESK|56=B3|34=9", b), want: "a b"},
		"a masked password":            {log: logOf(a, strings.Replace(logOf("35=A|34=3|554=secret"), "secret", "***", 1), c), want: "a c"},
		"an edited report":             {log: logOf(a, edited, c), want: "a BAD_MESSAGE GAP c"},
		"the same, allowed":            {log: logOf(a, edited, c), options: LogOptions{IgnoreFraming: true}, want: "a x c"},
		"a line cut short":             {log: logOf(a, logOf(b)[:40], b+"|43=Y", "prose", c), want: "a BAD_MESSAGE b c"},
	} {
		var got []string
		err := ReadLog(strings.NewReader(test.log), test.options, func(item Item) error {
			if item.Alert != nil {
				got = append(got, string(item.Alert.Code))
			} else {
				got = append(got, string(wire.Peek(item.Raw, wire.ExecID)))
			}
			return nil
		})
		if err != nil || strings.Join(got, " ") != test.want {
			t.Errorf("%s: got %v and %v, want %s", name, got, err, test.want)
		}
	}
}

func TestAWrappedMessageIsOneWhateverStandsForSOH(t *testing.T) {
	var log string
	for i, text := range []string{"short", strings.Repeat("long ", 200)} {
		inner := "<RTRF>" + string(wire.AppendMessage(nil, wire.FromDisplay("35=8|34=77|49=CME|56=ABC|17=a|58="+text+"|"))) + "</RTRF>"
		log += string(wire.AppendMessage(nil, wire.Body(wire.FromDisplay(fmt.Sprintf("35=n|34=%d|49=CME|56=DESK|", i+1))).Data(212, []byte(inner)))) + "\n"
	}
	for _, delimiter := range []string{"\x01", "|", "^A", " | ", `\x01`} {
		for _, end := range []string{delimiter + "\n", "\n", delimiter} {
			var got string
			err := ReadLog(strings.NewReader(strings.NewReplacer("\x01\n", end, "\x01", delimiter).Replace(log)), LogOptions{}, func(item Item) error {
				got += string(item.Raw) + "\n"
				return nil
			})
			if err != nil || got != log {
				t.Errorf("with %q, and %q at the end: got %q and %v", delimiter, end, got, err)
			}
		}
	}
}
