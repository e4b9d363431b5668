package door

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"net"
	"time"

	"github.com/fixcall/fixcall/internal/fix/session"
)

// Dialer is the door in the other direction: it keeps an initiated session connected.
type Dialer struct {
	Relay
	Initiator *session.Initiator
	// Name is the session's, for the logs.
	Name string
	// Addresses are tried in turn, with a pause of Retry after each round. Each Logon
	// that is refused doubles that, since a venue may lock out whoever keeps trying.
	Addresses []string
	Retry     time.Duration
	// Secure gives each connection's TLS, or nil for plain TCP. With no ServerName, the address's host is used.
	Secure func() *tls.Config
}

// Run connects again and again until the context ends. It calls failed each time
// that no address has answered, or a connection has ended.
func (d *Dialer) Run(ctx context.Context, failed func()) {
	const mostDoublings = 5
	complained, refusals := map[string]string{}, 0
	for {
		for _, address := range d.Addresses {
			err := d.connect(ctx, address)
			if err == nil {
				refusals = 0
				clear(complained)
				continue
			}
			if errors.Is(err, errRefused) {
				refusals++
			}
			if ctx.Err() == nil && complained[address] != err.Error() {
				complained[address] = err.Error()
				d.Log.Warn().Str("address", address).Err(err).Msg("there is no session with the upstream; trying until there is")
			}
		}
		failed()
		select {
		case <-ctx.Done():
			return
		case <-time.After(d.Retry << min(refusals, mostDoublings)):
		}
	}
}

var errRefused = errors.New("the Logon was not accepted")

// connect returns once a connection has ended, or with why there was none.
func (d *Dialer) connect(ctx context.Context, address string) error {
	const timeout = 3 * time.Second
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	socket, err := new(net.Dialer).DialContext(ctx, "tcp", address)
	if err != nil {
		return err
	}
	peer := NewPeer(socket.(*net.TCPConn), d.MessageBytes)
	defer peer.close(linger)
	if config := d.Secure().Clone(); config != nil {
		host, _, _ := net.SplitHostPort(address)
		config.ServerName = cmp.Or(config.ServerName, host)
		secure := tls.Client(socket, config)
		if err := secure.HandshakeContext(ctx); err != nil {
			return err
		}
		peer.conn = secure
	}
	link, err := d.Initiator.Connect()
	if err != nil {
		return err
	}
	d.Relay.Run(peer, d.Name, link)
	if d.Initiator.Withdraw(); link.Unanswered() {
		return errRefused
	}
	return nil
}
