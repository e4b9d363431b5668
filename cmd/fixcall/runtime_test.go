package main

import "testing"

func TestOnlyALightLoadHasOneProcessor(t *testing.T) {
	for name, c := range map[string]struct {
		tuning
		last usage
		want int
	}{
		"an idle venue":                    {venueTuning, usage{all: 0.003}, 2},
		"one that is mostly being woken":   {venueTuning, usage{all: 0.65, own: 0.3}, 1},
		"one with no tick in its own code": {venueTuning, usage{all: 0.1}, 1},
		"one that has filled a processor":  {venueTuning, usage{all: 0.9, own: 0.7}, 2},
		"a filter that has":                {filterTuning, usage{all: 0.9, own: 0.7}, 1},
		"a filter that checks passwords":   {filterTuning, usage{all: 1, own: 0.98}, 2},
	} {
		if got, period := c.fit(c.last); got != c.want || period <= 0 {
			t.Errorf("%s gets %d processors for %v, want %d", name, got, period, c.want)
		}
	}
}
