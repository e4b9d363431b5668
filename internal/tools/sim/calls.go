package sim

import (
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

func (d *demo) round() {
	d.callProduct("FRC")
	d.callProduct("FRO")
	d.heading("What the brokers have been told")
	for _, b := range d.brokers {
		d.print("%s  bought %6d  sold %6d  orders cancelled %4d", b.name, b.bought, b.sold, b.cancelled)
	}
}

// callProduct plays a product's whole procedure, and follows its first block closely.
func (d *demo) callProduct(code spec.Product) {
	path := "/products/" + string(code)
	call[api.Product](d, http.MethodPost, path+"/phase", api.PhaseChange{Phase: spec.Continuous})
	product := call[api.Product](d, http.MethodPost, path+"/call", api.None{})
	if d.err != nil || product.Procedure == nil {
		return
	}
	d.heading("%s call: %d maturities in %d blocks", code, len(product.Instruments), len(product.Procedure.Blocks))
	if !d.Once {
		d.print("Watch it at %s/", d.api.URL)
	}
	if product.Procedure.Stage == venue.CancelWindow {
		d.say("%s takes cancels only, until its first block", code)
	}
	d.advance(0)
	for played := -1; d.err == nil && product.Procedure != nil; product = call[api.Product](d, http.MethodGet, path, api.None{}) {
		if p := product.Procedure; p.Stage == venue.Calling && p.Block > played {
			played = p.Block
			d.playBlock(p.Blocks[played], played == 0)
		} else {
			d.wait(d.idleStep())
		}
	}
	d.printFixings(product)
}

// idleStep is how far the clock moves while the brokers wait for a block.
func (d *demo) idleStep() time.Duration {
	if d.Once {
		return 10 * time.Second
	}
	return time.Second
}

// playBlock fills a block's books before the last 30 seconds. In the block that is
// followed, the nearest maturity is then disturbed into both of its extensions.
func (d *demo) playBlock(symbols []string, followed bool) {
	const filling, narrated = 20 * time.Second, 4
	turns, sides := 20, []spec.Side{spec.Buy, spec.Sell, spec.Buy, spec.Sell}
	if d.Once {
		turns, sides = narrated, sides[:2]
	}
	var traded []api.Instrument
	for i, symbol := range symbols {
		if followed || i == 0 || d.random.IntN(3) > 0 { // some maturities go untraded, and are settled from their neighbours
			traded = append(traded, d.instrument(symbol))
		}
	}
	for turn := range turns {
		for i := range traded {
			for _, side := range sides {
				ticks := spec.Price(d.random.IntN(5)) // so that every book crosses
				if turn > 0 {
					ticks = spec.Price(d.random.IntN(12) + d.random.IntN(12) - 13)
				}
				d.quote(&traded[i], side, ticks, followed && i == 0 && turn < narrated)
			}
		}
		d.wait(filling / time.Duration(turns))
	}
	if !followed {
		return
	}
	d.wait(20 * time.Second)
	d.quote(&traded[0], spec.Buy, 9, true)
	d.say("%s changed in its last 30 seconds, which earns it an extension", symbols[0])
	d.wait(55 * time.Second)
	d.quote(&traded[0], spec.Sell, 9, true)
	d.say("%s changed again, and its last extension will end at a random moment", symbols[0])
}

// quote places an order some ticks more aggressive than the reference price. A
// refusal is only told: whoever is watching may have halted the call or killed the firm.
func (d *demo) quote(in *api.Instrument, side spec.Side, ticks spec.Price, aloud bool) {
	if d.err != nil {
		return
	}
	reference := 500 * cent
	if in.Reference != nil {
		reference, _ = spec.ParsePrice(*in.Reference) // the venue wrote it
	}
	if side == spec.Sell {
		ticks = -ticks
	}
	o := &order{
		by: d.random.IntN(len(d.brokers)), side: side, symbol: in.Symbol, price: (reference.Round(in.Tick) + ticks*in.Tick).Format(in.Tick.Decimals()),
		quantity: strconv.FormatInt(in.Lot*int64(1+d.random.IntN(9)), 10),
	}
	outcome := d.request(wire.NewOrderSingle, o)
	if outcome == "" && aloud {
		outcome = "no theoretical price yet"
		if t := d.instrument(in.Symbol).Theoretical; t != nil {
			outcome = fmt.Sprintf("theoretical price %s, quantity %d, imbalance %+d", t.Price, t.Quantity, t.Imbalance)
		}
	}
	if outcome != "" {
		d.say("%s  %-26v %s", d.brokers[o.by].name, o, outcome)
	}
}

func (d *demo) printFixings(product api.Product) {
	d.heading("%s fixings", product.Product)
	const row = "%-8s %7s %9s %11s %11s  %s"
	d.print(row, "maturity", "price", "quantity", "extensions", "settlement", "step")
	for _, in := range product.Instruments {
		price, quantity, settlement := "-", "-", "-"
		if in.Fixing != nil {
			price, quantity = in.Fixing.Price, strconv.FormatInt(in.Fixing.Quantity, 10)
		}
		if in.Settlement == nil {
			continue // an operator kept it out of the call
		}
		if in.Settlement.Price != nil {
			settlement = *in.Settlement.Price
		}
		d.print(row, in.Symbol, price, quantity, strconv.Itoa(in.Extensions), settlement, in.Settlement.Step)
	}
}
