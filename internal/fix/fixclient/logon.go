package fixclient

import (
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/wire"
)

// Logon is what a Logon says.
type Logon struct {
	Heartbeat time.Duration
	// Reset starts both sequences again.
	Reset              bool
	Username, Password string
	// RawDataPassword sends the password in RawData, as B3's EntryPoint wants it.
	RawDataPassword bool
	// Extra is any other fields.
	Extra wire.Body
}

// Body is the Logon's fields.
func (l Logon) Body() wire.Body {
	body := wire.Body(nil).Int(wire.EncryptMethod, 0).Int(wire.HeartBtInt, int64(l.Heartbeat.Seconds()))
	if l.Reset {
		body = body.Text(wire.ResetSeqNumFlag, "Y")
	}
	if body = body.Text(wire.Username, l.Username); l.RawDataPassword && l.Password != "" {
		body = body.Data(wire.RawDataLength, []byte(l.Password))
	} else {
		body = body.Text(wire.Password, l.Password)
	}
	return append(body, l.Extra...)
}

func (s *session) logOn(reset bool) {
	logon := s.Logon
	if logon.Reset = reset; reset {
		s.conn.Out = 0
	}
	s.send(wire.Logon, logon.Body())
}

// loggedOnBy takes the first message of a connection.
func (s *session) loggedOnBy(m *wire.Message, seq int) error {
	switch {
	case !m.Is(wire.BeginString, s.version()):
		return refusedError{fmt.Errorf("the other side speaks %.12q, not %s; see --fix-version", m.Get(wire.BeginString), s.version())}
	case m.Type() == wire.Logout && s.renumber(m):
		return fmt.Errorf("%w: %s", errRenumbered, s.reason(m))
	case m.Type() == wire.Logout && passing.Match(m.Get(wire.Text)):
		return fmt.Errorf("the logon was refused for now: %s", s.reason(m))
	case m.Type() != wire.Logon:
		return refusedError{fmt.Errorf("the logon was refused: %s; %s", s.reason(m), remedy(m))}
	case !m.Is(wire.SenderCompID, s.Target) || !m.Is(wire.TargetCompID, s.Sender) || seq == 0:
		return refusedError{fmt.Errorf("the answer to the Logon is number %d from %.64q to %.64q, and should be from %s to %s; see --target and --sender",
			seq, m.Get(wire.SenderCompID), m.Get(wire.TargetCompID), s.Target, s.Sender)}
	case s.Reset:
		s.in.Last = 0
	case seq <= s.in.Last || m.Flag(wire.ResetSeqNumFlag) && s.in.Last > 0:
		s.startAgain(0, fmt.Sprintf("the other side logged on with number %d", seq))
	}
	s.Reset, s.loggedOn, s.everLoggedOn = false, true, true
	s.catchUp.begin(m, s.now)
	s.to.Tell(CatchingUp, s.address, "")
	return nil
}

// remedies has the flags that bear on the words of a refusal.
var remedies = []struct {
	words *regexp.Regexp
	flags string
}{
	{regexp.MustCompile(`(?i)seq|reset|\b141\b`), "--reset"},
	{regexp.MustCompile(`(?i)heartb|\b108\b`), "--heartbeat"},
	{regexp.MustCompile(`(?i)version|BeginString|ApplVer|\b1137\b`), "--fix-version"},
	{regexp.MustCompile(`(?i)certificate`), "--tls-cert and --tls-key"},
	{regexp.MustCompile(`(?i)password|user|credential|RawData`), "--username, --password-file and --dialect"},
}

func remedy(refusal *wire.Message) string {
	for _, r := range remedies {
		if r.words.Match(refusal.Get(wire.Text)) {
			return "see " + r.flags
		}
	}
	return "see --sender, --target, --username and --password-file"
}

// passing matches a refusal that time will mend, as when a dead connection has yet to be noticed.
var passing = regexp.MustCompile(`(?i)already logged (on|in)|try again`)

// expecting matches how QuickFIX, its ports and fixcall name the number that they want.
var expecting = regexp.MustCompile(`(?i)(?:too low\D*expect\w*\W*|MsgSeqNum starts at )(\d{1,9})`)

// renumber takes the number that a refusal asks for. That is safe because a
// session sends nothing that must not be lost or repeated.
func (s *session) renumber(m *wire.Message) bool {
	found := expecting.FindSubmatch(m.Get(wire.Text))
	if found == nil || s.Reset {
		return false
	}
	next, _ := wire.Number(found[1]) // the pattern matches only digits
	if next == 0 || next == s.conn.Out {
		return false
	}
	if s.conn.Out = next - 1; next == 1 && s.in.Last > 0 {
		s.startAgain(0, "the other side has begun a new session")
	}
	return true
}

// startAgain follows the other side back to a lower number.
func (s *session) startAgain(last int, why string) {
	s.in.GiveUpAll("the sequence started again before a resend")
	s.in.raise(Restarted, "%s; anything that it had numbered after %d can no longer be asked for", why, s.in.Last)
	s.in.Last, s.recovery = last, recovery{}
}

// reason quotes a message's Text, in which the other side may have echoed the password.
func (s *session) reason(m *wire.Message) string {
	const longest = 200
	text := m.Text(wire.Text)
	if text == "" {
		return "no reason was given"
	}
	if s.Password != "" {
		text = strings.ReplaceAll(text, s.Password, "***")
	}
	return fmt.Sprintf("%.*q", longest, textfile.String([]byte(text)))
}
