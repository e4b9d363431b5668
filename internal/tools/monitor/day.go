package monitor

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"time"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
	"github.com/fixcall/fixcall/spec"
)

// RollAt is the São Paulo time of day at which one day ends and the next begins, as a command-line flag. The zero RollAt is midnight.
type RollAt struct {
	time.Duration
	Off bool
}

// Set reads such text as "19:30", or "off".
func (r *RollAt) Set(text string) error {
	*r = RollAt{Off: text == "off"}
	for _, layout := range []string{"15:04", time.TimeOnly} {
		if t, err := time.Parse(layout, text); err == nil {
			r.Duration = t.Sub(t.Truncate(24 * time.Hour))
			return nil
		}
	}
	if !r.Off {
		return fmt.Errorf("%s is not a time of day, such as 19:30, or off", textfile.Quote(text))
	}
	return nil
}

func (r RollAt) String() string { return time.Time{}.Add(r.Duration).Format("15:04") }

// Type names the flag's value in help.
func (RollAt) Type() string { return "time" }

// day is the one that a moment is in, and when that began. One that begins at noon or later has the next date.
func (r RollAt) day(now time.Time) (day spec.Date, began time.Time) {
	if day = spec.DateOf(now); day.At(r.Duration).After(now) {
		day--
	}
	if began = day.At(r.Duration); r.Duration >= 12*time.Hour {
		day++
	}
	return day, began
}

// rollIfDue begins a new day if one has begun since the last record.
func (m *Monitor) rollIfDue(now time.Time) error {
	day, began := m.RollAt.day(now)
	if m.RollAt.Off || m.kept.At.IsZero() || !began.After(m.kept.At) {
		return nil
	}
	if err := m.flush(); err != nil { // no start will read these items again
		return err
	}
	m.kept.At = now
	m.book.Roll()
	m.book.Forget(now)
	stored, err := m.book.MarshalBinary()
	if err == nil {
		err = m.store.roll(day, &rolled{m.kept, stored})
	}
	if err != nil {
		return fmt.Errorf("beginning the day of %v: %w", day, err)
	}
	m.log.Info().Stringer("day", day).Msg("carried the positions into a new day")
	return nil
}

// keepDays rolls on time and posts outages, even while no feed is heard from.
func (m *Monitor) keepDays(ctx context.Context) (err error) {
	for ticker := time.Tick(time.Second); err == nil; {
		select {
		case <-ctx.Done():
			return nil
		case <-ticker:
		}
		m.mu.Lock()
		m.postOutages(outageGrace)
		err = m.rollIfDue(m.now())
		m.mu.Unlock()
	}
	return err
}

// carry takes a roll from the data folder: its book if there is none yet, and else just the change of day.
func (m *Monitor) carry(r *rolled) error {
	if m.kept.At.IsZero() {
		m.kept, m.shown = r.progress, r.Items
		return m.book.UnmarshalBinary(r.Book)
	}
	m.kept.At = r.At
	if m.book.Roll(); !m.History {
		m.book.Forget(r.At)
	}
	return nil
}

// takeOpening applies the opening positions, unless they are the last that were applied: a restart must not bring back an old file's.
func (m *Monitor) takeOpening() error {
	if m.Opening == nil {
		return nil
	}
	if digest(*m.Opening) == m.kept.Opening {
		m.log.Info().Str("file", m.OpeningFile).Msg("these opening positions have been taken already")
		return nil
	}
	if err := m.book.CanOpen(m.Opening.Date); err != nil {
		return fmt.Errorf("--opening-date: %w; give a later day's positions, or move --roll-at", err)
	}
	return m.keep(record{Opened: &opened{File: m.OpeningFile, At: m.now(), Opening: *m.Opening}})
}

func digest(opening book.Opening) string {
	encoded, _ := json.Marshal(opening) // it has only strings, dates and numbers
	return fmt.Sprintf("%x", sha256.Sum256(encoded))
}
