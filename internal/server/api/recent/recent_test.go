package recent

import (
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/sequencer"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/validate"
)

func TestWritingNeverAllocatesAndCutsWhatIsLong(t *testing.T) {
	log, long := new(Log), strings.Repeat("x", 10_000)
	body, refused := wire.Body(long), &venue.Refused{ClOrdID: long, Symbol: long, Refusal: validate.Refusal{Text: long}}
	allocations := testing.AllocsPerRun(2*Capacity, func() {
		log.Report(sequencer.Subject{}, body)
		log.Event(time.Time{}, refused)
	})
	if allocations != 0 {
		t.Errorf("writing allocates %v times", allocations)
	}
	if report := log.Reports(0)[0]; !report.Cut() || len(report.Body()) != len(report.body) {
		t.Errorf("a long report is kept as %d bytes, cut %v", len(report.Body()), report.Cut())
	}
	if id := log.Refusals(0)[0].ClOrdID.Bytes(); len(id) != venue.MaxIDBytes {
		t.Errorf("a long ClOrdID is kept as %d bytes", len(id))
	}
}

func TestOnlyTheLatestAreKept(t *testing.T) {
	const written = 2*Capacity + 7
	log := new(Log)
	var body wire.Body // reused, as the sequencer's is
	for i := range int64(written) {
		body = strconv.AppendInt(body[:0], i+1, 10)
		log.Report(sequencer.Subject{}, body)
	}
	for after, want := range map[Serial]int{0: Capacity, written - Capacity: Capacity, written - 3: 3, written: 0, written + 9: 0} {
		reports := log.Reports(after)
		if len(reports) != want {
			t.Errorf("%d reports follow %d, want %d", len(reports), after, want)
		}
		for i := range reports {
			if serial := written - want + 1 + i; int(reports[i].Serial) != serial || string(reports[i].Body()) != strconv.Itoa(serial) {
				t.Fatalf("report %d is numbered %d and holds %s", serial, reports[i].Serial, reports[i].Body())
			}
		}
	}
}
