package scenario

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/tools/certify/report"
	"github.com/fixcall/fixcall/internal/wire"
)

// marketSteps are those that no session takes.
var marketSteps = map[string]func(*parser) action{
	"instrument": (*parser).instrumentStep,
	"phase":      (*parser).phaseStep,
	"reference":  (*parser).referenceStep,
	"advance":    (*parser).advanceStep,
	"shows":      (*parser).showsStep,
	"procedure":  (*parser).procedureStep,
	"calling":    (*parser).callingStep,
	"blocks":     (*parser).blocksStep,
	"every":      (*parser).everyStep,
	"exchange":   (*parser).exchangeStep,
	"limit":      (*parser).limitStep,
}

func (p *parser) instrumentStep() action {
	switch portable := p.accept("{ANY}"); {
	case !portable:
		p.instrument, p.moves = p.template(p.word("a symbol")), false
	case p.profile == nil:
		p.instrument = "{FRCF+2}"
	default:
		p.instrument, p.moves = template(p.profile.Symbol), true
	}
	if !slices.Contains(p.scenario.instruments, p.instrument) {
		p.scenario.instruments = append(p.scenario.instruments, p.instrument)
	}
	return nil
}

// operate makes a step that acts on the present instrument through the API.
func (p *parser) operate(do func(r *run, symbol string) error) action {
	p.scenario.operates = true
	instrument := p.symbol()
	return func(r *run) error {
		symbol, err := r.fill(instrument, nil)
		if err != nil {
			return err
		}
		return do(r, symbol)
	}
}

func (p *parser) phaseStep() action {
	phase := p.phase()
	return p.operate(func(r *run, symbol string) error { return r.API.SetPhase(symbol, phase) })
}

func (p *parser) referenceStep() action {
	price := string(p.figure(wire.Price, "a price"))
	return p.operate(func(r *run, symbol string) error { return r.API.SetReference(symbol, price) })
}

// A procedure is watched in strides that are shorter than a call, for no longer than any takes.
const (
	stride           = 30 * time.Second
	longestProcedure = 2 * time.Hour
)

func (p *parser) advanceStep() action {
	p.scenario.operates, p.scenario.advances = true, true
	if !p.accept("until") {
		by := p.duration()
		return func(r *run) error { return r.API.Advance(by) }
	}
	phase := p.phase()
	return p.operate(func(r *run, symbol string) error {
		return r.advanceUntil(fmt.Sprintf("%s was not in the phase %s", symbol, phase), func() (bool, error) {
			in, err := r.API.Instrument(symbol)
			return in.Phase == phase, err
		})
	})
}

func (r *run) advanceUntil(otherwise string, holds func() (bool, error)) error {
	for range longestProcedure / stride {
		if ok, err := holds(); ok || err != nil {
			return err
		}
		if err := r.API.Advance(stride); err != nil {
			return err
		}
	}
	return fmt.Errorf("%s within %v of market time", otherwise, longestProcedure)
}

const none = "none"

func theoretical(show func(*api.Fixing) string) func(*api.Instrument) string {
	return func(in *api.Instrument) string {
		if in.Theoretical == nil {
			return none
		}
		return show(in.Theoretical)
	}
}

// properties is what "shows" can ask of an instrument.
var properties = map[string]func(*api.Instrument) string{
	"phase":      func(in *api.Instrument) string { return string(in.Phase) },
	"extensions": func(in *api.Instrument) string { return strconv.Itoa(in.Extensions) },
	"price":      theoretical(func(f *api.Fixing) string { return f.Price }),
	"quantity":   theoretical(func(f *api.Fixing) string { return strconv.FormatInt(f.Quantity, 10) }),
	"imbalance":  theoretical(func(f *api.Fixing) string { return strconv.FormatInt(f.Imbalance, 10) }),
	"end": func(in *api.Instrument) string {
		if in.EndsAt == nil {
			return "hidden"
		}
		return "known"
	},
	"settlement": func(in *api.Instrument) string {
		if in.Settlement == nil || in.Settlement.Price == nil {
			return none
		}
		return *in.Settlement.Price
	},
}

func (p *parser) showsStep() action {
	type property struct {
		name, want string
		of         func(*api.Instrument) string
	}
	var wanted []property
	for more := true; more; more = len(p.words) > 0 {
		line := p.words
		of := choose(p, "a property", properties)
		if want := p.word("its value"); p.err == nil {
			wanted = append(wanted, property{name: line[0], want: want, of: of})
		}
	}
	return p.operate(func(r *run, symbol string) error {
		in, err := r.API.Instrument(symbol)
		if err != nil {
			return err
		}
		failure := &report.Failure{Cause: symbol + " is not as expected"}
		for _, w := range wanted {
			if got := w.of(&in); got != w.want && !expect.SameNumber(got, w.want) {
				failure.Differences = append(failure.Differences, report.Difference{Field: w.name, Expected: w.want, Received: report.Plain(got)})
			}
		}
		if failure.Differences == nil {
			return nil
		}
		return failure
	})
}
