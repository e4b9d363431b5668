package follow

import (
	"cmp"
	"errors"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"
)

// Quantity is exact to eighteen decimal places. The zero Quantity is none, and == compares two.
type Quantity struct {
	// Floor is the whole number at or below it, and Fraction the rest in 10⁻¹⁸ths.
	Floor, Fraction int64
}

const (
	places = 18
	one    = 1e18
)

// Whole is a number of contracts.
func Whole(n int64) Quantity { return Quantity{Floor: n} }

// ErrQuantity is the error of [ParseQuantity]. Twelve digits leave room for any sum.
var ErrQuantity = errors.New("not a plain number with no sign, of up to twelve digits and eighteen decimal places")

// ParseQuantity reads digits with at most one point. It never rounds.
func ParseQuantity(text string) (q Quantity, err error) {
	const tooMany = 1e12
	whole, fraction, _ := strings.Cut(text, ".")
	if whole == "" && fraction == "" {
		return q, ErrQuantity
	}
	for _, digit := range []byte(whole) {
		if q.Floor = q.Floor*10 + int64(digit-'0'); digit-'0' > 9 || q.Floor >= tooMany {
			return Quantity{}, ErrQuantity
		}
	}
	place := int64(one)
	for _, digit := range []byte(strings.TrimRight(fraction, "0")) {
		if place /= 10; digit-'0' > 9 || place == 0 {
			return Quantity{}, ErrQuantity
		}
		q.Fraction += place * int64(digit-'0')
	}
	return q, nil
}

// Plus adds two quantities.
func (q Quantity) Plus(other Quantity) Quantity {
	fraction := q.Fraction + other.Fraction
	return Quantity{q.Floor + other.Floor + fraction/one, fraction % one}
}

// Minus takes one quantity from another.
func (q Quantity) Minus(other Quantity) Quantity { return q.Plus(other.Negated()) }

// Negated has the other sign.
func (q Quantity) Negated() Quantity { return Quantity{-q.Ceil(), (one - q.Fraction) % one} }

// Ceil counts part of a contract as one.
func (q Quantity) Ceil() int64 { return q.Floor + min(q.Fraction, 1) }

// Compare is -1, 0 or 1, as [cmp.Compare] is.
func (q Quantity) Compare(other Quantity) int {
	return cmp.Or(cmp.Compare(q.Floor, other.Floor), cmp.Compare(q.Fraction, other.Fraction))
}

// Exceeds reports whether it is the greater.
func (q Quantity) Exceeds(other Quantity) bool { return q.Compare(other) > 0 }

// Sign is -1, 0 or 1.
func (q Quantity) Sign() int { return q.Compare(Quantity{}) }

// IsZero reports whether it is none.
func (q Quantity) IsZero() bool { return q == Quantity{} }

// AtMost is the lesser of the two.
func (q Quantity) AtMost(most Quantity) Quantity {
	if q.Exceeds(most) {
		return most
	}
	return q
}

// AtLeast is the greater of the two.
func (q Quantity) AtLeast(least Quantity) Quantity {
	if least.Exceeds(q) {
		return least
	}
	return q
}

// Beyond is by how much it exceeds another, and none if it does not.
func (q Quantity) Beyond(other Quantity) Quantity { return q.Minus(other).AtLeast(Quantity{}) }

// Decimal converts it for arithmetic on money.
func (q Quantity) Decimal() decimal.Decimal {
	if q.Fraction == 0 {
		return decimal.NewFromInt(q.Floor)
	}
	return decimal.NewFromInt(q.Floor).Add(decimal.New(q.Fraction, -places))
}

// String has no trailing zeros.
func (q Quantity) String() string {
	if q.Fraction == 0 {
		return strconv.FormatInt(q.Floor, 10)
	}
	return q.Decimal().String()
}

// MarshalJSON writes a number, with every digit.
func (q Quantity) MarshalJSON() ([]byte, error) { return []byte(q.String()), nil }

// UnmarshalJSON reads what [Quantity.MarshalJSON] wrote, which may be a sum of any size or sign.
func (q *Quantity) UnmarshalJSON(text []byte) error {
	d, err := decimal.NewFromString(string(text))
	*q = Quantity{d.Floor().IntPart(), d.Sub(d.Floor()).Shift(places).IntPart()}
	return err
}
