package fixclient

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/wire"
)

// Numbers is the last MsgSeqNum in each direction. Both are zero for a new session.
type Numbers struct {
	In  int `json:"in"`
	Out int `json:"out"`
}

// State is how a session's connection stands.
type State string

// The states. A session is live once it has delivered what it had waiting.
const (
	Connecting State = "connecting"
	CatchingUp State = "catching_up"
	Live       State = "live"
	Down       State = "down"
)

// Receiver takes what a session receives.
type Receiver interface {
	// Wants says which types of message to keep.
	Wants(wire.Type) bool
	// Keep returns once the items and the numbers are durable, together.
	Keep([]Item, Numbers) error
	// Tell gives a change of state, and the reason for it if that is Down.
	Tell(state State, address, reason string)
}

// Session is a FIX session that only reads, and recovers what it misses. Its errors name the monitor's flag for whatever may be set wrong.
type Session struct {
	Name string
	// Addresses are tried in turn. They must share the session's sequence numbers.
	Addresses []string
	Endpoint
	// Logon's Reset is for the first logon only.
	Logon
	// Once ends the session when it has caught up.
	Once bool
}

// applVerIDs has the versions that are carried by FIXT 1.1, with the latest for FIXT itself.
var applVerIDs = map[string]string{"5.0": "7", "5.0SP1": "8", "5.0SP2": "9", "T.1.1": "9", "T1.1": "9", "T": "9"}

// Speak sets the version of FIX, from such text as 4.2, FIX.4.2, 5.0SP2 or FIXT.1.1.
func (o *Session) Speak(version string) error {
	const defaultApplVerID = 1137
	switch v := strings.TrimLeft(strings.ToUpper(version), "FIX. "); {
	case v == "4.2" || v == "4.3" || v == "4.4":
		o.Version = "FIX." + v
	case applVerIDs[v] != "":
		o.Version, o.Extra = "FIXT.1.1", slices.Clip(o.Extra).Text(defaultApplVerID, applVerIDs[v])
	default:
		return fmt.Errorf("%s is not 4.2, 4.3, 4.4, 5.0, 5.0SP1, 5.0SP2 or FIXT.1.1", textfile.Quote(version))
	}
	return nil
}

const (
	connectTimeout  = 5 * time.Second
	firstPause      = 100 * time.Millisecond
	longestPause    = 5 * time.Second
	longestRefusal  = time.Minute
	refusalsAtStart = 3
)

// fatalError ends a session for good.
type fatalError struct{ error }

// refusedError is a Logout in answer to a Logon.
type refusedError struct{ error }

// errRenumbered says that a logon was refused for its number, which has been put right.
var errRenumbered = errors.New("the other side expects another sequence number")

// Run keeps the session up until the context ends or, with Once, until it has
// caught up. It fails if the receiver does, or if logons are refused from the start.
func (o Session) Run(ctx context.Context, numbers Numbers, to Receiver) error {
	s := &session{Session: o, to: to, kept: numbers, in: Sequence{Last: numbers.In}}
	s.conn = Conn{Endpoint: o.Endpoint, Patience: logonTimeout, Out: numbers.Out}
	pause, refusals := firstPause, 0
	for attempt := 0; ; attempt++ {
		address, began := o.Addresses[attempt%len(o.Addresses)], time.Now()
		err := s.connect(ctx, address)
		if fatal, ok := errors.AsType[fatalError](err); ok {
			return fatal.error
		}
		if err == nil || ctx.Err() != nil {
			return nil //nolint:nilerr // whatever broke, it was told to stop
		}
		to.Tell(Down, address, err.Error())
		longest := longestPause
		if errors.As(err, new(refusedError)) {
			if longest, refusals = longestRefusal, refusals+1; refusals >= refusalsAtStart*len(o.Addresses) && !s.everLoggedOn {
				return fmt.Errorf("%s at %s: %w", o.Name, address, err)
			}
		}
		if s.loggedOn && time.Since(began) > longestPause {
			pause = firstPause
		}
		if errors.Is(err, errRenumbered) {
			attempt-- // the same address again
		} else if (attempt+1)%len(o.Addresses) != 0 {
			continue
		}
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(min(pause, longest)):
			pause = min(2*pause, longest)
		}
	}
}
