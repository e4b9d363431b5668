package csvfile

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/fixcall/fixcall/spec"
)

// A time of day may follow a date, but not a zone, which could make it another day.
const timeOfDay = `(?:[ T]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?)?$`

const (
	weekday = `(?:[-\pL]+\.?, )?`
	gap     = `(?:\.? de |[-/., ]*)`
)

var (
	yearFirst = pattern(`^(\d{4})(?:[-/.](\d\d?)[-/.](\d\d?)|(\d\d)(\d\d))` + timeOfDay)
	yearLast  = pattern(`^(\d\d?)[-/.](\d\d?)[-/.](\d{4})` + timeOfDay)

	dayMonthYear = pattern(`(?i)^` + weekday + `(\d\d?)(?:st|nd|rd|th|º)?` + gap + `(\pL+?)` + gap + `(\d{4}|\d\d)` + timeOfDay)
	monthDayYear = pattern(`(?i)^` + weekday + `(\pL+)` + gap + `(\d\d?)(?:st|nd|rd|th)?[-/., ]+(\d{4})` + timeOfDay)
	yearMonthDay = pattern(`^(\d{4})` + gap + `(\pL+)` + gap + `(\d\d?)` + timeOfDay)
	serial       = pattern(`^(\d{5}|\d{7})(?:[.,]\d+)?$`)
)

func (s *style) learnDate(text string) {
	if parts := yearLast().FindStringSubmatch(text); parts != nil {
		_, dayFirst := makeDate(parts[3], parts[2], parts[1])
		_, monthFirst := makeDate(parts[3], parts[1], parts[2])
		s.dayFirst = s.dayFirst || dayFirst && !monthFirst
		s.monthFirst = s.monthFirst || monthFirst && !dayFirst
	}
}

func (s *style) date(text string) (spec.Date, error) {
	if parts := yearFirst().FindStringSubmatch(text); parts != nil {
		if d, ok := makeDate(parts[1], parts[2]+parts[4], parts[3]+parts[5]); ok {
			return d, nil
		}
	}
	if parts := yearLast().FindStringSubmatch(text); parts != nil {
		byDay, dayOK := makeDate(parts[3], parts[2], parts[1])
		byMonth, monthOK := makeDate(parts[3], parts[1], parts[2])
		switch {
		case dayOK && (!monthOK || byDay == byMonth || s.stated.DayFirst || s.dayFirst && !s.monthFirst):
			return byDay, nil
		case monthOK && !s.stated.DayFirst && (!dayOK || s.monthFirst && !s.dayFirst):
			return byMonth, nil
		case dayOK:
			return 0, fmt.Errorf("%w: %v or %v; write it as one of those", ErrAmbiguous, byDay, byMonth)
		}
	}
	if d, ok := namedDate(text); ok {
		return d, nil
	}
	if d, ok := s.serialDate(text); ok {
		return d, nil
	}
	return 0, errors.New("is not a date; write it as YYYY-MM-DD")
}

func makeDate(year, month, day string) (spec.Date, bool) {
	number := func(digits string) int { n, _ := strconv.Atoi(digits); return n } // the patterns match only digits
	d := spec.NewDate(number(year), time.Month(number(month)), number(day))
	_, gotMonth, gotDay := d.Civil()
	return d, int(gotMonth) == number(month) && gotDay == number(day)
}

var monthNames = [][]string{
	strings.Fields("january february march april may june july august september october november december"),
	strings.Fields("janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro"),
}

// namedDate reads a date whose month is named, or cut to three letters or more, in English or Portuguese.
func namedDate(text string) (spec.Date, bool) {
	var day, name, year string
	if parts := dayMonthYear().FindStringSubmatch(text); parts != nil {
		day, name, year = parts[1], parts[2], parts[3]
	} else if parts := monthDayYear().FindStringSubmatch(text); parts != nil {
		day, name, year = parts[2], parts[1], parts[3]
	} else if parts := yearMonthDay().FindStringSubmatch(text); parts != nil {
		day, name, year = parts[3], parts[2], parts[1]
	}
	if len(year) == 2 {
		year = "20" + year
	}
	name = fold(name)
	for _, language := range monthNames {
		for i, month := range language {
			if len(name) >= 3 && strings.HasPrefix(month, name) {
				return makeDate(year, strconv.Itoa(i+1), day)
			}
		}
	}
	return 0, false
}

// serialDate reads a spreadsheet's count of days. So that no other number passes
// for one, it must fall from 1990 to 2099, or on the last day of 9999, which is B3's "never".
func (s *style) serialDate(text string) (spec.Date, bool) {
	parts := serial().FindStringSubmatch(text)
	if parts == nil {
		return 0, false
	}
	days, _ := strconv.Atoi(parts[1]) // the pattern matches only digits
	d := spec.NewDate(1899, time.December, 30+days)
	if s.from1904 {
		d = spec.NewDate(1904, time.January, 1+days)
	}
	return d, d.Year() >= 1990 && d.Year() <= 2099 || d == spec.NewDate(9999, time.December, 31)
}
