package main

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/fixcall/fixcall/internal/files/passfile"
	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/server"
)

// monitorSessionFlags describes the drop copies. Each list has one value for them all, or one for each.
type monitorSessionFlags struct {
	connect, senders, targets, versions, usernames, passwordFiles, certs, keys []string

	dialect, ca   string
	heartbeat     time.Duration
	reset, secure bool
}

func (s *monitorSessionFlags) register(f *pflag.FlagSet) {
	f.StringArrayVar(&s.connect, "connect", []string{"127.0.0.1:9878"}, "a drop copy as `[name=]host:port`, with failover addresses after commas; may be repeated")
	f.StringArrayVar(&s.senders, "sender", []string{"DROPCOPY1"}, "the monitor's `CompID`; once, or once for each --connect, as are the next four")
	f.StringArrayVar(&s.targets, "target", []string{"FIXCALL"}, "the other side's `CompID`")
	f.StringArrayVar(&s.versions, "fix-version", []string{"4.4"}, "the `version` of FIX: 4.2, 4.3, 4.4, or over FIXT 1.1 5.0, 5.0SP1 or 5.0SP2")
	f.StringArrayVar(&s.usernames, "username", nil, "a `name` to send as Username (553)")
	f.StringArrayVar(&s.passwordFiles, "password-file", nil, "a `file` that holds the password")
	f.StringVar(&s.dialect, "dialect", "fix44", "`fix44`, or entrypoint to send the password in RawData")
	f.DurationVar(&s.heartbeat, "heartbeat", 30*time.Second, "the heartbeat interval")
	f.BoolVar(&s.reset, "reset", false, "start the sequence numbers again at the first logon")
	f.BoolVar(&s.secure, "tls", false, "use TLS, as each of the next three implies")
	f.StringVar(&s.ca, "tls-ca", "", "a PEM `file` of authorities to trust, in place of the system's")
	f.StringArrayVar(&s.certs, "tls-cert", nil, "a PEM `file` with the monitor's own certificate; once, or once for each --connect")
	f.StringArrayVar(&s.keys, "tls-key", nil, "a PEM `file` with that certificate's key")
}

// feeds makes a copy of base for each drop copy.
func (s *monitorSessionFlags) feeds(base fixclient.Session) (feeds []fixclient.Session, err error) {
	if s.dialect != "fix44" && s.dialect != "entrypoint" {
		return nil, fmt.Errorf("--dialect must be fix44 or entrypoint, not %s", textfile.Quote(s.dialect))
	}
	if s.heartbeat < time.Second || s.heartbeat > time.Hour || s.heartbeat%time.Second != 0 {
		return nil, fmt.Errorf("--heartbeat must be whole seconds, from 1s to 1h, not %v", s.heartbeat)
	}
	base.RawDataPassword, base.Heartbeat, base.Reset = s.dialect == "entrypoint", s.heartbeat, s.reset
	passwords := make([]string, len(s.passwordFiles))
	for i, path := range s.passwordFiles {
		if passwords[i], err = passfile.Line(path); err != nil {
			return nil, err
		}
	}
	for i, connect := range s.connect {
		f := base
		pick := func(flag string, values []string) string {
			if len(values) > 1 && len(values) != len(s.connect) {
				err = fmt.Errorf("--%s is given %d times and --connect %d; give it once, or once for each", flag, len(values), len(s.connect))
			}
			if len(values) == 0 {
				return ""
			}
			return values[i%len(values)]
		}
		f.Sender, f.Target = pick("sender", s.senders), pick("target", s.targets)
		f.Username, f.Password = pick("username", s.usernames), pick("password-file", passwords)
		cert, key, version := pick("tls-cert", s.certs), pick("tls-key", s.keys), pick("fix-version", s.versions)
		if err != nil {
			return nil, err
		}
		if err = f.Speak(version); err != nil {
			return nil, fmt.Errorf("--fix-version: %w", err)
		}
		if f.TLS, err = s.tlsConfig(cert, key); err != nil {
			return nil, err
		}
		if f.Name, f.Addresses, err = monitorAddresses(connect, f.Sender); err != nil {
			return nil, err
		}
		if f.Sender == "" || f.Target == "" {
			return nil, errors.New("--sender and --target must not be empty")
		}
		if slices.ContainsFunc(feeds, func(other fixclient.Session) bool { return other.Name == f.Name }) {
			return nil, fmt.Errorf("two drop copies are named %s; name each, as in --connect a=%s", textfile.Quote(f.Name), f.Addresses[0])
		}
		feeds = append(feeds, f)
	}
	return feeds, nil
}

func monitorAddresses(connect, defaultName string) (name string, addresses []string, err error) {
	name, list, named := strings.Cut(connect, "=")
	if !named {
		name, list = defaultName, connect
	}
	for address := range strings.SplitSeq(list, ",") {
		address = strings.TrimSpace(address)
		host, port, splitErr := net.SplitHostPort(address)
		if _, portErr := strconv.ParseUint(port, 10, 16); splitErr != nil || portErr != nil || host == "" {
			return "", nil, fmt.Errorf("--connect: %s is not host:port", textfile.Quote(address))
		}
		addresses = append(addresses, address)
	}
	return name, addresses, nil
}

// tlsConfig is nil for plain TCP.
func (s *monitorSessionFlags) tlsConfig(cert, key string) (*tls.Config, error) {
	if !s.secure && s.ca+cert+key == "" {
		return nil, nil
	}
	config, err := server.Trusting(s.ca)
	if err != nil {
		return nil, fmt.Errorf("--tls-ca: %w", err)
	}
	if cert+key == "" {
		return config, nil
	}
	if cert == "" || key == "" {
		return nil, errors.New("--tls-cert and --tls-key go together")
	}
	pair, err := passfile.KeyPair(cert, key)
	if err != nil {
		return nil, fmt.Errorf("--tls-cert and --tls-key: %w", err)
	}
	config.Certificates = []tls.Certificate{pair}
	return config, nil
}
