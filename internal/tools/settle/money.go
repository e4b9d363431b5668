package settle

import (
	"errors"
	"strconv"

	"github.com/shopspring/decimal"
)

const (
	centPlaces = 2
	// unroundedPlaces is how much of an amount is shown as it was before rounding.
	unroundedPlaces = 8
)

// Money is an amount in reais, to the cent.
type Money struct{ reais decimal.Decimal }

func (m Money) plus(other Money) Money { return Money{m.reais.Add(other.reais)} }

func (m Money) String() string { return m.reais.StringFixed(centPlaces) }

// MarshalJSON writes a string, which no reader will turn into a float.
func (m Money) MarshalJSON() ([]byte, error) { return []byte(strconv.Quote(m.String())), nil }

// Rounding says how an amount comes to the cent, on which the contracts are
// silent. Each way treats a credit and a debit alike.
type Rounding string

// The roundings.
const (
	// HalfUp takes half a cent away from zero.
	HalfUp Rounding = "half-up"
	// HalfEven takes half a cent to the even cent.
	HalfEven Rounding = "half-even"
	// Down drops any fraction of a cent.
	Down Rounding = "down"
)

// Set reads a command-line flag.
func (r *Rounding) Set(name string) error {
	switch rounding := Rounding(name); rounding {
	case HalfUp, HalfEven, Down:
		*r = rounding
		return nil
	}
	return errors.New("it must be half-up, half-even or down")
}

func (r Rounding) String() string { return string(r) }

// Type names the flag's value in help.
func (Rounding) Type() string { return "half-up|half-even|down" }

// divide rounds the exact quotient by its remainder, so nothing is rounded twice. The divisor is positive.
func (r Rounding) divide(dividend, divisor decimal.Decimal) Money {
	cents, remainder := dividend.Shift(centPlaces).QuoRem(divisor, 0)
	pastHalf := remainder.Abs().Add(remainder.Abs()).Cmp(divisor)
	odd := cents.BigInt().Bit(0) == 1
	if r != Down && (pastHalf > 0 || pastHalf == 0 && (r == HalfUp || odd)) {
		cents = cents.Add(decimal.NewFromInt(int64(dividend.Sign())))
	}
	return Money{cents.Shift(-centPlaces)}
}
