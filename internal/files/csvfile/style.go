package csvfile

import (
	"errors"
	"fmt"
	"strings"
)

// Locale is what a user states about a file that does not show its own style.
type Locale struct {
	Decimal Mark
	// DayFirst says that 09/03/2026 is in March.
	DayFirst bool
}

// Mark is a decimal mark. The zero Mark leaves it to the file to show.
type Mark byte

// The decimal marks.
const (
	Point Mark = '.'
	Comma Mark = ','
)

// Set reads "point" or "comma", as a command-line flag.
func (m *Mark) Set(name string) error {
	for _, mark := range []Mark{Point, Comma} {
		if name == mark.String() {
			*m = mark
			return nil
		}
	}
	return errors.New("it must be point or comma")
}

func (m Mark) String() string { return map[Mark]string{Point: "point", Comma: "comma"}[m] }

// Type names the flag's value in help.
func (Mark) Type() string { return "point|comma" }

func (m Mark) other() Mark { return Point + Comma - m }

// customaryMarks gives the decimal mark that goes with a separator.
var customaryMarks = map[byte]Mark{',': Point, ';': Comma}

// style is how a file writes numbers and dates, as far as its rows have shown.
type style struct {
	stated               Locale
	customary            Mark
	sawPoint, sawComma   bool
	dayFirst, monthFirst bool
	from1904             bool
}

func (s *style) saw(m Mark) bool { return m == Point && s.sawPoint || m == Comma && s.sawComma }

var (
	ornaments = strings.NewReplacer("\u2212", "-", "\u00a0", " ", "\u202f", " ", "R$", "", "US$", "", "$", "")
	exponent  = pattern(`^[-+]?[\d.,]+[eE][-+]?\d+$`)
)

// unadorned undoes a spreadsheet's currency and accounting formats: R$ 4,80 and (0,14) and 0,14-.
func unadorned(text string) string {
	text = strings.TrimSpace(ornaments.Replace(text))
	for _, negative := range [][2]string{{"(", ")"}, {"-", ""}, {"", "-"}} {
		rest, opens := strings.CutPrefix(text, negative[0])
		if rest, closes := strings.CutSuffix(rest, negative[1]); opens && closes {
			return "-" + strings.TrimSpace(rest)
		}
	}
	return text
}

// readAs rewrites a number that has the given decimal mark as plain digits and
// a point. Thousands may be set off by the other mark or by spaces.
func readAs(text string, mark Mark) (plain string, ok bool) {
	sign, digits := "", strings.TrimPrefix(text, "+")
	if unsigned, negative := strings.CutPrefix(text, "-"); negative {
		sign, digits = "-", unsigned
	}
	whole, fraction, hasMark := strings.Cut(digits, string(mark))
	if at := strings.IndexAny(whole, string(mark.other())+" "); at >= 0 {
		groups := strings.Split(whole, whole[at:at+1])
		for i, group := range groups {
			if i > 0 && len(group) != 3 || i == 0 && (group == "" || len(group) > 3 || group[0] == '0') {
				return "", false
			}
		}
		whole = strings.Join(groups, "")
	}
	if hasMark {
		return sign + whole + "." + fraction, isDigits(whole + fraction)
	}
	return sign + whole, isDigits(whole)
}

func (s *style) learnNumber(text string) {
	if !strings.ContainsAny(text, ".,") {
		return
	}
	text = unadorned(text)
	_, byPoint := readAs(text, Point)
	_, byComma := readAs(text, Comma)
	s.sawPoint = s.sawPoint || byPoint && !byComma
	s.sawComma = s.sawComma || byComma && !byPoint
}

// ErrAmbiguous is in the error of a number or a date that a [Locale] would settle.
var ErrAmbiguous = errors.New("is ambiguous")

// number rewrites text as plain digits and a point. Its error completes "the price 1.234 ...".
func (s *style) number(text string, whole bool) (string, error) {
	if isDigits(text) {
		return text, nil
	}
	text = unadorned(text)
	byPoint, pointOK := readAs(text, Point)
	byComma, commaOK := readAs(text, Comma)
	switch {
	case !pointOK && !commaOK && exponent().MatchString(text):
		return "", errors.New("has an exponent, with which a spreadsheet drops digits; format the column as a plain number")
	case !pointOK && !commaOK:
		return "", errors.New("is not a number; write digits, with a decimal point or comma if need be")
	case s.stated.Decimal == Point && !pointOK, s.stated.Decimal == Comma && !commaOK:
		return "", fmt.Errorf("is not a number with a decimal %v", s.stated.Decimal)
	case !commaOK || byPoint == byComma:
		return byPoint, nil
	case !pointOK:
		return byComma, nil
	}
	written := Comma
	if strings.Contains(text, ".") {
		written = Point
	}
	switch s.decimalMark(written, whole) {
	case Point:
		return byPoint, nil
	case Comma:
		return byComma, nil
	}
	return "", fmt.Errorf("%w: %s with a decimal point, %s with a decimal comma; "+
		"drop the thousands separator, or add a zero to the decimals", ErrAmbiguous, shortest(byPoint), shortest(byComma))
}

// decimalMark settles a number such as 1.234, whose one mark has three digits
// after it. It returns zero if the file does not.
func (s *style) decimalMark(written Mark, whole bool) Mark {
	same, other, customary := s.saw(written), s.saw(written.other()), written == s.customary
	switch {
	case s.stated.Decimal != 0:
		return s.stated.Decimal
	case same && (customary || !other):
		return written
	case other && !same && !customary:
		return written.other()
	case !same && !other && customary && !whole:
		return written
	}
	return 0
}

func shortest(plain string) string {
	if strings.Contains(plain, ".") {
		return strings.TrimSuffix(strings.TrimRight(plain, "0"), ".")
	}
	return plain
}

func isDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}
