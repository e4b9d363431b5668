package config

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"
)

// Token is a named key to the HTTP API.
type Token struct {
	// Name is what the journal calls whoever presents it.
	Name Name      `key:"name"`
	Role TokenRole `key:"role"`
	// Hash is the [HashToken] of the token, which is itself kept nowhere.
	Hash string `key:"hash"`
}

// TokenRole is what a token may do. Each role may do all that those before it may.
type TokenRole string

// The roles of tokens.
const (
	// ViewRole changes nothing.
	ViewRole TokenRole = "view"
	// RiskRole sets limits and positions, and throws the kill switch.
	RiskRole TokenRole = "risk"
	// OperateRole does everything.
	OperateRole TokenRole = "operate"
)

// UnmarshalText implements [encoding.TextUnmarshaler].
func (r *TokenRole) UnmarshalText(text []byte) error {
	return oneOf(r, text, ViewRole, RiskRole, OperateRole)
}

// HashToken is a token as the settings hold it. The hash is a fast one, so the token must be long and random.
func HashToken(token string) string { return fmt.Sprintf("sha256:%x", sha256.Sum256([]byte(token))) }

var hashPattern = regexp.MustCompile(`^sha256:[0-9a-f]{64}$`)

// checkTokens shows no hash, since a token may have been put in its place.
func (h *HTTP) checkTokens(p *problems) {
	for i, token := range h.NamedTokens() {
		key, earlier := fmt.Sprintf("http.tokens[%d].", i), h.NamedTokens()[:i]
		nameTaken := token.Name == "http.token" || slices.ContainsFunc(earlier, func(other Token) bool { return other.Name == token.Name })
		hashTaken := token.Hash == HashToken("") || slices.ContainsFunc(earlier, func(other Token) bool { return other.Hash == token.Hash })
		p.require(token.Name != "" && !nameTaken, key+"name", string(token.Name), "a name that no other token has")
		p.require(token.Role != "", key+"role", "", "one of view, risk, operate")
		p.require(hashPattern.MatchString(token.Hash) && !hashTaken, key+"hash", "(not shown)", "a hash from fixcall token, which no other token has")
	}
}
