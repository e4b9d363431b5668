package sequencer

import (
	"slices"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
)

// Session is one client's FIX session.
type Session struct {
	// Owner has no firm unless the session enters orders.
	venue.Owner
	Dialect fixapp.Dialect
	// Guard is the cancel on disconnect that it has unless its Logon asks for another.
	Guard venue.Guard
	// Copies is nil unless it is a drop copy.
	Copies *Scope
	// CustomTags is empty for the default: a venue rejects them, and a filter passes them on.
	CustomTags config.CustomTags
	// News has an entrypoint session sent News, which B3's order entry lacks.
	News bool
}

// DialectOf is the dialect that a setting names, or plain FIX 4.4 if it is empty.
func DialectOf(name config.Dialect) fixapp.Dialect {
	if name == config.EntryPoint {
		return fixapp.EntryPoint
	}
	return fixapp.FIX44
}

func (s *Session) name() string { return string(s.Session) }

func (s *Session) trades() bool { return s.Firm != "" }

func (s *Session) takesNews() bool {
	return s.Copies == nil && (s.Dialect == fixapp.FIX44 || !s.trades() || s.News)
}

// Scope is the reports that a drop copy gets.
type Scope struct {
	// With no Firms it is every firm's, and with no Accounts every account's.
	Firms     []venue.Firm
	Accounts  []string
	FillsOnly bool
}

// Subject is what decides which drop copies get a report.
type Subject struct {
	venue.Owner
	Account string
	Fill    bool
}

func (s *Scope) covers(subject Subject) bool {
	return (subject.Fill || !s.FillsOnly) && (len(s.Firms) == 0 || slices.Contains(s.Firms, subject.Firm)) &&
		(len(s.Accounts) == 0 || slices.ContainsFunc(s.Accounts, func(a string) bool { return risk.SameAccount(a, subject.Account) }))
}
