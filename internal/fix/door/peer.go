package door

import (
	"crypto/tls"
	"io"
	"net"
	"net/netip"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
)

// Peer is the connection to a counterparty.
type Peer struct {
	socket  *net.TCPConn
	conn    net.Conn // the socket, or TLS over it
	scanner *wire.Scanner
}

// NewPeer frames what arrives on a socket into messages of up to maxBytes.
func NewPeer(socket *net.TCPConn, maxBytes int) *Peer {
	// Left to grow, the kernel's buffer would hide a client that has stopped reading.
	const sendBufferBytes = 256 << 10
	_ = socket.SetWriteBuffer(sendBufferBytes) // a failure only delays the noticing
	p := &Peer{socket: socket, conn: socket}
	p.scanner = wire.NewScanner(p, maxBytes)
	return p
}

func (p *Peer) Read(data []byte) (int, error) { return p.conn.Read(data) }

func (p *Peer) address() netip.Addr {
	return p.socket.RemoteAddr().(*net.TCPAddr).AddrPort().Addr().Unmap().WithZone("")
}

// write fails if any stretch of the data takes longer than stall to be taken.
func (p *Peer) write(data []byte, stall time.Duration) error {
	const stretchBytes = 64 << 10
	for len(data) > 0 {
		_ = p.conn.SetWriteDeadline(time.Now().Add(stall)) // if it is closed, the write says so
		n, err := p.conn.Write(data[:min(len(data), stretchBytes)])
		if err != nil {
			return err
		}
		data = data[n:]
	}
	return nil
}

// linger is how long a connection that is being closed is left for the counterparty to close too.
const linger = 500 * time.Millisecond

// close ends the connection gently. Closing a socket with unread input would reset it, and
// could destroy a Logout that is still on its way. It reports whether the counterparty
// closed its own end in time, and without a reset. Closing again does nothing.
func (p *Peer) close(patience time.Duration) (clean bool) {
	_ = p.socket.SetDeadline(time.Now().Add(patience))
	if secure, ok := p.conn.(*tls.Conn); ok {
		_ = secure.CloseWrite()
	}
	if p.socket.CloseWrite() == nil {
		_ = p.socket.SetReadDeadline(time.Now().Add(patience))
		_, err := io.Copy(io.Discard, p.socket)
		clean = err == nil
	}
	_ = p.socket.Close()
	return clean
}
