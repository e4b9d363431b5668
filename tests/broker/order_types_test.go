package broker

import "github.com/fixcall/fixcall/tests/harness"

// The steps of [TestEachDialectTradesOnEachRoute] for the order types, and for what the exchange does by itself.

func tradeIceberg(c trader, symbol string, sell func(id, quantity, price string)) {
	buy := "55=" + symbol + "|54=1|40=2|44=4.80|"
	c.request("D", "11=wide|"+buy+"38=50|111=60")
	c.Expect("150=8|111=60|" + c.either("103=13", "103=2046"))
	c.request("D", "11=ice|"+buy+"38=50|111=20")
	ack := c.Expect("150=0|111=20|151=50")
	sell("1", "20", "4.80")
	c.Expect("150=F|32=20|151=30|" + c.either("39=1", "336=1|625=17|75=20260309"))
	if refill := c.Expect("150=D|39=1|151=30|111=20"); refill.Get(198) == ack.Get(198) {
		c.T.Errorf("a refill kept the SecondaryOrderID %q", ack.Get(198))
	}
	c.request("G", "11=all|41=ice|"+buy+"38=50|111=0")
	c.Expect("150=5|111=")
	sell("2", "30", "4.80")
	c.Expect("150=F|32=30|39=2")

	c.request("D", "11=min|"+buy+"38=50|110=30")
	c.Expect("150=0|110=30")
	c.Expect("150=4|14=0")
}

// tradeStop begins with the last trade at 4.80.
func tradeStop(c trader, symbol string, other *harness.Client, sell func(id, quantity, price string)) {
	buy := "55=" + symbol + "|54=1|38=10|40=4|"
	c.request("D", "11=ioc|"+buy+"99=4.85|44=4.86|59=3")
	c.Expect("150=8|40=4|99=4.85|" + c.either("103=11", "103=1016"))
	c.request("D", "11=below|"+buy+"99=4.85|44=4.84")
	c.Expect("150=8|" + c.either("103=99", "103=2058"))
	c.request("D", "11=stop|"+buy+"99=4.86|44=4.86")
	c.Expect("150=0|40=4|99=4.86|44=4.86|636=N")
	c.request("G", "11=nearer|41=stop|"+buy+"99=4.85|44=4.86")
	c.Expect("150=5|40=4|99=4.85|636=N")
	other.Place(symbol+"bid", "buy 10 "+symbol+" 4.85")
	sell("3", "10", "4.85")
	c.Expect("150=0|11=nearer|40=2|99=|44=4.86|636=Y")
	c.request("F", "11=unstop|41=nearer|55="+symbol+"|54=1")
	c.Expect("150=4|40=2|636=")
}

func tradeCross(c trader, symbol string) {
	c.Send("s", c.cross("x", "55="+symbol+"|44=4.83"))
	for _, want := range []string{"150=0|11=xb|1=11", "150=0|11=xs|1=12", "150=F|11=xb|31=4.83|32=20|39=2", "150=F|11=xs|31=4.83|32=20|39=2"} {
		c.Expect("548=x|" + want)
	}
	for terms, why := range map[string]string{"|44=4.835": "OFF_TICK", "|44=4.83|200=203001": "UNSUPPORTED"} {
		c.Send("s", c.cross(why, "55="+symbol+terms))
		c.Expect("150=8|54=1|548=" + why + "|58=" + why + "*")
		c.Expect("150=8|54=2|548=" + why + "|58=" + why + "*")
	}
}

// meetTheExchange has the exchange bust an order's trades and cancel its rest.
func meetTheExchange(r route, c trader, symbol string, sell func(id, quantity, price string)) {
	c.Send("AF", "584=none|585=7")
	c.Expect("150=I|584=none|911=0|912=Y|39=8")
	c.request("D", "11=rests|55="+symbol+"|54=1|38=50|40=2|44=4.80|1=5")
	ack := c.Expect("150=0")
	c.request("D", "11=offer|55="+symbol+"|54=2|38=10|40=2|44=4.99|1=6")
	c.Expect("150=0")
	sell("4", "10", "4.80")
	sell("5", "20", "4.80")
	first, second := c.Expect("150=F|32=10"), c.Expect("150=F|32=20")

	c.Send("AF", "584=all|585=7")
	c.Expect("150=I|584=all|911=2|912=N|11=rests|14=30")
	c.Expect("150=I|584=all|911=2|912=Y|11=offer")
	c.Send("AF", "584=account|585=1|1=6|55="+symbol)
	c.Expect("150=I|911=1|11=offer")
	c.Send("AF", "584=class|585=5|55=[N/A]|167=OPT")
	c.Expect("150=I|584=class|911=0|58=UNSUPPORTED*")

	r.exchange.API("POST", "/trades/"+first.Get(527)+"/bust", "")
	c.Expect("150=H|39=1|19=" + first.Get(17) + "|32=10|31=4.80|14=20|151=20")
	r.exchange.API("DELETE", "/orders/"+ack.Get(37), "")
	c.Expect("150=4|11=rests|378=8")
	r.exchange.API("POST", "/trades/"+second.Get(527)+"/bust", "")
	c.Expect("150=H|19=" + second.Get(17) + "|32=20|14=0|151=0|" + c.either("39=4", "39=Z|6032="+second.Get(6032)))

	c.request("D", "11=whole|55="+symbol+"|54=1|38=10|40=2|44=4.80")
	c.Expect("150=0")
	sell("6", "10", "4.80")
	r.exchange.API("POST", "/trades/"+c.Expect("150=F|39=2").Get(527)+"/bust", "")
	c.Expect("150=H|" + c.either("39=4", "39=Z"))
	c.Send("H", "11=whole|55="+symbol+"|54=1")
	c.Expect("150=I|39=4|14=0|151=0")
}
