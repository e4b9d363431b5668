package spec

import (
	"slices"
	"sync"
	"time"

	"github.com/rickar/cal/v2/br"
)

// IsBankingDay reports whether d is a national banking day, on which interest
// accrues whether or not B3 holds a session.
func IsBankingDay(d Date) bool {
	return !isWeekend(d) && !slices.Contains(nationalHolidays(d.Year(), true), d)
}

// nationalHolidays has 20 November from 2024, if asked to.
func nationalHolidays(year int, blackAwareness bool) []Date {
	days := []Date{holidayIn(year, br.Carnaval) - 1}
	for _, holiday := range br.Holidays {
		if holiday != br.ConscienciaNegra || blackAwareness && year >= 2024 {
			days = append(days, holidayIn(year, holiday))
		}
	}
	return days
}

// blackAwarenessKnown is the first day on which rates allowed for the new holiday of 20 November.
var blackAwarenessKnown = NewDate(2023, time.December, 26)

// weekdayHolidays lists the table's years in order, without and with 20 November.
var weekdayHolidays = sync.OnceValue(func() map[bool][]Date {
	lists := map[bool][]Date{}
	for _, known := range []bool{false, true} {
		var days []Date
		for year := tableStart.Year(); year <= tableEnd.Year(); year++ {
			days = append(days, nationalHolidays(year, known)...)
		}
		slices.Sort(days)
		lists[known] = slices.DeleteFunc(slices.Compact(days), isWeekend)
	}
	return lists
})

// bankingDays counts from one day up to the eve of another, by the holidays known on the first.
func bankingDays(from, to Date) int {
	if to <= from {
		return 0
	}
	weeks := (to - from) / 7
	days := 5 * int(weeks)
	for d := from + 7*weeks; d < to; d++ {
		if !isWeekend(d) {
			days++
		}
	}
	holidays := weekdayHolidays()[from >= blackAwarenessKnown]
	first, _ := slices.BinarySearch(holidays, from)
	end, _ := slices.BinarySearch(holidays, to)
	return days - (end - first)
}
