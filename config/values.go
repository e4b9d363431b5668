package config

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Each type here reads itself from text, with an error that says what is allowed.

// Schedule says what moves products between phases.
type Schedule string

// The schedules.
const (
	// Manual is always open, on any day. An operator starts calls.
	Manual Schedule = "manual"
	// Timetable follows [Settings.Timetable] on trading days.
	Timetable Schedule = "timetable"
)

// UnmarshalText implements [encoding.TextUnmarshaler].
func (s *Schedule) UnmarshalText(text []byte) error { return oneOf(s, text, Manual, Timetable) }

// Role is what a session is for.
type Role string

// The roles.
const (
	OrderEntry Role = "order_entry"
	DropCopy   Role = "drop_copy"
	MarketData Role = "market_data"
)

// UnmarshalText implements [encoding.TextUnmarshaler].
func (r *Role) UnmarshalText(text []byte) error {
	return oneOf(r, text, OrderEntry, DropCopy, MarketData)
}

// Dialect is the variety of FIX that a session speaks.
type Dialect string

// The dialects.
const (
	// FIX44 is plain FIX 4.4.
	FIX44 Dialect = "fix44"
	// EntryPoint follows B3's order-entry interface.
	EntryPoint Dialect = "entrypoint"
)

// UnmarshalText implements [encoding.TextUnmarshaler].
func (d *Dialect) UnmarshalText(text []byte) error { return oneOf(d, text, FIX44, EntryPoint) }

// Departure is the ways of leaving that cancel a session's orders.
type Departure string

// The departures.
const (
	Never        Departure = "never"
	OnDisconnect Departure = "disconnect"
	OnLogout     Departure = "logout"
	OnBoth       Departure = "both"
)

// UnmarshalText implements [encoding.TextUnmarshaler].
func (d *Departure) UnmarshalText(text []byte) error {
	return oneOf(d, text, Never, OnDisconnect, OnLogout, OnBoth)
}

// Reports is which ExecutionReports a drop copy gets.
type Reports string

// The choices.
const (
	AllReports Reports = "all"
	FillsOnly  Reports = "fills"
)

// UnmarshalText implements [encoding.TextUnmarshaler].
func (r *Reports) UnmarshalText(text []byte) error { return oneOf(r, text, AllReports, FillsOnly) }

// CustomTags is what becomes of the tags that a session's dictionary lacks.
type CustomTags string

// The choices.
const (
	RejectTags CustomTags = "reject"
	IgnoreTags CustomTags = "ignore"
)

// UnmarshalText implements [encoding.TextUnmarshaler].
func (c *CustomTags) UnmarshalText(text []byte) error { return oneOf(c, text, RejectTags, IgnoreTags) }

// LogLevel is the least severe kind of line that is logged.
type LogLevel string

// UnmarshalText implements [encoding.TextUnmarshaler].
func (l *LogLevel) UnmarshalText(text []byte) error {
	return oneOf(l, text, "debug", "info", "warn", "error")
}

func oneOf[T ~string](value *T, text []byte, allowed ...T) error {
	if *value = T(text); slices.Contains(allowed, *value) {
		return nil
	}
	names := make([]string, len(allowed))
	for i, name := range allowed {
		names[i] = string(name)
	}
	return errors.New("one of " + strings.Join(names, ", "))
}

// Name is a CompID or a firm.
type Name string

var namePattern = regexp.MustCompile(`^[A-Za-z0-9_.-]{1,64}$`)

// UnmarshalText implements [encoding.TextUnmarshaler].
func (n *Name) UnmarshalText(text []byte) error {
	if *n = Name(text); !namePattern.Match(text) {
		return errors.New("1 to 64 letters, digits, dots, dashes and underscores")
	}
	return nil
}

// Address is a host and a port.
type Address string

// UnmarshalText implements [encoding.TextUnmarshaler].
func (a *Address) UnmarshalText(text []byte) error {
	_, port, _ := net.SplitHostPort(string(text))
	if _, err := strconv.ParseUint(port, 10, 16); err != nil {
		return errors.New("a host and a port from 0 to 65535, such as 127.0.0.1:9878")
	}
	*a = Address(text)
	return nil
}

// Loopback reports whether the address is reachable from this machine alone.
func (a Address) Loopback() bool {
	host, _, _ := net.SplitHostPort(string(a))
	ip, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && ip.IsLoopback()
}

// Network is an IP address, or a range of them.
type Network netip.Prefix

// UnmarshalText implements [encoding.TextUnmarshaler].
func (n *Network) UnmarshalText(text []byte) error {
	prefix, err := netip.ParsePrefix(string(text))
	if ip, single := netip.ParseAddr(string(text)); single == nil {
		prefix, err = ip.Unmap().Prefix(ip.Unmap().BitLen())
	}
	if *n = Network(prefix); err != nil {
		return errors.New("an IP address or a range, such as 192.0.2.7 or 192.0.2.0/24")
	}
	return nil
}

// TimeOfDay is a time on the market's clocks, as the time since midnight.
type TimeOfDay time.Duration

// UnmarshalText implements [encoding.TextUnmarshaler].
func (t *TimeOfDay) UnmarshalText(text []byte) error {
	for _, layout := range []string{"15:04", time.TimeOnly} {
		if clock, err := time.Parse(layout, string(text)); err == nil && clock.Nanosecond() == 0 {
			*t = TimeOfDay(clock.Sub(clock.Truncate(24 * time.Hour)))
			return nil
		}
	}
	return errors.New("a São Paulo time of day, such as 16:40 or 16:40:30")
}

func (t TimeOfDay) String() string {
	return strings.TrimSuffix(time.Time{}.Add(time.Duration(t)).Format(time.TimeOnly), ":00")
}

// problem is the one form of every complaint about a setting.
func problem(key, value, allowed string) error {
	if value == "" {
		return fmt.Errorf("setting %s is not given; it must be %s", key, allowed)
	}
	return fmt.Errorf("setting %s is %q; it must be %s", key, value, allowed)
}
