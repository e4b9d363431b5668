package config

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"golang.org/x/crypto/bcrypt"
)

// problems collects what is wrong with settings.
type problems []error

func (p *problems) require(ok bool, key, value, allowed string) {
	if !ok {
		*p = append(*p, problem(key, value, allowed))
	}
}

func within[T int | time.Duration](p *problems, key string, value, least, most T) {
	p.require(value >= least && value <= most, key, fmt.Sprint(value), fmt.Sprintf("from %v to %v", least, most))
}

// check finds what is wrong with values that are well formed one by one.
func (s *Settings) check() error {
	var p problems
	p.require(s.Data != "", "data", "", "a folder")
	p.require(s.Clock.IsZero() || s.Clock.Year() >= 2000 && s.Clock.Year() <= 2099, "clock", s.Clock.Format(time.RFC3339), "in the years 2000 to 2099")
	within(&p, "fix.log.megabytes", s.FIX.Log.Megabytes, 1, 100_000)
	within(&p, "fix.log.old_files", s.FIX.Log.OldFiles, 1, 100_000)
	within(&p, "calls.resume_grace", s.Calls.ResumeGrace, time.Second, time.Hour)
	within(&p, "journal.snapshot_bytes", s.Journal.SnapshotBytes, 4<<10, 1<<30)
	p.require(s.Journal.Retain >= 0, "journal.retain", s.Journal.Retain.String(), "a duration such as 720h, or 0s to keep everything")
	within(&p, "limits.message_bytes", s.Limits.MessageBytes, 256, 64<<10)
	within(&p, "limits.logon_timeout", s.Limits.LogonTimeout, 100*time.Millisecond, 10*time.Minute)
	within(&p, "limits.connections", s.Limits.Connections, 1, 100_000)
	within(&p, "limits.gap_messages", s.Limits.GapMessages, 1, 1_000_000)
	within(&p, "limits.open_orders", s.Limits.OpenOrders, 1, 10_000_000)
	within(&p, "limits.remembered_ids", s.Limits.RememberedIDs, 1, 10_000_000)
	within(&p, "limits.remembered_trades", s.Limits.RememberedTrades, 1, 10_000_000)
	within(&p, "limits.backlog_messages", s.Limits.BacklogMessages, 1, 100_000)
	within(&p, "limits.stall_timeout", s.Limits.StallTimeout, 100*time.Millisecond, 10*time.Minute)
	s.FIX.TLS.check(&p, "fix.tls")
	s.HTTP.TLS.check(&p, "http.tls")
	s.HTTP.checkTokens(&p)
	s.Stream.check(&p)
	s.checkSessions(&p)
	s.checkTimetable(&p)
	return errors.Join(p...)
}

func (t TLS) check(p *problems, key string) {
	p.require(t.Cert != "" || t == TLS{}, key+".cert", "", "a PEM certificate file, since the rest of "+key+" is set")
	p.require(t.Key != "" || t == TLS{}, key+".key", "", "a PEM key file, since the rest of "+key+" is set")
}

func (s *Settings) checkSessions(p *problems) {
	p.require(len(s.Sessions) > 0, "sessions", "", "a list of at least one session")
	for i, session := range s.Sessions {
		key := fmt.Sprintf("sessions[%d].", i)
		taken := session.CompID == s.FIX.CompID || slices.ContainsFunc(s.Sessions[:i], func(other Session) bool { return other.CompID == session.CompID })
		p.require(session.CompID != "" && !taken, key+"comp_id", string(session.CompID), "a CompID that neither the venue nor another session has")
		session.checkRole(p, key)
		_, err := bcrypt.Cost([]byte(session.PasswordHash))
		p.require(session.PasswordHash == "" || err == nil, key+"password_hash", "(not shown)", "the output of fixcall password")
		p.require(session.CertificateName == "" || s.FIX.TLS.ClientCA != "", key+"certificate_name", session.CertificateName, "left out, unless fix.tls.client_ca is set")
	}
}

func (s *Session) checkRole(p *problems, key string) {
	onlyFor := func(role Role, name string, given bool, value string) {
		p.require(!given || cmp.Or(s.Role, OrderEntry) == role, key+name, value, "left out, unless the role is "+string(role))
	}
	p.require(s.Firm != "" || !s.Trades(), key+"firm", "", "the firm that owns the session's orders")
	onlyFor(OrderEntry, "firm", s.Firm != "", string(s.Firm))
	onlyFor(OrderEntry, "cancel_on_disconnect", s.CancelOnDisconnect != "", string(s.CancelOnDisconnect))
	onlyFor(DropCopy, "firms", len(s.Firms) > 0, fmt.Sprint(s.Firms))
	onlyFor(DropCopy, "accounts", len(s.Accounts) > 0, fmt.Sprint(s.Accounts))
	onlyFor(DropCopy, "reports", s.Reports != "", string(s.Reports))
	p.require(!s.News || s.Dialect == EntryPoint, key+"news", "true", "left out, unless the dialect is "+string(EntryPoint))
	within(p, key+"cancel_after", s.CancelAfter, 0, time.Minute)
}

// Trades reports whether the session enters orders.
func (s *Session) Trades() bool { return s.Role == "" || s.Role == OrderEntry }

// CheckExposure refuses to listen beyond loopback without credentials.
func (s *Settings) CheckExposure() error {
	var (
		p    problems
		open []string
	)
	for _, session := range s.Sessions {
		if session.PasswordHash == "" && s.FIX.TLS.ClientCA == "" {
			open = append(open, string(session.CompID))
		}
	}
	p.require(s.FIX.Listen.Loopback() || len(open) == 0, "fix.listen", string(s.FIX.Listen),
		"a loopback address while a session has no credentials; set fix.tls.client_ca, or a password_hash for "+strings.Join(open, ", "))
	p.require(s.HTTP.Listen.Loopback() || s.HTTP.Token != "" || len(s.HTTP.NamedTokens()) > 0, "http.listen", string(s.HTTP.Listen),
		"a loopback address unless http.token is set, or http.tokens")
	return errors.Join(p...)
}
