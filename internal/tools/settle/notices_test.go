package settle

import (
	"strings"
	"testing"
)

func TestANetThatIsOnlyRoundingIsSaidToBe(t *testing.T) {
	const prices = "2026-03-06,EUPJ26,1165.20,,,\n2026-03-09,EUPJ26,1167.95,5.2140,,\n2026-03-06,CANJ26,1368.4,,,\n2026-03-09,CANJ26,1371.25,,1.3705,"
	for positions, want := range map[string]bool{
		"A,EUPJ26,2\nB,EUPJ26,-1\nC,EUPJ26,-1":              true,
		"A,CANJ26,3\nB,CANJ26,-1\nC,CANJ26,-1\nD,CANJ26,-1": true,
		"A,EUPJ26,1\nB,EUPJ26,-1":                           false,
		"A,EUPJ26,2\nB,EUPJ26,-1":                           false,
	} {
		s := must(files{date: "2026-03-09", positions: positions, prices: prices}.settle(t))
		var page strings.Builder
		if err := s.WriteTable(&page); err != nil {
			t.Fatal(err)
		}
		if s.NetIsRounding != want || len(s.notices) == 1 != want || strings.Contains(page.String(), "zero before") != want {
			t.Errorf("notices %q, for\n%s", s.notices, &page)
		}
	}
}

func TestADoubtfulFigureGetsANotice(t *testing.T) {
	const day, ptax = "2026-01-12", "2026-01-09,,,5.3707,,"
	for name, c := range map[string]struct {
		files
		want string
	}{
		"a trade's thousands read as decimals": {files{trades: "A,DOLG26,buy,5,5.400", prices: day + ",DOLG26,5397.43,,,"}, "DOLG26 is margined from 5.4 to 5397.43"},
		"a settlement price's":                 {files{positions: "A,WING26,1", prices: "2026-01-09,WING26,165372,,,\n" + day + ",WING26,165.186,,,"}, "from 165372 to 165.186"},
		"a rate as a fraction":                 {files{trades: "A,DI1F27,buy,1,0.137", prices: day + ",DI1F27,13.741,,,"}, "DI1F27 traded at 0.137 and settled at 13.741"},
		"a forward rate as one": {
			files{trades: "A,FRCF27,buy,10,0.048", prices: day + ",FRCF27,4.8,,,\n" + day + ",DDIG26,5.668,,,\n" + day + ",DDIF27,4.85,,,", rates: ptax}, "FRCF27 traded at 0.048",
		},
		"a rate near zero": {files{trades: "A,DDIF27,buy,1,0.01", prices: day + ",DDIF27,-0.2,,,", rates: ptax}, ""},
		"a bad day":        {files{trades: "A,WING26,buy,1,165000", prices: day + ",WING26,120000,,,"}, ""},
		"a product's figure over a future's": {
			files{trades: "A,CANH26,buy,1,1368", prices: day + ",CANH26,1371,5.2,1.37,\n" + day + ",CAN,,,1.4,"}, "given for all of CAN, over its own 1.37",
		},
	} {
		c.date = day
		if got := strings.Join(must(c.settle(t)).notices, "; "); !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s: the notices are %q, want %q", name, got, c.want)
		}
	}
}
