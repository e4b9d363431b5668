package door

import (
	"crypto/tls"
	"errors"
	"maps"
	"net"
	"net/netip"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/crypto/bcrypt"

	"github.com/fixcall/fixcall/internal/wire"
)

// Account is what a session's client must show. A zero field asks for nothing.
type Account struct {
	PasswordHash string
	Allow        []netip.Prefix
	// CertificateName must be the common name or a DNS name of a verified client certificate.
	CertificateName string
}

// MaxPasswordBytes is as much of a password as bcrypt reads.
const MaxPasswordBytes = 72

// HashPassword makes the slow hash that an [Account] holds.
func HashPassword(password []byte) (string, error) {
	hash, err := bcrypt.GenerateFromPassword(password, bcrypt.DefaultCost)
	return string(hash), err
}

const (
	freeFailures = 3
	firstDelay   = 250 * time.Millisecond
	longestDelay = 2 * time.Second
	// maxSuspects bounds the record of failures. When it is full, it starts afresh.
	maxSuspects = 10_000
	forgetAfter = 10 * time.Minute
)

var errSlowDown = errors.New("there have been too many failed logons; wait, and try again")

// suspect is an address trying a session. All unknown CompIDs count as one.
type suspect struct {
	address netip.Addr
	compID  string
}

type history struct {
	failures int
	lastTurn time.Time
}

// guard checks credentials, and spaces out the attempts of those who keep failing.
type guard struct {
	accounts atomic.Pointer[map[string]Account]
	// hashing keeps password checks from taking every core away from trading.
	hashing chan struct{}

	mu       sync.Mutex
	suspects map[suspect]history
}

func newGuard() *guard {
	return &guard{hashing: make(chan struct{}, max(runtime.GOMAXPROCS(0)/2, 1)), suspects: map[suspect]history{}}
}

func (g *guard) authenticate(peer *Peer, compID string, logon *wire.Message, deadline time.Time, displaced <-chan struct{}) error {
	who := suspect{address: peer.address()}
	account, known := (*g.accounts.Load())[compID]
	if known {
		who.compID = compID
	}
	turn, ok := g.takeTurn(who, deadline, known && account.PasswordHash == "" && account.verify(peer, logon) == nil)
	if !ok {
		return errSlowDown
	}
	select {
	case <-time.After(time.Until(turn)):
	case <-displaced:
		return errSlowDown
	}
	if !known {
		return errors.New("no session has that CompID")
	}
	select {
	case g.hashing <- struct{}{}:
		defer func() { <-g.hashing }()
	case <-displaced:
		return errSlowDown
	}
	err := account.verify(peer, logon)
	if err == nil {
		g.mu.Lock()
		defer g.mu.Unlock()
		delete(g.suspects, who)
	}
	return err
}

// takeTurn says when an attempt may be judged. It counts as a failure until it
// succeeds, so attempts made in parallel queue up too. One that is sure to
// succeed, with no password to guess, does not wait.
func (g *guard) takeTurn(who suspect, deadline time.Time, sure bool) (time.Time, bool) {
	now := time.Now()
	if sure {
		return now, true
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	if len(g.suspects) >= maxSuspects {
		maps.DeleteFunc(g.suspects, func(s suspect, h history) bool { return s.compID == "" || h.failures < freeFailures })
	}
	if len(g.suspects) >= maxSuspects {
		clear(g.suspects)
	}
	h := g.suspects[who]
	if now.Sub(h.lastTurn) > forgetAfter {
		h = history{}
	}
	turn := now
	if h.lastTurn.After(now) {
		turn = h.lastTurn
	}
	if excess := h.failures - freeFailures; excess >= 0 {
		turn = turn.Add(min(firstDelay<<min(excess, 8), longestDelay))
	}
	if turn.After(deadline) {
		return turn, false
	}
	g.suspects[who] = history{failures: h.failures + 1, lastTurn: turn}
	return turn, true
}

func (a Account) verify(peer *Peer, logon *wire.Message) error {
	if len(a.Allow) > 0 && !slices.ContainsFunc(a.Allow, func(p netip.Prefix) bool { return p.Contains(peer.address()) }) {
		return errors.New("the address is not on the session's allow list")
	}
	if a.CertificateName != "" && !Certifies(peer.conn, a.CertificateName) {
		return errors.New("the client certificate does not name " + a.CertificateName)
	}
	if a.PasswordHash == "" {
		return nil
	}
	password := logon.Get(wire.Password)
	if password == nil {
		password = logon.Get(wire.RawData)
	}
	if len(password) > MaxPasswordBytes || bcrypt.CompareHashAndPassword([]byte(a.PasswordHash), password) != nil {
		return errors.New("the password is missing or wrong")
	}
	return nil
}

// Certifies reports whether a connection has a verified client certificate with that common name or DNS name.
func Certifies(conn net.Conn, name string) bool {
	secure, ok := conn.(*tls.Conn)
	if !ok {
		return false
	}
	chains := secure.ConnectionState().VerifiedChains
	return len(chains) > 0 && (chains[0][0].Subject.CommonName == name || slices.Contains(chains[0][0].DNSNames, name))
}
