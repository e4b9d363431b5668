package spec

import (
	"slices"
	"sync"
	"time"

	"github.com/rickar/cal/v2"
	"github.com/rickar/cal/v2/us"
)

// IsTradingDay reports whether B3 holds a session on d: a national banking day
// other than 24 December, the year's last banking day and the extraordinary holidays.
func (r *Rulebook) IsTradingDay(d Date) bool { return r.calendar.isOpen(d) }

// NextTradingDay is the first trading day after d.
func (r *Rulebook) NextTradingDay(d Date) Date { return r.calendar.roll(d+1, +1) }

// PreviousTradingDay is the last trading day before d.
func (r *Rulebook) PreviousTradingDay(d Date) Date { return r.calendar.roll(d-1, -1) }

// A calendar tells a market's business days from its weekends and holidays.
type calendar struct {
	holidaysIn    func(year int) []Date
	table         map[Date]bool // the holidays from tableStart to tableEnd, worked out once
	extraordinary []Date
}

// The table spans the years that a symbol's two digits can name.
var (
	tableStart = NewDate(2000, time.January, 1)
	tableEnd   = NewDate(2099, time.December, 31)

	b3Calendar = sync.OnceValue(func() calendar { return newCalendar(b3Holidays) })
	usCalendar = sync.OnceValue(func() calendar { return newCalendar(usBankHolidays) })
)

func newCalendar(holidaysIn func(year int) []Date) calendar {
	table := map[Date]bool{}
	for year := tableStart.Year(); year <= tableEnd.Year(); year++ {
		for _, d := range holidaysIn(year) {
			table[d] = true
		}
	}
	return calendar{holidaysIn: holidaysIn, table: table}
}

func (c calendar) isOpen(d Date) bool {
	switch {
	case isWeekend(d) || slices.Contains(c.extraordinary, d):
		return false
	case d < tableStart || d > tableEnd:
		return !slices.Contains(c.holidaysIn(d.Year()), d)
	default:
		return !c.table[d]
	}
}

// roll is d if that is a business day, else the nearest one in the direction +1 or -1.
func (c calendar) roll(d, direction Date) Date {
	for !c.isOpen(d) {
		d += direction
	}
	return d
}

// move is the nth business day from d in the direction +1 or -1, not counting d.
func (c calendar) move(d, direction Date, n int) Date {
	for range n {
		d = c.roll(d+direction, direction)
	}
	return d
}

// isExtraordinary reports whether d would have been a business day but for an extraordinary holiday.
func (c calendar) isExtraordinary(d Date) bool {
	scheduled := c
	scheduled.extraordinary = nil
	return scheduled.isOpen(d) && !c.isOpen(d)
}

func isWeekend(d Date) bool {
	day := d.Weekday()
	return day == time.Saturday || day == time.Sunday
}

func b3Holidays(year int) []Date {
	lastBankingDay := NewDate(year, time.December, 31)
	for isWeekend(lastBankingDay) {
		lastBankingDay--
	}
	return append(nationalHolidays(year, true), NewDate(year, time.December, 24), lastBankingDay)
}

// usBankHolidays are the Federal Reserve's, which Chicago and New York share.
// One that falls on a Sunday moves to Monday; one on a Saturday does not move.
func usBankHolidays(year int) []Date {
	var days []Date
	for _, holiday := range us.Holidays {
		if year < holiday.StartYear {
			continue
		}
		d := holidayIn(year, holiday)
		if d.Weekday() == time.Sunday {
			d++
		}
		days = append(days, d)
	}
	return days
}

func holidayIn(year int, holiday *cal.Holiday) Date {
	actual, _ := holiday.Calc(year)
	return NewDate(actual.Date())
}

// addMonths is the first day of the month that is n after d's.
func addMonths(d Date, n int) Date {
	year, month, _ := d.Civil()
	return NewDate(year, month+time.Month(n), 1)
}

// monthsBetween counts the months from a's to b's.
func monthsBetween(a, b Date) int {
	yearA, monthA, _ := a.Civil()
	yearB, monthB, _ := b.Civil()
	return (yearB-yearA)*12 + int(monthB-monthA)
}
