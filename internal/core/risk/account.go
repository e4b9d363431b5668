package risk

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Account is the one spelling of an account: in UTF-8, with nothing invisible
// around it and, if it is all digits, with no leading zero.
func Account(text string) string {
	if !utf8.ValidString(text) { // FIX's own encoding is Latin-1
		var letters []rune
		for _, b := range []byte(text) {
			letters = append(letters, rune(b))
		}
		text = string(letters)
	}
	text = strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) })
	if !strings.HasPrefix(text, "0") || strings.Trim(text, "0123456789") != "" {
		return text
	}
	if number := strings.TrimLeft(text, "0"); number != "" {
		return number
	}
	return "0"
}

// SameAccount reports whether two texts spell the same account.
func SameAccount(a, b string) bool { return a == b || Account(a) == Account(b) }

// accountNamed fits a client's account into a text: cut if it is long, quoted if it is not plain.
func accountNamed(account string) string {
	const longest = 40
	if account == "" {
		return "no account"
	}
	if len(account) > longest {
		account = account[:longest] + "..."
	}
	if quoted := strconv.QuoteToASCII(account); len(quoted) != len(account)+2 {
		account = quoted
	}
	return "account " + account
}
