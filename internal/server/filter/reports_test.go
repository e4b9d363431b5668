package filter_test

import (
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/server/filter"
)

var (
	patient     = filter.Options{Grace: 2 * time.Second}
	mostHundred = risk.Limit{MaxPosition: new(int64(100))}
)

func TestReportsOfOtherVenues(t *testing.T) {
	const bust = "11=#1|17=h|19=f|150=H|39=4|32=100|31=4.80|14=0|151=0"
	const flat = `
		restart
		has 0 0 0
		oms 35=D|11=s|54=2|38=200
		>oms 11=s|150=8|58=RISK_LIMIT*`
	play(t, patient, mostHundred, map[string]string{
		"accepted, then rejected": working + `
			up 11=#1|17=r|150=8|39=8|14=0|151=0
			>oms 11=a|150=8
			has 0 0 0
			alerts`,
		"replaced under a pending cancel": working + `
			oms 35=G|11=b|41=a|38=50
			oms 35=F|11=c|41=b|38=50
			up 11=#2|41=#1|17=1|150=E|39=E|14=0|151=100
			up 11=#3|41=#2|17=2|150=6|39=6|14=0|151=100
			up 11=#2|41=#1|17=3|150=5|39=6|38=50|14=0|151=50
			has 0 50 0
			up 11=#3|41=#2|17=4|150=4|39=4|38=50|14=0|151=0
			>oms 150=E|11=b|41=a
			>oms 150=6|11=c|41=b
			>oms 150=5|11=b|41=a
			>oms 150=4|11=c|41=b
			has 0 0 0`,
		"a bust marked as resent": working + filled + `
			up 97=Y|` + bust + `
			>oms 150=H|11=a|97=Y` + flat,
		"the fill again after its bust": working + filled + `
			up ` + bust + `
			>oms 150=H
			restart` + filled + `|97=Y` + flat,
		"the bust first": working + `
			up ` + bust + `
			>oms 150=H
			restart` + filled + flat + `
			alerts UNKNOWN_TRADE`,
		"a bust that names only its trade": working + filled + `
			up 37=NONE|17=h|880=T|150=H|39=H
			>oms 150=H|11=a` + flat,
		"a bust comes off the account that had the fill": `
			oms 35=D|11=a|1=A
			up 11=#1|17=f|150=F|39=1|32=40|31=4.80|14=40|151=60
			oms 35=G|11=b|41=a|1=B
			up 11=#2|17=r|150=5|39=1|14=40|151=60
			up 11=#2|17=h|19=f|150=H|39=0|32=40|14=0|151=60
			up 11=#2|17=c|150=4|39=4|14=0|151=0
			has 0 0 0`,
		"a busted fill is no reference": working + `
			set 4.80
			up 11=#1|17=e|150=F|39=1|32=10|31=0.48|14=10|151=90
			reference 0.48
			up 11=#1|17=f|150=F|39=1|32=10|31=0.49|14=20|151=80
			restart
			up 11=#1|17=g|19=e|150=H|39=1|14=10|151=80
			reference 0.49
			up 11=#1|17=h|19=f|150=G|39=1|32=10|31=4.79|14=10|151=80
			reference 4.79
			up 11=#1|17=i|19=h|150=H|39=0|14=0|151=80
			reference 4.8`,
		"an operator's reference outlasts a bust": working + filled + `
			set 4.7
			up ` + bust + `
			reference 4.7`,
		"no reference is left where there was none": working + filled + `
			up ` + bust + `
			reference none`,
		"legs": `
			oms 35=D|11=a|55=DIIF27F28|38=40|44=0.10
			up 11=#1|17=e|150=F|39=2|55=DI1F28|442=2|32=40|31=13|14=40|151=0
			up 11=#1|17=e|150=F|39=2|55=DIIF27F28|442=3|32=40|31=0.10|14=40|151=0
			up 11=#1|17=f|150=F|39=2|55=DI1F27|54=2|442=2|32=75|31=14|14=75|151=0
			up 11=#1|17=h|19=e|150=H|39=2|55=DI1F28|442=2|32=40|14=0|151=0
			>oms 11=a|55=DI1F28
			>oms 11=a|55=DIIF27F28
			>oms 11=a|55=DI1F27|32=75
			>oms 11=a|150=H
			has 40 0 0
			alerts
			up 11=#1|17=g|150=F|39=2|55=DI1F27|54=2|32=75|31=14|14=75|151=0
			has 40 0 0
			alerts CONFLICT`,
		"answers with no ClOrdID": working + `
			oms 35=G|11=b|41=a|38=50
			oms 35=G|11=c|41=b|38=20
			oms 35=F|11=d|41=b
			up 17=r|150=5|39=0|14=0|151=50
			up 35=9|39=0|434=1|102=2
			up 35=9|39=0|434=2|102=2
			>oms 150=5|11=b|41=a
			>oms 35=9|11=d
			>oms 35=9|11=c
			has 0 50 0`,
		"a new OrderID at a replace": working + `
			oms 35=G|11=b|41=a|38=50
			>up 35=G|37=X
			up 37=Y|11=#2|17=r|150=5|39=0|38=50|14=0|151=50
			oms 35=F|11=c|41=b|37=X
			>up 35=F|41=#2|37=Y`,
		"the refusal of a resent order is not the client's": working + `
			up 11=#1|17=d|150=8|39=8|103=6|14=0|151=0
			>oms
			has 0 100 0`,
		"a fill that cannot be read": working + `
			up 11=#1|17=f|150=F|39=1|32=lots|31=4.80|14=30|151=70
			>oms 150=F|32=lots
			>up 35=H
			has 30 70 0
			alerts BAD_MESSAGE GAP`,
		"halves count as a whole once": working + `
			up 11=#1|17=e|150=F|39=1|32=0.5|31=4.80|14=0.5|151=99.5
			up 11=#1|17=f|150=F|39=1|32=0.5|31=4.80|14=1|151=99
			has 1 99 0`,
		"a stranger's report": `
			up 11=theirs|17=f|150=F|39=2|32=10|31=4.80|14=10|151=0
			up 35=AE
			up 35=AE
			>oms
			restart
			alerts UNKNOWN_ORDER BAD_MESSAGE`,
	})
}

func TestOrdersInDoubt(t *testing.T) {
	const cancel = `
		oms 35=F|11=c|41=a
		>up 35=F|38=100`
	const disowned = working + cancel + `
		up 35=9|37=NONE|11=#2|41=#1|39=8|102=1
		>oms 35=9|11=c|41=a
		>up 35=H|11=#1
		has 0 100 0`
	play(t, patient, mostHundred, map[string]string{
		"a refusal says that it is cancelled": working + cancel + `
			up 35=9|11=#2|41=#1|39=4|102=0
			>oms 35=9|11=c|39=4
			>oms 150=4|11=a
			has 0 0 0`,
		"it is unknown, and has filled": disowned + `
			up 11=#1|17=0|150=I|39=2|14=100|151=0
			>oms 150=I|11=a|39=2
			has 100 0 0
			alerts GAP`,
		"it is unknown, and so is its status": disowned + `
			up 11=#1|17=0|150=I|39=8|103=5
			>oms 150=4|11=a
			has 0 0 0
			alerts LOST`,
		"it is unknown, and no status is given": disowned + `
			up 35=j|372=H|379=#1|380=3
			>oms 150=4|11=a
			has 0 0 0`,
		"it is unknown, and status requests are ignored": disowned + `
			pass 30s
			pass 30s
			has 0 100 0
			pass 30s
			has 0 0 0`,
		"it is unknown, and works all the same": disowned + `
			up 11=#1|17=0|150=I|39=0|14=0|151=100
			pass 1m
			>oms
			>up
			has 0 100 0`,
		"a refusal contradicts itself": working + cancel + `
			up 35=9|11=#2|41=#1|39=0|102=1
			>up 35=H
			up 35=j|372=H|379=#1|380=3
			has 0 100 0
			alerts NO_STATUS`,
		"a refusal says that it is filled": working + cancel + `
			up 35=9|11=#2|41=#1|39=2|102=0
			has 0 100 0
			up 35=j|372=H|379=#1|380=3
			has 100 0 0`,
		"a request is never answered": working + `
			oms 35=G|11=b|41=a|38=50
			>up 35=G
			pass 29s
			>up
			pass 1s
			>up 35=H
			up 11=#1|17=0|150=I|39=0|38=100|14=0|151=100
			>oms 150=I
			>oms
			pass 2s
			>oms 35=9|11=b|58=UPSTREAM_DOWN*
			alerts UNANSWERED`,
		"an order ends, and its cancel is never answered": working + cancel + filled + `
			pass 30s
			>oms 35=9|11=c|102=0
			>up`,
		"an amendment's answer is lost, and its old id forgotten": working + `
			oms 35=G|11=b|41=a|38=50
			>up 35=G
			reset
			>up 35=H|11=#1
			up 11=#1|17=0|150=I|39=8|103=5
			>up 35=H|11=#2|37=
			up 11=#2|17=0|150=I|39=0|38=50|14=0|151=50
			>oms 150=I|11=b|41=a
			has 0 50 0`,
		"an order is lost where no status is given": `
			oms 35=D|11=a
			reset
			up 35=j|372=H|379=#1|380=3
			pass 30s
			up 35=j|372=H|379=#1|380=3
			has 0 100 0
			kill
			up 35=9|37=NONE|11=#2|39=8|102=989001
			up 35=j|372=H|379=#1|380=3
			>oms 150=8|11=a|58=UPSTREAM_DOWN*
			has 0 0 0
			alerts NO_STATUS UNANSWERED NO_STATUS`,
		"a day order expires in silence": working + `
			advance 24h
			pass 1s
			>up 35=H
			up 11=#1|17=0|150=I|39=C|14=0|151=0
			>oms 150=I|39=C
			has 0 0 0`,
	})
}

func TestDoomedOrders(t *testing.T) {
	const killed = working + `
		kill
		>up 35=F|11=#2|41=#1|38=100`
	const locked = working + `
		abandon
		>up 35=F
		up 35=9|11=#2|39=0|102=2|58=locked
		alerts CANCEL_REFUSED`
	play(t, patient, mostHundred, map[string]string{
		"a kill is tried until it works": killed + `
			up 35=9|11=#2|39=E|102=3
			>up
			pass 100ms
			>up 35=F|11=#3
			up 35=j|372=F|379=#3|380=8
			alerts
			pass 200ms
			>up 35=F|11=#4
			up 11=#4|17=r|150=8|39=0
			alerts CANCEL_REFUSED
			restart
			>up 35=F|11=#5
			>oms
			up 11=#5|17=c|150=4|39=4|14=0|151=0
			>oms 150=4|11=a|58=cancelled: the firm's kill*
			pass 1m
			>up
			has 0 0 0`,
		"a bust reopens an order of a killed firm": working + filled + `
			kill
			up 11=#1|17=h|19=f|150=H|39=0|14=0|151=100
			>up 35=F`,
		"an order in a call goes when that ends": locked + `
			pass 2s
			>up 35=F|11=#3`,
		"unless its client is back": locked + `
			return
			pass 2s
			>up`,
		"an order in flight": `
			oms 35=D|11=a
			abandon
			>up 35=D
			>up 35=F|41=#1
			up 35=9|37=NONE|11=#2|39=8|102=1
			>up 35=H
			up 11=#1|17=n|150=0|39=0|14=0|151=100
			pass 100ms
			>up 35=F|11=#3|37=X`,
		"a lasting order that is being made a day order": `
			oms 35=D|11=a|59=1|38=50
			oms 35=D|11=b|59=1|38=50
			oms 35=G|11=c|41=b|59=0|38=50
			abandon
			>up 35=D
			>up 35=D
			>up 35=G
			>up 35=F|41=#3
			>up`,
	})
}
