package ledger

import (
	"errors"
	"fmt"
	"slices"
	"sort"

	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/internal/wire"
)

// read fetches the record at a position. Damage found this way stops the ledger.
func read[R Record](l *Ledger, at journal.Position) (r R, err error) {
	data, err := l.journal.Read(at)
	if errors.Is(err, journal.ErrGone) {
		return r, err
	}
	var record Record
	if err == nil {
		record, err = Decode(data)
	}
	r, ok := record.(R)
	if err == nil && !ok {
		err = fmt.Errorf("the journal holds a %T at position %d, not a %T", record, at, r)
	}
	if err != nil {
		l.Fail(err)
	}
	return r, err
}

// load brings a page's entries into memory.
func (l *Ledger) load(p *page) error {
	if p.entries != nil {
		return nil
	}
	stored, err := read[*Page](l, p.at)
	if err == nil {
		p.entries = stored.Entries
	}
	return err
}

func (l *Ledger) entries(p page) ([]Entry, error) {
	if err := l.load(&p); err != nil {
		return nil, err
	}
	return p.entries[p.from:p.to], nil
}

// Next returns the oldest waiting report, or nil if none waits. It stays the
// oldest until [Session.Send]. One goroutine at a time may call Next, Send with
// a report, and Reset.
func (s *Session) Next() (Entry, *Report, error) {
	for gone := 0; ; {
		e, count, err := s.oldest()
		r := e.cached
		if err == nil && count > 0 && r == nil {
			r, err = read[*Report](s.ledger, e.Report)
			count = 1
		}
		switch {
		case errors.Is(err, journal.ErrGone):
			s.Skip(count)
			gone += count
		case gone > 0:
			s.confess(gone)
			gone = 0
		case err == nil && r != nil && !s.isDue(r, e.PossResend):
			s.Skip(1)
		default:
			return Entry{Report: e.Report, PossResend: e.PossResend}, r, err
		}
	}
}

// oldest returns the first waiting entry, marked if it may have been sent before, and how many entries its page has left.
func (s *Session) oldest() (Entry, int, error) {
	defer s.lock().unlock()
	if s.waiting.length == 0 {
		return Entry{}, 0, nil
	}
	p := &s.waiting.pages[0]
	if err := s.ledger.load(p); err != nil {
		return Entry{}, p.to - p.from, err
	}
	e := p.entries[p.from]
	e.PossResend = e.Seq != 0 || e.Report < s.restoredAt
	return e, p.to - p.from, nil
}

// Skip drops the n oldest waiting reports.
func (s *Session) Skip(n int) {
	defer s.lock().unlock()
	s.ledger.record(&Skipped{Mark{s.name, n}})
}

// confess tells the operator and the client of reports that can never be sent.
func (s *Session) confess(gone int) {
	s.ledger.Log.Error().Str("session", s.name).Int("reports", gone).Msg("undelivered reports were in an archive that has been removed")
	text := fmt.Sprintf("%d undelivered reports were in an archive that has been removed, and cannot be sent.", gone)
	body := wire.Body(nil).Text(wire.Headline, "Reports are missing").Int(wire.NoLinesOfText, 1).Text(wire.Text, text)
	defer s.lock().unlock()
	s.ledger.record(&Report{To: []string{s.name}, Type: wire.News, Body: body})
}

// EachSent visits the reports sent with numbers from first to last, reading no
// others. It passes over those whose archive has been removed, or that are no longer due.
func (s *Session) EachSent(first, last int, visit func(Entry, *Report) error) error {
	for _, p := range s.sentPages(first, last) {
		entries, err := s.ledger.entries(p)
		start := sort.Search(len(entries), func(i int) bool { return entries[i].Seq >= first })
		for _, e := range entries[start:] {
			if e.Seq > last {
				break
			}
			var r *Report
			if r, err = read[*Report](s.ledger, e.Report); err == nil && s.isDue(r, false) {
				err = visit(e, r)
			}
			if err != nil && !errors.Is(err, journal.ErrGone) {
				break
			}
		}
		if errors.Is(err, journal.ErrGone) {
			s.ledger.Log.Error().Str("session", s.name).Msg("a resend asks for reports whose archive has been removed; they are gap-filled")
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (s *Session) sentPages(first, last int) []page {
	defer s.lock().unlock()
	pages := s.sent.pages
	reaching := func(seq int) int { return sort.Search(len(pages), func(i int) bool { return pages[i].lastSeq >= seq }) }
	return slices.Clone(pages[reaching(first):min(reaching(max(first, last))+1, len(pages))])
}
