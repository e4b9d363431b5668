package csvfile

import (
	"cmp"
	"errors"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Account is the column of a client's account.
var Account = &Column{Name: "account", Aliases: []string{"client", "conta", "cliente", "comitente"}}

var (
	lostDigits    = pattern(`^\d([.,]\d+)?[eE]\+\d+$`)
	errLostDigits = errors.New("has an exponent, with which a spreadsheet drops digits; format the column as text")

	// failedFormula matches #N/A, #REF!, #NOME? and the like, a column too narrow, and what pandas writes.
	failedFormula    = pattern(`^(#N/[AD]|#[\p{Lu}/0]+[!?]|##+|NaN|nan)$`)
	errFailedFormula = errors.New("is what a spreadsheet writes for a value that it lacks")
)

// ID is [Row.Name] for an account or another identifier that may be all digits.
// It is as written: compare it by its [Key].
func (r Row) ID(c *Column) (string, error) {
	if lostDigits().MatchString(r.Text(c)) {
		return "", r.invalid(c, errLostDigits)
	}
	if failedFormula().MatchString(r.Text(c)) {
		return "", r.invalid(c, errFailedFormula)
	}
	return r.Name(c)
}

// Key is the same for every spelling that a spreadsheet gives an identifier of digits:
// 1001 for 01001, '1001, 1001.0, 1.001, 1,001, 1 001 and 1.001,00. Any other is its own key.
func Key(id string) string {
	text := norm.NFKC.String(strings.TrimPrefix(id, "'")) // which makes every space and digit the plain one
	key := ""
	for _, mark := range []Mark{Point, Comma} {
		plain, ok := readAs(text, mark)
		if digits := shortest(plain); ok && isDigits(digits) && isDigits(text[:1]) && len(digits) > len(key) {
			key = digits // of the two readings of 1.000, the thousand
		}
	}
	if key == "" {
		return id
	}
	return cmp.Or(strings.TrimLeft(key, "0"), "0")
}
