package validate

import (
	"errors"

	"github.com/fixcall/fixcall/spec"
)

// MaxQuantity is the most contracts that one order may be for.
const MaxQuantity = 999_999_999

// one is 1 as a [spec.Price], whose exact parser serves for quantities too.
const one = (spec.MaxPrice + 1) / (MaxQuantity + 1)

// Price checks a limit price, written as decimal text, for range, tick and daily limits.
func Price(instrument *spec.Instrument, text string) (spec.Price, *Refusal) {
	price, refusal := onTick(instrument, text)
	if refusal == nil {
		refusal = outsideBand(instrument, price, text)
	}
	if refusal != nil {
		return 0, refusal
	}
	return price, nil
}

// given reports whether a number was written, and is not the zero that many systems send for "none".
func given(text string) bool {
	if text == "" {
		return false
	}
	number, err := spec.ParsePrice(text)
	return err != nil || number != 0
}

func onTick(instrument *spec.Instrument, text string) (spec.Price, *Refusal) {
	price, err := spec.ParsePrice(text)
	switch {
	case text == "":
		return 0, BadPrice.Refuse("a limit order needs a price")
	case errors.Is(err, spec.ErrNotANumber):
		return 0, BadPrice.Refuse("%s is not a number; write digits with at most one point", shown(text))
	case errors.Is(err, spec.ErrOutOfRange):
		return 0, BadPrice.Refuse("%s is out of range; a price has at most nine digits before the point", shown(text))
	case !instrument.Signed && (text[0] == '-' || price == 0 && err == nil):
		return 0, BadPrice.Refuse("%s's price must be above zero, and %s is not; the lowest is %s",
			instrument.Symbol, shown(text), instrument.Format(instrument.Tick))
	case err != nil && text[0] == '-':
		return 0, offTick(instrument, text, price-1) // the digits that were cut lie below
	case err != nil || price%instrument.Tick != 0:
		return 0, offTick(instrument, text, price)
	}
	return price, nil
}

func outsideBand(instrument *spec.Instrument, price spec.Price, text string) *Refusal {
	switch band := instrument.Band; {
	case band != nil && price < band.Low:
		return PriceBand.Refuse("%s is below %s's lower limit %s", shown(text), instrument.Symbol, instrument.Format(band.Low))
	case band != nil && price > band.High:
		return PriceBand.Refuse("%s is above %s's upper limit %s", shown(text), instrument.Symbol, instrument.Format(band.High))
	default:
		return nil
	}
}

func offTick(instrument *spec.Instrument, text string, price spec.Price) *Refusal {
	below := price.Floor(instrument.Tick)
	nearest := "are " + instrument.Format(below) + " and "
	if below <= 0 && !instrument.Signed {
		nearest = "is "
	}
	return OffTick.Refuse("%s is not a multiple of %s's tick %v; nearest %s%s",
		shown(text), instrument.Symbol, instrument.Tick, nearest, instrument.Format(below+instrument.Tick))
}

func quantity(instrument *spec.Instrument, phase spec.Phase, text string) (int64, *Refusal) {
	lot, when := instrument.Lot, ""
	if phase == spec.Call && instrument.CallLot != lot {
		lot, when = instrument.CallLot, " in a call"
	}
	number, err := spec.ParsePrice(text)
	contracts := int64(number / one)
	switch {
	case text == "":
		return 0, BadQuantity.Refuse("an order needs a quantity")
	case err != nil || number <= 0 || number%one != 0:
		return 0, BadQuantity.Refuse("%s is not a whole number of contracts from 1 to %d", shown(text), MaxQuantity)
	case contracts < lot:
		return 0, OffLot.Refuse("%d is not a multiple of %s's lot %d%s; nearest is %d", contracts, instrument.Symbol, lot, when, lot)
	case contracts%lot != 0:
		below := contracts - contracts%lot
		return 0, OffLot.Refuse("%d is not a multiple of %s's lot %d%s; nearest are %d and %d",
			contracts, instrument.Symbol, lot, when, below, below+lot)
	}
	return contracts, nil
}
