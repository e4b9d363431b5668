package scenario

import (
	"cmp"
	"crypto/rand"
	"crypto/tls"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/tools/certify/exchange"
	"github.com/fixcall/fixcall/internal/tools/certify/report"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// Target is an acceptor, and how to reach it.
type Target struct {
	Address config.Address
	// TLS is nil for plain TCP.
	TLS    *tls.Config
	CompID string
	// A and B are order-entry sessions of two firms. B and DropCopy are empty if there is none.
	A, B, DropCopy string
	// Dialect is the sessions', where the API does not tell. It is empty for fix44.
	Dialect config.Dialect
	// Profile is nil for a venue that is held to everything.
	Profile *Profile
	// Passwords is by CompID.
	Passwords map[string]string
	// API is nil if the venue has none.
	API *exchange.Operator
	// Patience is how long a step waits for a message.
	Patience time.Duration
	// Rules says which maturities trade on a date.
	Rules *spec.Rulebook

	clients map[role]client
	today   spec.Date
	frozen  bool
}

// Prepare checks that the order-entry sessions can log on, cancels their orders,
// and learns the market's date: from the API, else from a TransactTime, else from the wall clock.
func (t *Target) Prepare() (spec.Date, error) {
	t.today = spec.DateOf(time.Now())
	apiErr := t.meetClients()
	r := t.newRun([]role{roleA, roleB})
	r.tidying = true
	for _, who := range []role{roleA, roleB} {
		s := r.sessions[who]
		if s.compID == "" {
			continue
		}
		var at time.Time
		err := s.retry(s.start)
		if err == nil {
			at, err = s.cancelAll()
		}
		if err == nil {
			err = s.logOut()
		}
		if err != nil {
			if errors.Is(err, errClosed) && !s.loggedOn {
				err = fmt.Errorf("%w, as acceptors do unless they have a free %s session from %s to %s", err, wire.Version, s.Sender, t.CompID)
			}
			_ = s.disconnect() // the first error is the one to tell
			return 0, fmt.Errorf("%s cannot trade at %s: %s", s.Sender, t.Address, report.Plain(err.Error()))
		}
		if !at.IsZero() {
			t.today = spec.DateOf(at)
		}
	}
	if t.API == nil {
		return t.today, nil
	}
	clock, err := t.API.Clock()
	if err = cmp.Or(err, apiErr); err != nil {
		return 0, errors.New(report.Plain(err.Error()))
	}
	if t.API.Simulated() {
		return 0, errors.New("the venue has simulated participants, who would trade with the scenarios' orders; certify one that was started without --simulate")
	}
	t.today, t.frozen = spec.DateOf(clock.Now), clock.Frozen
	return t.today, nil
}

// run is one scenario in progress.
type run struct {
	*Target
	// prefix makes the ClOrdIDs differ from those of every other run.
	prefix  string
	sentIDs map[string]bool
	// account is a number as rare as the prefix, and limited says that the venue has a limit on it.
	account  string
	limited  bool
	sessions map[role]*session
	kept     map[string]string
	exchange report.Exchange
	opened   []string
	tidying  bool
}

func (t *Target) newRun(roles []role) *run {
	const prefixLength = 8
	r := &run{
		Target: t, prefix: rand.Text()[:prefixLength] + "-", account: exchange.NewAccount(),
		sentIDs: map[string]bool{}, sessions: map[role]*session{}, kept: map[string]string{},
	}
	for _, who := range roles {
		conn := fixclient.Conn{Endpoint: fixclient.Endpoint{Sender: t.clients[who].compID, Target: t.CompID, TLS: t.TLS}, Patience: t.Patience}
		r.sessions[who] = &session{Conn: conn, client: t.clients[who], run: r, received: map[int]*wire.Message{}, mayFill: map[string]*wire.Message{}, orders: newBlotter()}
	}
	return r
}

// Run runs a scenario, after [Target.Prepare]. Whether it passes or not, its
// instruments are left in continuous trading and its orders are cancelled.
func (t *Target) Run(s *Scenario) report.Result {
	result := report.Result{Name: s.Name, Title: s.Title, Rule: s.Rule}
	if result.Verdict, result.Reason = t.lacks(s); result.Reason != "" {
		return result
	}
	began, r := time.Now(), t.newRun(s.roles)
	result.Failure = r.play(s)
	result.Exchange = slices.Clip(r.exchange)
	if err := r.tidy(s, result.Failure != nil); err != nil && result.Failure == nil {
		result.Failure, result.Exchange = report.FailureAt(s.place, "cancelling the scenario's orders and logging out", err), r.exchange
	}
	result.Verdict, result.Attempts, result.Seconds = report.Passed, 1, time.Since(began).Seconds()
	if result.Failure != nil {
		result.Verdict = report.Failed
	}
	return result
}

func (r *run) play(s *Scenario) *report.Failure {
	if err := r.openMarket(s); err != nil {
		return report.FailureAt(s.place, "opening the scenario's instruments", err)
	}
	for _, who := range s.roles {
		if slices.Contains(s.manual, who) {
			continue
		}
		if err := r.sessions[who].retry(r.sessions[who].start); err != nil {
			return report.FailureAt(s.place, "logging on as "+r.clients[who].compID, err)
		}
	}
	for _, step := range s.steps {
		r.exchange.Narrate(step.text)
		if err := step.do(r); err != nil {
			return report.FailureAt(step.place, step.text, err)
		}
	}
	return nil
}

func (r *run) openMarket(s *Scenario) error {
	if r.API == nil {
		return nil
	}
	clock, err := r.API.Clock()
	if err != nil {
		return err
	}
	r.today = spec.DateOf(clock.Now)
	// Maturities and blocks depend on the date, so it must not change in mid-scenario.
	if left := (r.today + 1).At(0).Sub(clock.Now); s.advances && left < longestProcedure {
		if err := r.API.Advance(left + time.Hour); err != nil {
			return err
		}
		r.today++
	}
	for _, t := range s.instruments {
		symbol, err := r.fill(t, nil)
		if err == nil {
			err = r.API.Open(symbol)
		}
		if err != nil {
			return err
		}
		r.opened = append(r.opened, symbol)
	}
	return nil
}
