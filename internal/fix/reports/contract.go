package reports

import (
	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/wire"
)

const (
	currency     wire.Tag = 15
	symbolSfx    wire.Tag = 65
	securityDesc wire.Tag = 107
	securityType wire.Tag = 167
	putOrCall    wire.Tag = 201
	strikePrice  wire.Tag = 202
	maturityDay  wire.Tag = 205
	optAttribute wire.Tag = 206
	cfiCode      wire.Tag = 461
)

var rights = map[string]string{"0": "put", "1": "call"}

// Contract reads the fields that say what was traded, each in one spelling.
func Contract(m *wire.Message) follow.Contract {
	c := follow.Contract{
		Symbol: Text(m, wire.Symbol), Suffix: Text(m, symbolSfx), Type: Text(m, securityType), CFI: Text(m, cfiCode),
		Maturity: Text(m, wire.MaturityMonthYear), MaturityDate: Text(m, wire.MaturityDate),
		Right: Text(m, putOrCall), Strike: Text(m, strikePrice), Version: Text(m, optAttribute),
		SecurityID: Text(m, wire.SecurityID), IDSource: Text(m, wire.SecurityIDSource), Exchange: Text(m, wire.SecurityExchange), Currency: Text(m, currency),
	}
	if right, known := rights[c.Right]; known {
		c.Right = right
	}
	if strike, err := Price(c.Strike); err == nil {
		c.Strike = strike.String()
	}
	if day := Text(m, maturityDay); day != "" && c.MaturityDate == "" { // FIX 4.2 has the day apart
		c.MaturityDate = c.Maturity + "0"[min(len(day)-1, 1):] + day
	}
	if c.SecurityID == "" && c.Maturity == "" && c.MaturityDate == "" {
		c.Description = Text(m, securityDesc)
	}
	return c
}
