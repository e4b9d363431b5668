package server

import (
	"cmp"
	cryptorand "crypto/rand"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/netip"
	"slices"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/core/crowd"
	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/fix/door"
	"github.com/fixcall/fixcall/internal/fix/session"
	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/internal/server/sequencer"
	"github.com/fixcall/fixcall/spec"
)

func sequencerOptions(s *config.Settings, log zerolog.Logger) (o sequencer.Options, err error) {
	o.Frozen = s.Clock
	o.Venue = venue.Options{
		Products: s.Products, Limits: s.Risk, Random: random(s.Calls.Seed), ResumeGrace: s.Calls.ResumeGrace,
		MaxOpenOrders: s.Limits.OpenOrders, RememberedIDs: s.Limits.RememberedIDs, RememberedTrades: s.Limits.RememberedTrades,
	}
	if o.Venue.Rules, err = s.ReadRulebook(func(text string) { log.Warn().Msg(text) }); err != nil {
		return o, err
	}
	for i := range s.Sessions {
		o.Sessions = append(o.Sessions, sequencerSession(&s.Sessions[i]))
	}
	if s.Simulate.Enabled {
		if o.Crowd = random(&s.Simulate.Seed); slices.Contains(firms(s), crowd.Firm) {
			return o, fmt.Errorf("a session's firm is %s, which is the simulated participants'; give it another", crowd.Firm)
		}
	}
	if s.Schedule == config.Timetable {
		o.Venue.Timetable, err = timetable(s.Timetable, o.Venue.Rules)
	}
	today := spec.DateOf(cmp.Or(s.Clock, time.Now()))
	return o, errors.Join(err, checkProducts("products", s.Products, o.Venue.Rules), risk.Verify(s.Risk, firms(s), o.Venue.Rules, today))
}

var departures = map[config.Departure]venue.Departure{
	config.OnDisconnect: venue.Disconnect, config.OnLogout: venue.Logout, config.OnBoth: venue.Disconnect | venue.Logout,
}

func sequencerSession(s *config.Session) sequencer.Session {
	session := sequencer.Session{
		Owner: venue.Owner{Session: venue.SessionID(s.CompID), Firm: venue.Firm(s.Firm)}, Dialect: sequencer.DialectOf(s.Dialect),
		Guard: venue.Guard{On: departures[s.CancelOnDisconnect], After: s.CancelAfter}, CustomTags: s.CustomTags, News: s.News,
	}
	if s.Role == config.DropCopy {
		session.Copies = &sequencer.Scope{Firms: retyped[venue.Firm](s.Firms), Accounts: s.Accounts, FillsOnly: s.Reports == config.FillsOnly}
	}
	return session
}

// firms lists the firms that have an order-entry session, in the order of the settings.
func firms(s *config.Settings) (all []venue.Firm) {
	for _, session := range s.Sessions {
		if firm := venue.Firm(session.Firm); firm != "" && !slices.Contains(all, firm) {
			all = append(all, firm)
		}
	}
	return all
}

func checkProducts(key string, products []spec.Product, rules *spec.Rulebook) error {
	for _, product := range products {
		if !slices.Contains(rules.Products(), product) {
			return fmt.Errorf("setting %s has %q; each must be a product's trading code, such as FRC", key, product)
		}
	}
	return nil
}

func retyped[To, From ~string](names []From) (result []To) {
	for _, name := range names {
		result = append(result, To(name))
	}
	return result
}

// random is a cryptographic generator unless there is a seed.
func random(seed *int) *rand.Rand {
	if seed != nil {
		return rand.New(rand.NewPCG(uint64(*seed), 0))
	}
	var key [32]byte
	_, _ = cryptorand.Read(key[:]) // it never fails
	return rand.New(rand.NewChaCha8(key))
}

func timetable(entries []config.Hours, rules *spec.Rulebook) (*venue.Timetable, error) {
	t := &venue.Timetable{Products: map[spec.Product][]venue.Step{}, Others: steps(config.DefaultHours())}
	for i, hours := range entries {
		if len(hours.Products) == 0 {
			t.Others = steps(hours)
		}
		if err := checkProducts(fmt.Sprintf("timetable[%d].products", i), hours.Products, rules); err != nil {
			return nil, err
		}
		for _, product := range hours.Products {
			t.Products[product] = steps(hours)
		}
	}
	return t, nil
}

func steps(hours config.Hours) (day []venue.Step) {
	for _, step := range hours.Steps {
		for _, at := range step.Times() {
			day = append(day, venue.Step{At: time.Duration(at), Phase: step.Phase, Then: cmp.Or(step.Then, spec.Closed)})
		}
	}
	return append(day, venue.Step{At: time.Duration(*hours.End), Phase: spec.Closed})
}

func accounts(s *config.Settings) map[string]door.Account {
	all := map[string]door.Account{}
	for _, session := range s.Sessions {
		account := door.Account{PasswordHash: session.PasswordHash}
		for _, network := range session.Allow {
			account.Allow = append(account.Allow, netip.Prefix(network))
		}
		if s.FIX.TLS.ClientCA != "" {
			account.CertificateName = cmp.Or(session.CertificateName, string(session.CompID))
		}
		all[string(session.CompID)] = account
	}
	return all
}

func sessionInfo(s *config.Settings, line func(name string) *session.Line) (all []api.SessionInfo) {
	for _, session := range s.Sessions {
		all = append(all, api.SessionInfo{
			CompID: string(session.CompID), Role: cmp.Or(session.Role, config.OrderEntry), Firm: session.Firm, Dialect: cmp.Or(session.Dialect, config.FIX44),
			Line: line(string(session.CompID)),
		})
	}
	return all
}
