package config

import (
	"errors"
	"time"
)

// Upstream is the venue behind a filter.
type Upstream struct {
	Address Address `key:"address"`
	// Failover is the addresses to try in turn when Address does not answer.
	Failover     []Address `key:"failover"`
	SenderCompID Name      `key:"sender_comp_id"`
	TargetCompID Name      `key:"target_comp_id"`
	Dialect      Dialect   `key:"dialect"`
	Username     string    `key:"username"`
	Password     string    `key:"password"`
	TLS          ClientTLS `key:"tls"`
	// Location is the party of role 54 for an entrypoint upstream, where a client gives none.
	Location Name `key:"location"`

	Heartbeat time.Duration `key:"heartbeat"`
	// Retry is the pause before another attempt to connect.
	Retry time.Duration `key:"retry"`
	Reset ResetPolicy   `key:"reset"`
	// ResetAt is when the upstream's sequence numbers start again each day, or nil for never.
	ResetAt *TimeOfDay `key:"reset_at"`
	// Patience is how long a request may go unanswered before its order's status is asked for. Zero is the default.
	Patience time.Duration `key:"patience"`

	MarketData UpstreamFeed `key:"market_data"`
}

// UpstreamFeed has a filter's reference prices follow its upstream's.
type UpstreamFeed struct {
	// MaxAge is how far behind a reference may be before collars refuse. Zero follows none.
	MaxAge time.Duration `key:"max_age"`
	// Symbols is the instruments and products to ask for at logon. Any other is asked for at its first order.
	Symbols []string `key:"symbols"`
	// SenderCompID, if set, is that of a session of its own, whose other settings default to the upstream's.
	SenderCompID Name    `key:"sender_comp_id"`
	TargetCompID Name    `key:"target_comp_id"`
	Address      Address `key:"address"`
	Username     string  `key:"username"`
	Password     string  `key:"password"`
}

// ClientTLS is TLS toward a server. Naming any file enables it.
type ClientTLS struct {
	Enabled bool `key:"enabled"`
	// CA is the authorities to trust, if not the system's.
	CA         string `key:"ca"`
	Cert       string `key:"cert"`
	Key        string `key:"key"`
	ServerName string `key:"server_name"`
}

// ResetPolicy says which Logons carry ResetSeqNumFlag.
type ResetPolicy string

// The policies.
const (
	// ResetFirst sends it with the first Logon ever, and the first after each daily reset.
	ResetFirst  ResetPolicy = "first"
	ResetAlways ResetPolicy = "always"
	ResetNever  ResetPolicy = "never"
)

// UnmarshalText implements [encoding.TextUnmarshaler].
func (r *ResetPolicy) UnmarshalText(text []byte) error {
	return oneOf(r, text, ResetFirst, ResetAlways, ResetNever)
}

// Check finds what keeps a filter from using these settings.
func (u *Upstream) Check() error {
	var p problems
	p.require(u.Address != "", "upstream.address", "", "the host and port of the venue behind the filter")
	p.require(u.SenderCompID != "", "upstream.sender_comp_id", "", "the filter's CompID at that venue")
	p.require(u.TargetCompID != "", "upstream.target_comp_id", "", "that venue's CompID")
	p.require((u.TLS.Cert == "") == (u.TLS.Key == ""), "upstream.tls.key", u.TLS.Key, "given exactly when upstream.tls.cert is")
	p.require(u.Heartbeat%time.Second == 0, "upstream.heartbeat", u.Heartbeat.String(), "whole seconds")
	within(&p, "upstream.heartbeat", u.Heartbeat, time.Second, time.Hour)
	within(&p, "upstream.retry", u.Retry, 10*time.Millisecond, time.Hour)
	if u.Patience != 0 {
		within(&p, "upstream.patience", u.Patience, 100*time.Millisecond, time.Hour)
	}
	u.MarketData.check(&p)
	return errors.Join(p...)
}

func (m *UpstreamFeed) check(p *problems) {
	ownSession := m.TargetCompID != "" || m.Address != "" || m.Username != "" || m.Password != ""
	p.require(m.SenderCompID != "" || !ownSession, "upstream.market_data.sender_comp_id", "", "given, since the other keys describe a session of its own")
	if m.MaxAge != 0 || m.SenderCompID != "" || len(m.Symbols) > 0 {
		within(p, "upstream.market_data.max_age", m.MaxAge, 500*time.Millisecond, 24*time.Hour)
	}
}
