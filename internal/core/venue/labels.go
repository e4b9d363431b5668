package venue

import (
	"cmp"
	"strings"

	"github.com/fixcall/fixcall/internal/core/risk"
)

// Labels is what a client attaches to an order and gets back on its reports.
type Labels struct {
	Account string `json:"account,omitempty"`
	// Investor is one of the parties. Orders with the same one do not trade continuously with each other, unless the later allows it.
	Investor string `json:"investor,omitempty"`
	// Parties, Security, Memo, Route and Echo are opaque to the venue.
	Parties  string `json:"parties,omitempty"`
	Security string `json:"security,omitempty"`
	Memo     string `json:"memo,omitempty"`
	Route    string `json:"route,omitempty"`
	Echo     Echo   `json:"echo,omitempty"`
	// NoAccount says that the account was left out on purpose, so that an amendment takes it off.
	NoAccount bool `json:"no_account,omitempty"`
}

// Over fills the labels that an amendment leaves out from the order's own.
func (l Labels) Over(old Labels) Labels {
	if l.Account == "" && !l.NoAccount {
		l.Account, l.NoAccount = old.Account, old.NoAccount
	}
	l.Investor, l.Parties, l.Security = cmp.Or(l.Investor, old.Investor), cmp.Or(l.Parties, old.Parties), cmp.Or(l.Security, old.Security)
	l.Memo, l.Route, l.Echo = cmp.Or(l.Memo, old.Memo), cmp.Or(l.Route, old.Route), l.Echo.Over(old.Echo)
	return l
}

func (l *Labels) sameInvestor(other *Labels) bool {
	return l.Investor != "" && other.Investor != "" && risk.SameAccount(l.Investor, other.Investor)
}

// Echo is named values that come back on an order's reports. Each is name=value and then a byte 1.
type Echo string

// Over adds the values of old that e does not name.
func (e Echo) Over(old Echo) Echo {
	if e == "" || e == old {
		return old
	}
	merged := e
	for value := range strings.SplitAfterSeq(string(old), "\x01") {
		if name, _, ok := strings.Cut(value, "="); ok && !e.Has(Echo(name+"=")) {
			merged += Echo(value)
		}
	}
	return merged
}

// Has reports whether one of the values begins so.
func (e Echo) Has(start Echo) bool {
	return strings.HasPrefix(string(e), string(start)) || strings.Contains(string(e), "\x01"+string(start))
}
