package sim

import (
	"cmp"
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
	for followed := false; d.err == nil && product.Procedure != nil; product = call[api.Product](d, http.MethodGet, path, api.None{}) {
		if p := product.Procedure; p.Stage == venue.Calling && !followed {
			followed = true
			d.follow(p.Blocks[p.Block][0])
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

// follow has the brokers join a maturity's call, and then disturb it into both of its extensions.
func (d *demo) follow(symbol string) {
	for ticks := range spec.Price(4) {
		d.quote(symbol, spec.Buy, 3-ticks)
		d.quote(symbol, spec.Sell, 3-ticks)
		d.wait(5 * time.Second)
	}
	d.wait(20 * time.Second)
	d.quote(symbol, spec.Buy, 9)
	d.say("%s changed in its last 30 seconds, which earns it an extension", symbol)
	d.wait(55 * time.Second)
	d.quote(symbol, spec.Sell, 9)
	d.say("%s changed again, and its last extension will end at a random moment", symbol)
}

// quote places an order some ticks more aggressive than the reference price. A
// refusal is only told: whoever is watching may have halted the call or killed the firm.
func (d *demo) quote(symbol string, side spec.Side, ticks spec.Price) {
	const lots = 5
	in := d.instrument(symbol)
	if d.err != nil || in.Reference == nil {
		return
	}
	reference, _ := spec.ParsePrice(*in.Reference) // the venue wrote it
	o := &order{side: side, symbol: symbol, quantity: strconv.FormatInt(lots*in.Lot, 10)}
	if side == spec.Sell {
		o.by, ticks = 1, -ticks
	}
	o.price = (reference.Round(in.Tick) + ticks*in.Tick).Format(in.Tick.Decimals())
	outcome := d.request(wire.NewOrderSingle, o)
	if t := d.instrument(symbol).Theoretical; outcome == "" && t != nil {
		outcome = fmt.Sprintf("theoretical price %s, quantity %d, imbalance %+d", t.Price, t.Quantity, t.Imbalance)
	}
	d.say("%s  %-26v %s", d.brokers[o.by].name, o, cmp.Or(outcome, "no theoretical price yet"))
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
