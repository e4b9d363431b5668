package check

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/foreign"
)

func TestOrdersAreFollowedThroughTheirAmendments(t *testing.T) {
	const order, amend, cancel = "D 11=a|" + frc, "G 11=b|41=a|" + frc, "F 11=z|41=a|55=FRCF28|54=1|38=10"
	const stopTerms = "55=FRCF28|54=1|38=10|40=4|44=4.80|99=4.70"
	const stop, cross = "D 11=a|" + stopTerms, "s 548=x|549=1|550=0|552=2|54=1|11=a|38=10|54=2|11=b|38=10|55=FRCF28|40=2|44=4.80"
	for name, c := range map[string]struct {
		messages []string
		want     string
	}{
		"a chain":                 {[]string{order, amend, "G 11=c|41=b|" + frc, "F 11=d|41=c|55=FRCF28|54=1|38=10"}, "ok ok ok ok"},
		"a stale id":              {[]string{order, amend, cancel}, "ok ok UNKNOWN_ORDER"},
		"a refused amendment":     {[]string{order, amend + "5", cancel}, "ok OFF_TICK ok"},
		"a refused order":         {[]string{order + "5", amend}, "OFF_TICK UNKNOWN_ORDER"},
		"no order":                {[]string{amend}, "UNKNOWN_ORDER"},
		"after a cancel":          {[]string{order, cancel, amend}, "ok ok TOO_LATE"},
		"another side":            {[]string{order, strings.Replace(amend, "54=1", "54=2", 1), strings.Replace(cancel, "54=1", "54=2", 1)}, "ok UNSUPPORTED UNKNOWN_ORDER"},
		"another symbol":          {[]string{order, strings.Replace(amend, "F28", "F29", 1)}, "ok UNSUPPORTED"},
		"a stray stop price":      {[]string{order + "|99=4.7"}, "UNSUPPORTED"},
		"a long id":               {[]string{"D 11=" + strings.Repeat("a", 65) + "|" + frc}, "UNSUPPORTED"},
		"a duplicate":             {[]string{order, order, "8 11=a|150=8|39=8|103=6", amend}, "ok DUPLICATE_ID ok"},
		"resends":                 {[]string{order, amend, "D 43=Y|11=a|" + frc, "G 97=Y|11=b|41=a|" + frc}, "ok ok ok ok"},
		"the venue fills":         {[]string{order, "8 11=a|150=F|39=2", amend}, "ok TOO_LATE"},
		"the venue refuses it":    {[]string{order, "8 11=a|150=8|39=8", amend}, "ok UNKNOWN_ORDER"},
		"the venue keeps the old": {[]string{order, cancel, "9 11=z|41=a|39=0", amend}, "ok ok ok"},
		"the venue takes it":      {[]string{order + "5", "8 11=a|150=0|39=0", amend}, "OFF_TICK ok"},
		"the venue takes it, with a tag of its own": {[]string{order + "5", "8 11=a|150=0|39=0|9999=x", cancel}, "OFF_TICK BAD_MESSAGE ok"},
		"or one of B3's": {[]string{order + "5", "8 11=a|150=0|39=0|6032=x", cancel}, "OFF_TICK BAD_MESSAGE ok"},
		"the venue fills some of it, unacknowledged":     {[]string{order + "5", "8 11=a|150=F|39=1|38=10|32=5|31=4.8", cancel}, "OFF_TICK ok"},
		"the venue takes an order with a tag of its own": {[]string{order + "|9999=x", "8 11=a|150=0|39=0|38=10", amend}, "BAD_MESSAGE ok"},
		"and such an amendment":                          {[]string{order, "8 11=a|150=0|39=0", amend + "|9999=x", "8 11=b|41=a|150=5|39=0|38=10", "G 11=c|41=b|" + frc}, "ok BAD_MESSAGE ok"},
		"the venue takes an amendment":                   {[]string{order, amend + "5", "8 11=b|41=a|150=5|39=0", "G 11=c|41=b|" + frc}, "ok OFF_TICK ok"},
		"the cancel is sent before the venue takes it":   {[]string{order + "5", cancel, "8 11=a|150=0|39=0", "8 11=z|41=a|150=4|39=4"}, "OFF_TICK ok"},
		"the venue knows an order from before the log":   {[]string{amend + "5", "8 11=b|41=a|150=5|39=0|38=10", "G 11=c|41=b|" + frc}, "OFF_TICK ok"},
		"and does not":                       {[]string{amend, "9 11=b|41=a|39=8|102=1"}, "UNKNOWN_ORDER"},
		"accepted, then rejected":            {[]string{order, "8 11=a|150=0|39=0", "8 11=a|150=8|39=8", cancel}, "ok UNKNOWN_ORDER"},
		"a duplicate refused with no reason": {[]string{order, "8 11=a|150=0|39=0", order, "8 11=a|150=8|39=8", amend}, "ok DUPLICATE_ID ok"},
		"pending states":                     {[]string{order, amend, "8 11=b|41=a|150=E|39=E", "9 11=b|41=a|39=0", "8 11=a|150=I|39=0", cancel}, "ok ok ok"},
		"a stop":                             {[]string{stop, "G 11=b|41=a|" + stopTerms, "G 11=c|41=b|" + frc, "G 11=d|41=c|" + stopTerms}, "ok ok ok UNSUPPORTED"},
		"a stop that has been triggered":     {[]string{stop, "8 11=a|150=0|39=0|636=N", "8 11=a|150=0|39=0|636=Y", "G 11=b|41=a|" + stopTerms}, "ok UNSUPPORTED"},
		"a stop beyond its limit":            {[]string{strings.Replace(stop, "99=4.70", "99=4.90", 1)}, "BAD_PRICE"},
		"an iceberg":                         {[]string{order + "|111=10", "D 11=b|" + frc + "|111=20"}, "ok BAD_QUANTITY"},
		"a minimum":                          {[]string{order + "|110=10", "D 11=b|" + frc + "|110=20"}, "ok BAD_QUANTITY"},
		"a cross":                            {[]string{cross, cross, cancel}, "ok DUPLICATE_ID TOO_LATE"},
		"a cross off tick":                   {[]string{cross + "5"}, "OFF_TICK"},
		"the venue answers slowly":           {[]string{order, amend, "8 11=a|150=0|39=0", "G 11=c|41=b|" + frc}, "ok ok ok"},
	} {
		var log strings.Builder
		for _, m := range c.messages {
			log.WriteString(message(m))
		}
		if got := strings.ReplaceAll(verdicts(log.String(), options), "1:", ""); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestIDsBelongToASessionAndADay(t *testing.T) {
	order := message("D 11=a|" + frc)
	log := order + edited(order, "BROKER1", "BROKER2") + edited(order, "20260309", "20260310")
	if got := verdicts(log, options); got != "1:ok 1:ok 1:ok" {
		t.Errorf("got %s", got)
	}
}

func TestALogOfAnotherVersionIsSaidToBeSoOnce(t *testing.T) {
	order := message("D 11=a|" + frc)
	lenient := options
	lenient.IgnoreFraming = true
	for _, version := range []string{"FIX.4.2", "FIXT.1.1"} {
		other := strings.Replace(order, "FIX.4.4", version, 1) + "\n"
		if got := verdicts("starting\n"+other+other+other[:40], options); got != "2:BAD_MESSAGE" {
			t.Errorf("got %s", got)
		}
		if got := verdicts(other+order+"\n"+other, lenient); got != "1:BAD_MESSAGE 2:ok 3:BAD_MESSAGE" {
			t.Errorf("among FIX 4.4, got %s", got)
		}
	}
}

func TestEachSessionShowsItsDialect(t *testing.T) {
	const parties = "453=3|448=1|447=D|452=7|448=T|447=D|452=36|448=DMA1|447=D|452=54|"
	b3 := func(text string) string { return message(text[:2] + parties + text[2:]) }
	order, plain := b3("D 11=a|"+frc), message("D 11=p|"+frc)
	for name, c := range map[string]struct {
		log    string
		stated Dialect
		want   string
	}{
		"an id is kept, and a price left out": {order + b3("G 11=a|41=a|55=FRCF28|54=1|38=20|40=2"), Either, "ok ok"},
		"an id is free once its order ends":   {order + order + b3("F 11=z|41=a|55=FRCF28|54=1|38=10") + order, Either, "ok DUPLICATE_ID ok ok"},
		"the OrderID outranks the ClOrdID":    {order + message("8 11=a|150=0|39=0") + b3("G 11=b|37=1|41=gone|"+frc), Either, "ok ok"},
		"a date past the expiry":              {b3("D 11=a|59=6|432=20300102|" + frc), Either, "EXPIRED"},
		"an order for the auction":            {b3("D 11=a|55=FRCF28|54=1|38=10|40=1|59=A"), Either, "ok"},
		"an order without its parties":        {order + plain, Either, "ok MISSING_FIELD"},
		"another session":                     {order + edited(plain, "BROKER1", "BROKER2"), Either, "ok ok"},
		"one stray field":                     {plain + message("D 11=b|5149=memo|"+frc) + message("D 11=c|"+frc), Either, "ok BAD_MESSAGE ok"},
		"a drop copy alone":                   {message("8 11=a|150=H|39=Z|19=0|6032=7"), Either, ""},
		"stated as fix44":                     {order, FIX44, "BAD_MESSAGE"},
		"stated as entrypoint":                {plain, EntryPoint, "MISSING_FIELD"},
	} {
		stated := options
		stated.Dialect = c.stated
		if got := strings.ReplaceAll(verdicts(c.log, stated), "1:", ""); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

// Another venue tells of its orders in every way that it can. Nothing that it took may be
// called unknown or too late, and a last cancel of each order must find it as it truly is.
func TestTheVenueIsBelievedHoweverItTellsOfItsOrders(t *testing.T) {
	seeds := uint64(40)
	if os.Getenv("FIXCALL_TEST_LONG") != "" {
		seeds = 2000
	}
	lenient := options
	lenient.IgnoreCustomTags, lenient.Date = true, options.Today
	for seed := range seeds {
		v := foreign.New(seed, foreign.Options{Lot: 10, Never: foreign.Ends | foreign.SilentEnds})
		broker := foreign.NewBroker(seed, "OMS", []string{"FRCF28"}, []string{"1"})
		var log []foreign.Message
		write := func(route string, messages ...foreign.Message) {
			for _, m := range messages {
				kind, body, _ := strings.Cut(strings.Replace(string(m), "|49=OMS|", "|", 1), "|")
				log = append(log, foreign.Message(fmt.Sprintf("%s|%s|34=%d|52=%s|%s", kind, route, len(log)+1, sentAt, body)))
			}
		}
		for range 40 {
			request := broker.Next()
			v.Receive(request)
			write("49=OMS|56=VENUE", request+"60="+sentAt+"|")
			for range seed % 4 {
				v.Step()
				write("49=VENUE|56=OMS", v.Take()...)
			}
		}
		v.Settle()
		write("49=VENUE|56=OMS", v.Take()...)
		for _, m := range slices.Clone(log) {
			if m.Get(35) == "D" {
				write("49=OMS|56=VENUE", foreign.Message(fmt.Sprintf("35=F|11=end%s|41=%[1]s|55=FRCF28|54=%s|60=%s|", m.Get(11), m.Get(54), sentAt)))
			}
		}
		var text []byte
		taken := map[string]bool{}
		for _, m := range log {
			text = append(append(text, m.Frame("FIX.4.4")...), '\n')
			taken[m.Get(11)] = taken[m.Get(11)] || m.Get(150) == "5" || m.Get(150) == "4"
		}
		err := Run(bytes.NewReader(text), lenient, func(verdict Verdict) error {
			m, says := log[verdict.Line-1], fmt.Sprint(verdict.Refusal)
			leaves, _ := v.Leaves("OMS", m.Get(41))
			working := verdict.Refusal == nil || strings.Contains(says, "not the order's last accepted")
			if m.Get(49) == "OMS" && taken[m.Get(11)] && verdict.Refusal != nil || strings.HasPrefix(m.Get(11), "end") && working != (leaves > 0) {
				return fmt.Errorf("%s, with %d left, is %s", m, leaves, says)
			}
			return nil
		})
		if err != nil {
			t.Fatalf("seed %d, %v: %v, after\n%s", seed, v.Habits, err, strings.ReplaceAll(string(text), "\x01", "|"))
		}
	}
}
