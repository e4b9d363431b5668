package scenario

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/internal/tools/certify/report"
	"github.com/fixcall/fixcall/spec"
)

// onProduct makes a step about the present instrument's product.
func (p *parser) onProduct(do func(*run, spec.Product) error) action {
	return p.operate(func(r *run, symbol string) error {
		in, err := r.API.Instrument(symbol)
		if err != nil {
			return err
		}
		return do(r, in.Product)
	})
}

func (p *parser) procedureStep() action {
	p.require("starts")
	return p.onProduct(func(r *run, code spec.Product) error { return r.API.StartProcedure(code) })
}

// callingStep checks exactly which maturities are in a call.
func (p *parser) callingStep() action {
	if p.accept("years") {
		first := p.count("a year")
		p.require("to")
		last := p.count("a year")
		return p.onProduct(func(r *run, code spec.Product) error {
			symbols, err := r.maturities(code, first, last)
			if err != nil {
				return err
			}
			return r.expectCalling(code, symbols)
		})
	}
	var templates []template
	if !p.accept("nothing") {
		templates = p.symbols()
	}
	return p.onProduct(func(r *run, code spec.Product) (err error) {
		symbols := make([]string, len(templates))
		for i, t := range templates {
			if symbols[i], err = r.fill(t, nil); err != nil {
				return err
			}
		}
		return r.expectCalling(code, symbols)
	})
}

// blocksStep follows blocks of one size, however many of them the date makes.
func (p *parser) blocksStep() action {
	p.scenario.advances = true
	p.require("of")
	size := p.count("a number of maturities")
	if size == 0 {
		p.fail("a block has at least one maturity")
	}
	p.require("to year")
	last := p.count("a year")
	p.require("last")
	each := p.duration()
	return p.onProduct(func(r *run, code spec.Product) error {
		symbols, err := r.maturities(code, 0, last)
		if err != nil {
			return err
		}
		for block := range slices.Chunk(symbols, size) {
			if err := r.expectCalling(code, block); err != nil {
				return err
			}
			if err := r.API.Advance(each); err != nil {
				return err
			}
		}
		return nil
	})
}

// everyStep runs a procedure to its end, and checks that it left no maturity out.
func (p *parser) everyStep() action {
	const anyYear = 99
	p.scenario.advances = true
	p.require("maturity is called")
	return p.onProduct(func(r *run, code spec.Product) error {
		waiting, err := r.maturities(code, 0, anyYear)
		if err != nil {
			return err
		}
		err = r.advanceUntil("the procedure did not end", func() (bool, error) {
			product, err := r.API.Product(code)
			called := calling(&product)
			waiting = slices.DeleteFunc(waiting, func(symbol string) bool { return slices.Contains(called, symbol) })
			return product.Procedure == nil, err
		})
		if err == nil && len(waiting) > 0 {
			err = fmt.Errorf("the procedure ended with no call for %s", strings.Join(waiting, " "))
		}
		return err
	})
}

// maturities lists, nearest first, those in some years from the present one
// that the rulebook lists or the venue knows.
func (r *run) maturities(code spec.Product, firstYear, lastYear int) (symbols []string, err error) {
	product, err := r.API.Product(code)
	if err != nil {
		return nil, err
	}
	candidates := r.Rules.Listed(code, r.today)
	for _, in := range product.Instruments {
		candidates = append(candidates, in.Symbol)
	}
	months := map[string]spec.Date{}
	for _, symbol := range candidates {
		in, err := r.Rules.Instrument(symbol, r.today)
		if year := in.Maturity.Year() - r.today.Year(); err == nil && months[symbol] == 0 && year >= firstYear && year <= lastYear {
			symbols, months[symbol] = append(symbols, symbol), in.Maturity
		}
	}
	if len(symbols) == 0 {
		return nil, fmt.Errorf("%s has no maturity in years %d to %d", code, firstYear, lastYear)
	}
	slices.SortFunc(symbols, func(a, b string) int { return cmp.Compare(months[a], months[b]) })
	return symbols, nil
}

func calling(product *api.Product) (symbols []string) {
	for _, in := range product.Instruments {
		if in.Phase == spec.Call {
			symbols = append(symbols, in.Symbol)
		}
	}
	return symbols
}

func (r *run) expectCalling(code spec.Product, want []string) error {
	product, err := r.API.Product(code)
	got := calling(&product)
	if err != nil || slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
		return err
	}
	list := func(symbols []string) string { return cmp.Or(report.Plain(strings.Join(symbols, " ")), none) }
	return &report.Failure{Cause: "the block is not as expected", Differences: []report.Difference{{Field: "in a call", Expected: list(want), Received: list(got)}}}
}
