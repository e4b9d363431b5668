package filter_test

import (
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/server/filter"
	"github.com/fixcall/fixcall/spec"
)

var collar = risk.Limit{Collar: new(spec.Price(10_000_000)), CollarMarketAsLimit: true}

func TestWhatAnAccountMayHaveIsNotBorrowedFromAnother(t *testing.T) {
	play(t, patient, risk.Limit{Account: "A", MaxPosition: new(int64(40))}, map[string]string{
		"by a rise that is moving there": `
			oms 35=D|11=a|1=A|38=10
			oms 35=G|11=b|41=a|1=B
			oms 35=G|11=c|41=b|1=A
			>oms 35=9|11=c|58=RISK_LIMIT*
			oms 35=D|11=d|1=A|38=30
			>oms`,
	})
}

func TestCollars(t *testing.T) {
	play(t, patient, collar, map[string]string{
		"a market order goes as a limit at the edge": `
			set 4.80
			oms 35=D|11=a|40=1|44=
			>up 35=D|40=2|44=4.9|59=3`,
		"a cut passes once the market has moved": `
			set 4.80` + working + `
			set 6
			oms 35=G|11=b|41=a|38=200
			>oms 35=9|11=b
			oms 35=G|11=c|41=a|38=50
			>up 35=G|38=50`,
	})
}

func TestTheReferenceFollowsMarketData(t *testing.T) {
	const quoted = `
		>up 35=V|263=1|55=FRCF28
		up 35=W|262=FRCF28 1|55=FRCF28|268=2|269=6|270=4.5|269=2|270=4.8|271=10
		reference 4.8`
	play(t, filter.Options{MaxAge: 4 * time.Second, Symbols: []string{"FRCF28"}}, collar, map[string]string{
		"and not the filter's own fills": quoted + working + `
			up 11=#1|17=f|150=F|39=1|32=10|31=4.7|14=10|151=90
			reference 4.8
			up 35=X|262=FRCF28 1|268=3|279=0|269=2|270=4.9|279=0|269=6|270=4|279=0|269=2|55=DI1F28|270=13
			reference 4.9
			up 35=X|43=Y|268=1|279=0|269=2|55=FRCF28|270=1
			reference 4.9`,
		"until it is too old": quoted + `
			pass 2s
			>up 35=V|263=0
			up 35=W|262=FRCF28 2|55=FRCF28|268=1|269=2|270=4.8
			pass 4s
			>up 35=V` + working + `
			pass 1s
			oms 35=D|11=b
			>oms 11=b|58=RISK_LIMIT: collar is 0.1 for firm 1, and FRCF28's last market data is 5s old, and max_age is 4s
			oms 35=G|11=c|41=a|38=50
			>up 35=G
			alerts NO_MARKET_DATA
			set 4.85
			oms 35=D|11=d
			>up 35=D`,
		"which a message that was held up already is": quoted + `
			up 35=X|52=20260309-12:59:00|268=1|279=0|269=2|55=FRCF28|270=4.81
			oms 35=D|11=a
			>oms 11=a|150=8`,
		"and after a restart there is none": quoted + `
			restart
			oms 35=D|11=a
			>oms 11=a|150=8`,
		"back from a busted trade": quoted + `
			up 35=X|262=FRCF28 1|268=1|279=2|269=2|278=T1
			>up 35=V|263=0
			up 35=W|262=FRCF28 2|55=FRCF28|268=1|269=6|270=4.5
			reference 4.5
			up 35=W|262=FRCF28 3|55=FRCF28|268=0
			reference none`,
		"for an instrument that is new": quoted + `
			oms 35=D|11=a|55=FRCF29
			>oms 11=a|58=RISK_LIMIT: collar is 0.1 for firm 1, and FRCF29's market data has been asked for*
			>up 35=V|263=1|55=FRCF29|267=2
			up 35=Y|262=FRCF29 2|281=8
			>up 35=V|263=1|55=FRCF29|267=1
			up 35=Y|262=FRCF29 3|281=3|58=not entitled
			alerts NO_MARKET_DATA`,
	})
}
