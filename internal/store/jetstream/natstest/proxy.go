package natstest

import (
	"bytes"
	"net"
	"sync"
	"testing"
)

// Proxy relays loopback connections to an address, and lets a test come between.
type Proxy struct {
	Address string

	mu    sync.Mutex
	rules Rules
	// hellos has the first bytes that each caller sent, or nil until it has.
	hellos map[net.Conn][]byte
}

// Rules is what a proxy does to its connections. With none, it passes everything.
type Rules struct {
	// Drops chooses the callers to hang up on, by their first bytes, which are nil until they come.
	Drops func(hello []byte) bool
	// Silent loses all that is sent, and closes nothing.
	Silent bool
	// Edit changes what the caller is sent.
	Edit func([]byte) []byte
}

// Down drops every connection.
var Down = Rules{Drops: func([]byte) bool { return true }}

// StartProxy relays until the test ends.
func StartProxy(t testing.TB, to string) *Proxy {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	p := &Proxy{Address: listener.Addr().String(), hellos: map[net.Conn][]byte{}}
	t.Cleanup(func() {
		must(t, listener.Close())
		p.Follow(Down)
	})
	go func() {
		for {
			caller, err := listener.Accept()
			if err != nil {
				return
			}
			go p.relay(caller, to)
		}
	}()
	return p
}

// Follow puts rules in force, for the connections that are open too.
func (p *Proxy) Follow(rules Rules) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for caller, hello := range p.hellos {
		if p.rules.Silent || rules.Drops != nil && rules.Drops(hello) { // one that has lost bytes is of no more use
			_ = caller.Close()
		}
	}
	p.rules = rules
}

// Carries reports whether an open connection began with the text in its first bytes.
func (p *Proxy) Carries(text string) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, hello := range p.hellos {
		if bytes.Contains(hello, []byte(text)) {
			return true
		}
	}
	return false
}

// admit notes what a caller has sent, and returns the rules unless they drop it.
func (p *Proxy) admit(caller net.Conn, sent []byte) (Rules, bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	hello := p.hellos[caller]
	if hello == nil {
		hello = bytes.Clone(sent)
	}
	if p.rules.Drops != nil && p.rules.Drops(hello) {
		return Rules{}, false
	}
	p.hellos[caller] = hello
	return p.rules, true
}

func (p *Proxy) relay(caller net.Conn, to string) {
	defer func() {
		_ = caller.Close()
		p.mu.Lock()
		defer p.mu.Unlock()
		delete(p.hellos, caller)
	}()
	if _, admitted := p.admit(caller, nil); !admitted {
		return
	}
	callee, err := net.Dial("tcp", to)
	if err != nil {
		return
	}
	var answers sync.WaitGroup
	answers.Go(func() { p.pass(caller, callee, caller) })
	p.pass(caller, caller, callee)
	answers.Wait()
}

func (p *Proxy) pass(caller, from, to net.Conn) {
	defer func() { _, _ = from.Close(), to.Close() }()
	for buffer := make([]byte, 64<<10); ; {
		n, err := from.Read(buffer)
		if err != nil {
			return
		}
		data, sent := buffer[:n], buffer[:n]
		if from != caller {
			sent = nil
		}
		rules, admitted := p.admit(caller, sent)
		if rules.Edit != nil && from != caller {
			data = rules.Edit(data)
		}
		if admitted && !rules.Silent {
			_, err = to.Write(data)
		}
		if err != nil || !admitted {
			return
		}
	}
}
