package server

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net/http"
	"reflect"
	"sync"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/fix/door"
	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/internal/server/sequencer"
)

// Source is where the settings came from.
type Source struct {
	// File is named in the log.
	File string
	// Load reads them again, and is nil if that cannot be done.
	Load func() (*config.Settings, error)
}

var httpProtocols = []string{"h2", "http/1.1"}

// revision is settings, and all that they name, read and found good. Making one changes nothing.
type revision struct {
	settings                     *config.Settings
	options                      sequencer.Options
	admission                    door.Admission
	fixTLS, httpTLS, upstreamTLS *tls.Config
	needRestart                  []string
	text                         settingsText
}

func (s *Server) examine(settings *config.Settings) (r *revision, err error) {
	if err = settings.CheckExposure(); err != nil {
		return nil, err
	}
	r = &revision{settings: settings, text: s.source.text(), admission: door.Admission{Accounts: accounts(settings)}}
	var problems [5]error
	r.options, problems[0] = sequencerOptions(settings, s.log)
	r.admission.Connections, problems[1] = s.affordableConnections(len(settings.Sessions))
	r.fixTLS, problems[2] = s.fixTLS.read("fix.tls", settings.FIX.TLS)
	r.httpTLS, problems[3] = s.httpTLS.read("http.tls", settings.HTTP.TLS, httpProtocols...)
	if _, filtering := s.service.(*filterService); filtering {
		r.upstreamTLS, problems[4] = clientTLS(settings.Upstream.TLS)
	}
	return r, errors.Join(problems[:]...)
}

// adopt puts a revision's certificates and tokens in force.
func (s *Server) adopt(r *revision) {
	s.current = r
	s.fixTLS.Store(r.fixTLS)
	s.httpTLS.Store(r.httpTLS)
	s.upstreamTLS.Store(r.upstreamTLS)
	s.API.UseTokens(&r.settings.HTTP)
}

// reread is the settings of the start, with all that a reload can change as the source now has it.
func (s *Server) reread() (next *config.Settings, needRestart []string, err error) {
	fresh := s.settings
	if s.source.Load != nil {
		if fresh, err = s.source.Load(); err != nil {
			return nil, nil, err
		}
	}
	defaults := config.Default().Sessions
	switch was := s.settings; {
	case reflect.DeepEqual(fresh.Sessions, defaults) && !reflect.DeepEqual(was.Sessions, defaults):
		// A file that is empty or half written would cancel every order, and let anyone in.
		return nil, nil, fmt.Errorf("%s no longer lists its own sessions; going back to the default ones needs a restart", s.source.File)
	case secured(fresh) != secured(was):
		return nil, nil, errors.New("fix.tls, http.tls or upstream.tls has been added or taken out, which needs a restart")
	case hasTokens(s.current.settings) && !hasTokens(fresh):
		// Revoking the last token would give its holder, and anyone else, every role.
		return nil, nil, errors.New("no API token is left, which would let anyone in; put another in its place, or restart to have none")
	}
	next = new(*s.settings)
	next.Sessions, next.Risk, next.Rules, next.Reference = fresh.Sessions, fresh.Risk, fresh.Rules, fresh.Reference
	next.FIX.TLS, next.HTTP.TLS, next.Upstream.TLS = fresh.FIX.TLS, fresh.HTTP.TLS, fresh.Upstream.TLS
	next.HTTP.Token, next.HTTP.Tokens = fresh.HTTP.Token, fresh.HTTP.Tokens
	return next, differences("", reflect.ValueOf(*next), reflect.ValueOf(*fresh)), nil
}

func hasTokens(s *config.Settings) bool { return s.HTTP.Token != "" || len(s.HTTP.NamedTokens()) > 0 }

// secured says which connections have TLS.
func secured(s *config.Settings) [3]bool {
	return [...]bool{s.FIX.TLS.Cert != "", s.HTTP.TLS.Cert != "", s.Upstream.TLS != config.ClientTLS{}}
}

// differences lists the keys in which two sections of the settings differ.
func differences(prefix string, a, b reflect.Value) (keys []string) {
	for field := range a.Type().Fields() {
		key, x, y := prefix+field.Tag.Get("key"), a.FieldByIndex(field.Index), b.FieldByIndex(field.Index)
		if field.Type.Kind() == reflect.Struct && field.Type.Field(0).Tag.Get("key") != "" {
			keys = append(keys, differences(key+".", x, y)...)
		} else if !reflect.DeepEqual(x.Interface(), y.Interface()) {
			keys = append(keys, key)
		}
	}
	return keys
}

func (s *Server) revise() (*revision, error) {
	before := s.source.text()
	settings, needRestart, err := s.reread()
	if err != nil {
		return nil, err
	}
	r, err := s.examine(settings)
	if err != nil {
		return nil, err
	}
	if r.text != before {
		return nil, fmt.Errorf("%s changed while it was being read; reload again", s.source.File)
	}
	if err := r.text.checkWhole(s.current.text); err != nil {
		return nil, fmt.Errorf("%s: %w", s.source.File, err)
	}
	if r.needRestart = needRestart; len(needRestart) > 0 {
		s.log.Warn().Strs("settings", needRestart).Msg("these have changed, and need a restart")
	}
	return r, nil
}

// reload puts the settings and their files in force again, or changes nothing if any is bad.
func (s *Server) reload(action string) (api.Reloaded, error) {
	s.reloading.Lock()
	defer s.reloading.Unlock()
	if s.life.Err() != nil {
		return api.Reloaded{}, sequencer.ErrStopped
	}
	r, err := s.revise()
	if err != nil {
		return api.Reloaded{}, &api.Problem{Status: http.StatusUnprocessableEntity, Message: fmt.Sprintf("nothing was reloaded: %v", err)}
	}
	commands := []venue.Command{venue.UseRules{Rules: r.options.Venue.Rules}}
	if !reflect.DeepEqual(r.settings.Risk, s.current.settings.Risk) { // otherwise those set through the API stand
		commands = append(commands, &venue.LimitsSet{Limits: r.settings.Risk, Configured: true})
	}
	var resumes []func()
	defer func() {
		for _, resume := range resumes {
			resume()
		}
	}()
	turns := s.API.Sequencer
	if err := turns.Revise(action, commands, r.options.Sessions, func(names []string) { resumes = s.suspend(names) }); err != nil {
		return api.Reloaded{}, err
	}
	s.adopt(r)
	err = s.serveSessions(turns.Applications())
	if s.door.Admit(r.admission); err != nil {
		return api.Reloaded{}, fmt.Errorf("all was reloaded but the new sessions; reload again: %w", err)
	}
	return api.Reloaded{Reloaded: true, NeedRestart: r.needRestart}, nil
}

// suspend logs sessions out, all at once, and keeps each out until its resume is called.
func (s *Server) suspend(names []string) (resumes []func()) {
	var all sync.WaitGroup
	resumes = make([]func(), len(names))
	for i, name := range names {
		resumes[i] = func() {}
		if line := s.engine.Line(name); line != nil {
			all.Go(func() {
				resumes[i] = line.Suspend("the session has been changed in the venue's settings, or taken out")
			})
		}
	}
	all.Wait()
	return resumes
}

// catchUp reads again what a standby may have read days ago, since resuming cancels
// the orders that the rules refuse, and those of the sessions that it does not know.
func (s *Server) catchUp(options *sequencer.Options) {
	s.reloading.Lock()
	defer s.reloading.Unlock()
	r, err := s.revise()
	if err != nil {
		s.log.Error().Err(err).Msg("taking over with the settings, rules and reference data that were read at the start")
		return
	}
	s.adopt(r)
	options.Sessions, options.Venue.Rules, options.Venue.Limits = r.options.Sessions, r.options.Venue.Rules, r.options.Venue.Limits
}

// renewHTTP is all of a reload that a standby needs, since it answers only HTTP.
func (s *Server) renewHTTP() error {
	s.reloading.Lock()
	defer s.reloading.Unlock()
	settings, _, err := s.reread()
	if err != nil {
		return err
	}
	secure, err := s.httpTLS.read("http.tls", settings.HTTP.TLS, httpProtocols...)
	if err == nil {
		s.httpTLS.Store(secure)
	}
	return err
}
