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
	"github.com/fixcall/fixcall/internal/server/api"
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
	// A and B are order-entry sessions of two firms. DropCopy is empty if there is none.
	A, B, DropCopy string
	// Passwords is by CompID.
	Passwords map[string]string
	// API is nil if the venue has none.
	API *api.Client
	// Patience is how long a step waits for a message.
	Patience time.Duration
	// Rules says which maturities trade on a date.
	Rules *spec.Rulebook

	today  spec.Date
	frozen bool
}

// Prepare checks that the order-entry sessions can log on, cancels their orders,
// and learns the market's date: from the API, else from a TransactTime, else from the wall clock.
func (t *Target) Prepare() (spec.Date, error) {
	t.today = spec.DateOf(time.Now())
	r := t.newRun([]role{roleA, roleB})
	for _, who := range []role{roleA, roleB} {
		s := r.sessions[who]
		var at time.Time
		err := s.start()
		if err == nil {
			at, err = s.cancelAll()
		}
		if err == nil {
			err = s.logOut()
		}
		if err != nil {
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
	clock, err := t.clock()
	if err != nil {
		return 0, errors.New(report.Plain(err.Error()))
	}
	t.today, t.frozen = spec.DateOf(clock.Now), clock.Frozen
	return t.today, nil
}

func (t *Target) compID(who role) string {
	return map[role]string{roleA: t.A, roleB: t.B, roleCopy: t.DropCopy}[who]
}

// run is one scenario in progress.
type run struct {
	*Target
	// prefix makes the ClOrdIDs differ from those of every other run.
	prefix   string
	sessions map[role]*session
	kept     map[string]string
	exchange report.Exchange
	opened   []string
	tidying  bool
}

func (t *Target) newRun(roles []role) *run {
	const prefixLength = 8
	r := &run{Target: t, prefix: rand.Text()[:prefixLength] + "-", sessions: map[role]*session{}, kept: map[string]string{}}
	for _, who := range roles {
		conn := fixclient.Conn{Endpoint: fixclient.Endpoint{Sender: t.compID(who), Target: t.CompID, TLS: t.TLS}, Patience: t.Patience}
		r.sessions[who] = &session{Conn: conn, run: r, received: map[int]*wire.Message{}, orders: newBlotter()}
	}
	return r
}

// Run runs a scenario, after [Target.Prepare]. Whether it passes or not, its
// instruments are left in continuous trading and its orders are cancelled.
func (t *Target) Run(s *Scenario) report.Result {
	result := report.Result{Name: s.Name, Title: s.Title, Rule: s.Rule, Verdict: report.Skipped}
	if result.Reason = t.lacks(s); result.Reason != "" {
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

func (t *Target) lacks(s *Scenario) string {
	switch {
	case s.operates && t.API == nil:
		return "needs the venue's API"
	case s.advances && !t.frozen:
		return "needs a frozen clock"
	case slices.Contains(s.roles, roleCopy) && t.DropCopy == "":
		return "needs a drop copy session"
	case t.today < s.from:
		return fmt.Sprintf("the rule is in force from %v", s.from)
	default:
		return ""
	}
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
			return report.FailureAt(s.place, "logging on as "+r.compID(who), err)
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
	clock, err := r.clock()
	if err != nil {
		return err
	}
	r.today = spec.DateOf(clock.Now)
	// Maturities and blocks depend on the date, so it must not change in mid-scenario.
	if left := (r.today + 1).At(0).Sub(clock.Now); s.advances && left < longestProcedure {
		if err := r.advance(left + time.Hour); err != nil {
			return err
		}
		r.today++
	}
	for _, t := range s.instruments {
		symbol, err := r.fill(t, nil)
		if err == nil {
			err = r.open(symbol)
		}
		if err != nil {
			return err
		}
		r.opened = append(r.opened, symbol)
	}
	return nil
}

func (r *run) tidy(s *Scenario, failed bool) (err error) {
	r.tidying = true
	if s.operates {
		for _, symbol := range r.opened {
			err = cmp.Or(err, r.open(symbol))
		}
	}
	for _, session := range r.sessions {
		if failed || session.scripted {
			_ = session.disconnect() // it may be in any state
		}
	}
	for _, who := range roles {
		if session := r.sessions[who]; session != nil {
			session.Sender = r.compID(who)
			err = cmp.Or(err, session.leave(who != roleCopy))
		}
	}
	return err
}

func (s *session) leave(trades bool) (err error) {
	defer func() { _ = s.disconnect() }()
	if s.inbox, s.count = nil, 0; !s.loggedOn {
		err = s.retry(s.start)
	}
	if err == nil && trades {
		_, err = s.cancelAll()
	}
	if err == nil {
		err = s.logOut()
	}
	return err
}
