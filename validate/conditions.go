package validate

import "github.com/fixcall/fixcall/spec"

// The conditions that an order can carry: a stop price, a shown quantity and a minimum.

// stopPrices checks a stop order's limit and its trigger. The limit may lie beyond the day's on the
// side that trades more readily, since it is brought inside when the order is triggered.
func (o *Order) stopPrices(instrument *spec.Instrument) (limit, stop spec.Price, refusal *Refusal) {
	if o.StopPrice == "" {
		return 0, 0, BadPrice.Refuse("a stop limit order needs its trigger, in StopPx (99)")
	}
	if stop, refusal = onTick(instrument, o.StopPrice); refusal != nil {
		return 0, 0, refusal.about("StopPx (99)")
	}
	limit, refusal = onTick(instrument, o.Price)
	switch band := instrument.Band; {
	case refusal != nil:
	case o.Side == spec.Buy && limit < stop:
		refusal = BadPrice.Refuse("a stop buy's price %s is below its trigger; send %s or more", shown(o.Price), instrument.Format(stop)).b3(2058)
	case o.Side == spec.Sell && limit > stop:
		refusal = BadPrice.Refuse("a stop sale's price %s is above its trigger; send %s or less", shown(o.Price), instrument.Format(stop)).b3(2059)
	case band != nil && o.Side.Better(band.Low, limit) && o.Side.Better(band.High, limit):
		refusal = outsideBand(instrument, limit, o.Price)
	}
	return limit, stop, refusal
}

// maxParts bounds an iceberg's refills, and so the trades that one order can cause.
const maxParts = 1000

// checkParts adds a shown or a minimum quantity to terms that are otherwise complete. An iceberg
// may go on showing what it did, whatever the phase and however far its quantity is cut.
func (o *Order) checkParts(instrument *spec.Instrument, phase spec.Phase, terms *Terms, wasShown int64) (refusal *Refusal) {
	field, text, part := "MaxFloor (111)", o.Shown, &terms.Shown
	if !given(o.Shown) {
		field, text, part = "MinQty (110)", o.MinQuantity, &terms.MinQuantity
	}
	*part, refusal = quantity(instrument, spec.Continuous, text)
	kept := terms.Shown != 0 && terms.Shown == wasShown
	least := max(instrument.MinShownLots*instrument.Lot, (terms.Quantity+maxParts*instrument.Lot-1)/(maxParts*instrument.Lot)*instrument.Lot)
	switch {
	case given(o.Shown) && given(o.MinQuantity):
		return Unsupported.Refuse("an iceberg cannot have a minimum quantity; drop MinQty (110), or send zero in MaxFloor (111)")
	case o.Type != Limit && o.Type != MarketToLimit:
		return Unsupported.Refuse("%s is for limit orders, and market orders with the rest as a limit; drop it or change the type", field)
	case refusal != nil:
		return refusal.about(field)
	case phase == spec.Call && !kept:
		return Unsupported.Refuse("%s is not taken during %s's call; send the order without it", field, instrument.Symbol).b3(7048)
	case terms.MinQuantity > terms.Quantity:
		return BadQuantity.Refuse("%s is %d, and must be at most the quantity %d", field, *part, terms.Quantity)
	case terms.Shown > terms.Quantity && !kept:
		return BadQuantity.Refuse("%s is %d, and must be at most the quantity %d", field, *part, terms.Quantity).b3(2046)
	case terms.Shown != 0 && terms.Shown < least:
		return BadQuantity.Refuse("%s is %d; an iceberg of %d in %s must show at least %d", field, *part, terms.Quantity, instrument.Symbol, least).b3(2109)
	default:
		return nil
	}
}
