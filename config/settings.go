// Package config loads and checks fixcall's settings. Each comes from the last
// of these that gives it: the defaults, a YAML file, FIXCALL_* variables, flags.
// docs/settings.md describes them.
package config

import (
	"strconv"
	"time"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/spec"
)

// Settings is everything that can be set.
type Settings struct {
	// Data is the folder of the journal and the FIX message log.
	Data string `key:"data"`
	// Clock, unless it is zero, is where market time is frozen.
	Clock    time.Time `key:"clock"`
	LogLevel LogLevel  `key:"log_level"`

	FIX      FIX       `key:"fix"`
	HTTP     HTTP      `key:"http"`
	Sessions []Session `key:"sessions"`

	Risk     []RiskLimit `key:"risk"`
	Upstream Upstream    `key:"upstream"`

	// Products is the partition that is served. With none, it is every product.
	Products  []spec.Product `key:"products"`
	Schedule  Schedule       `key:"schedule"`
	Timetable []Hours        `key:"timetable"`
	Calls     Calls          `key:"calls"`
	Simulate  Simulate       `key:"simulate"`
	Rules     Rules          `key:"rules"`
	Reference Reference      `key:"reference"`

	Limits  Limits  `key:"limits"`
	Journal Journal `key:"journal"`
	Stream  Stream  `key:"stream"`
}

// FIX is the acceptor.
type FIX struct {
	Listen Address `key:"listen"`
	CompID Name    `key:"comp_id"`
	// ResetAt is when sequence numbers start again each day, or nil for never.
	ResetAt *TimeOfDay `key:"reset_at"`
	TLS     TLS        `key:"tls"`
	Log     MessageLog `key:"log"`
}

// TLS names PEM files. With none, there is no TLS.
type TLS struct {
	Cert string `key:"cert"`
	Key  string `key:"key"`
	// ClientCA, if set, must have signed each client's certificate.
	ClientCA string `key:"client_ca"`
}

// MessageLog is the rotating log of FIX messages.
type MessageLog struct {
	Enabled   bool `key:"enabled"`
	Megabytes int  `key:"megabytes"`
	OldFiles  int  `key:"old_files"`
}

// HTTP is the operator's API.
type HTTP struct {
	Listen Address `key:"listen"`
	// Token may do everything. It is also the one that ctl presents.
	Token string `key:"token"`
	TLS   TLS    `key:"tls"`
	// Tokens is a pointer so that an HTTP can be compared. [HTTP.NamedTokens] reads it.
	Tokens *[]Token `key:"tokens"`
}

// NamedTokens lists the tokens, if there are any.
func (h *HTTP) NamedTokens() []Token {
	if h.Tokens == nil {
		return nil
	}
	return *h.Tokens
}

// Session is one client's FIX session.
type Session struct {
	CompID Name `key:"comp_id"`
	// Role and Dialect are empty for [OrderEntry] and [FIX44].
	Role    Role    `key:"role"`
	Dialect Dialect `key:"dialect"`
	// Firm owns an order-entry session's orders.
	Firm Name `key:"firm"`
	// CancelOnDisconnect is empty for never. CancelAfter is the time that the client has to come back.
	CancelOnDisconnect Departure     `key:"cancel_on_disconnect"`
	CancelAfter        time.Duration `key:"cancel_after"`
	// Firms and Accounts are a drop copy's scope. With none, it is every one.
	Firms    []Name   `key:"firms"`
	Accounts []string `key:"accounts"`
	// Reports is empty for [AllReports].
	Reports Reports `key:"reports"`

	PasswordHash string    `key:"password_hash"`
	Allow        []Network `key:"allow"`
	// CertificateName is what the client's certificate must name, if not the CompID.
	CertificateName string `key:"certificate_name"`

	// CustomTags is empty for [RejectTags] at a venue. A filter then passes them on.
	CustomTags CustomTags `key:"custom_tags"`
	// News has an [EntryPoint] session sent News, as the other dialect is.
	News bool `key:"news"`
}

// RiskLimit is one entry of the risk limits. Every entry that matches an order applies to it.
type RiskLimit = risk.Limit

// Hours is the trading day of some products or, with none named, of all the others.
type Hours struct {
	Products []spec.Product `key:"products"`
	Steps    []Step         `key:"steps"`
	// End closes the products and expires their day orders.
	End *TimeOfDay `key:"end"`
}

// Step starts a phase. A call may repeat, and be followed by a phase other than closed.
type Step struct {
	At    *TimeOfDay    `key:"at"`
	Phase spec.Phase    `key:"phase"`
	Every time.Duration `key:"every"`
	Until *TimeOfDay    `key:"until"`
	Then  spec.Phase    `key:"then"`
}

// Calls holds what the rulebook does not say about calls.
type Calls struct {
	// ResumeGrace is the least time that a call has left after a restart.
	ResumeGrace time.Duration `key:"resume_grace"`
	// Seed, if set, makes the random ends repeatable. It is for tests.
	Seed *int `key:"seed"`
}

// Simulate has simulated participants make markets, at made-up prices.
type Simulate struct {
	Enabled bool `key:"enabled"`
	// Seed chooses their moves. On a frozen clock, the same seed and requests give the same run.
	Seed int `key:"seed"`
}

// Rules adds to the embedded rulebook.
type Rules struct {
	Files                 []string    `key:"files"`
	ExtraordinaryHolidays []spec.Date `key:"extraordinary_holidays"`
}

// Reference names B3's daily files.
type Reference struct {
	Instruments string   `key:"instruments"`
	Prices      []string `key:"prices"`
}

// Limits bounds what clients can make the venue hold.
type Limits struct {
	MessageBytes     int           `key:"message_bytes"`
	LogonTimeout     time.Duration `key:"logon_timeout"`
	Connections      int           `key:"connections"`
	GapMessages      int           `key:"gap_messages"`
	OpenOrders       int           `key:"open_orders"`
	RememberedIDs    int           `key:"remembered_ids"`
	BacklogMessages  int           `key:"backlog_messages"`
	StallTimeout     time.Duration `key:"stall_timeout"`
	RememberedTrades int           `key:"remembered_trades"`
}

// Journal tunes the journal.
type Journal struct {
	// SnapshotBytes is how much journal is written between snapshots, at least.
	SnapshotBytes int `key:"snapshot_bytes"`
	// Retain is how long an archive in the data folder is kept after its day, or zero for ever.
	Retain time.Duration `key:"retain"`
}

// Default is the settings with no file.
func Default() Settings {
	s := Settings{
		Data:     "data",
		LogLevel: "info",
		FIX:      FIX{Listen: "127.0.0.1:9878", CompID: "FIXCALL", Log: MessageLog{Enabled: true, Megabytes: 100, OldFiles: 10}},
		HTTP:     HTTP{Listen: "127.0.0.1:9880"},
		Upstream: Upstream{Dialect: FIX44, Location: "FIXCALL", Heartbeat: 30 * time.Second, Retry: 500 * time.Millisecond, Reset: ResetFirst},
		Schedule: Manual,
		Calls:    Calls{ResumeGrace: 30 * time.Second},
		Limits: Limits{
			MessageBytes: 16 << 10, LogonTimeout: 5 * time.Second, Connections: 1024, GapMessages: 2000,
			OpenOrders: 2_000_000, RememberedIDs: 200_000, RememberedTrades: 100_000, BacklogMessages: 1024, StallTimeout: 5 * time.Second,
		},
		Journal: Journal{SnapshotBytes: 64 << 20},
		Stream:  defaultStream(),
	}
	for firm := 1; firm <= 8; firm++ {
		name := Name(strconv.Itoa(firm))
		s.Sessions = append(s.Sessions, Session{CompID: "BROKER" + name, Firm: name})
	}
	s.Sessions = append(s.Sessions, Session{CompID: "DROPCOPY1", Role: DropCopy})
	return s
}
