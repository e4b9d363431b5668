package api

import (
	"context"
	"crypto/subtle"
	"net/http"
	"slices"
	"strings"

	"github.com/fixcall/fixcall/config"
)

// Caller is whose token a request has.
type Caller struct {
	Name config.Name      `json:"name"`
	Role config.TokenRole `json:"role"`
}

type callerKey struct{}

// callerOf is nil if the API has no tokens, and so lets anyone do anything.
func callerOf(r *http.Request) *Caller {
	caller, _ := r.Context().Value(callerKey{}).(*Caller)
	return caller
}

func (c *Caller) may(needed config.TokenRole) bool {
	ranks := []config.TokenRole{config.ViewRole, config.RiskRole, config.OperateRole}
	return c == nil || slices.Index(ranks, c.Role) >= slices.Index(ranks, needed)
}

// keyring is the tokens in force. Its life ends when they change.
type keyring struct {
	tokens []config.Token
	life   context.Context
	end    context.CancelFunc
}

// UseTokens puts the settings' tokens in force. If they have changed, the event
// streams end, so that each client shows its token again. Calls must not overlap.
func (a *API) UseTokens(settings *config.HTTP) {
	k := &keyring{tokens: settings.NamedTokens()}
	if settings.Token != "" {
		k.tokens = append(slices.Clip(k.tokens), config.Token{Name: "http.token", Role: config.OperateRole, Hash: config.HashToken(settings.Token)})
	}
	if old := a.keyring.Load(); old != nil && slices.Equal(old.tokens, k.tokens) {
		return
	}
	k.life, k.end = context.WithCancel(context.Background())
	if old := a.keyring.Swap(k); old != nil {
		old.end()
	}
}

// bearer is nil unless the request has one of the tokens.
func (k *keyring) bearer(r *http.Request) *Caller {
	scheme, given, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	hash := []byte(config.HashToken(given))
	for _, token := range k.tokens {
		if strings.EqualFold(scheme, "Bearer") && subtle.ConstantTimeCompare(hash, []byte(token.Hash)) == 1 {
			return &Caller{token.Name, token.Role}
		}
	}
	return nil
}

// allowed is a route's handler, and the least role that may call it.
type allowed struct {
	http.Handler
	role config.TokenRole
}

// forRole opens a route to a role. One that names none needs [config.OperateRole].
func forRole(role config.TokenRole, handler http.Handler) http.Handler { return allowed{handler, role} }

func authorize(handler http.Handler) http.HandlerFunc {
	needed := config.OperateRole
	if route, named := handler.(allowed); named {
		needed = route.role
	}
	return func(w http.ResponseWriter, r *http.Request) {
		if caller := callerOf(r); caller.may(needed) {
			handler.ServeHTTP(w, r)
		} else {
			fail(w, problem(http.StatusForbidden, "the token %s has the role %s, and this needs the role %s", caller.Name, caller.Role, needed))
		}
	}
}
