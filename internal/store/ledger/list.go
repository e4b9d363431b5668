package ledger

import (
	"slices"

	"github.com/fixcall/fixcall/internal/store/codec"
	"github.com/fixcall/fixcall/internal/store/journal"
)

// Entry points at a report, and says how it was last sent, if it has been.
type Entry struct {
	Report     journal.Position `json:"report,omitempty"`
	Seq        int              `json:"seq"`
	SentMillis int64            `json:"sent_ms,omitempty"`
	// PossResend says that it had also been sent before a reset.
	PossResend bool `json:"poss_resend,omitempty"`

	cached *Report
}

func codeEntry(c *codec.Coder, e *Entry) {
	codec.Uint(c, &e.Report)
	codec.Int(c, &e.Seq)
	codec.Int(c, &e.SentMillis)
	codec.Bool(c, &e.PossResend)
}

const pageEntries = 4096

// page is entries[from:to] of a run that is in memory, in the journal, or both.
type page struct {
	at       journal.Position // zero until it is stored
	entries  []Entry          // nil if it is only stored
	from, to int
	lastSeq  int // at least that of its last entry, and less than any on the next page
}

// list is a queue of entries. Its pages move to the journal, so
// its memory does not grow with a day's traffic or a client's absence.
type list struct {
	pages  []page
	length int
}

func (l *list) push(e Entry) {
	if n := len(l.pages); n == 0 || l.pages[n-1].at != 0 || l.pages[n-1].to == pageEntries {
		l.pages = append(l.pages, page{})
		if n > 0 && l.pages[n-1].to == pageEntries { // it is a busy list, so this page will fill too
			l.pages[n].entries = make([]Entry, 0, pageEntries)
		}
	}
	last := &l.pages[len(l.pages)-1]
	last.entries, last.to, last.lastSeq = append(last.entries, e), last.to+1, e.Seq
	l.length++
}

// drop removes the n oldest entries.
func (l *list) drop(n int) {
	for l.length -= n; n > 0; {
		first := &l.pages[0]
		taken := min(n, first.to-first.from)
		if first.entries != nil {
			clear(first.entries[first.from:][:taken])
		}
		switch first.from, n = first.from+taken, n-taken; {
		case first.from < first.to:
		case len(l.pages) == 1:
			*first = page{entries: first.entries[:0]} // the usual case: reuse it
		default:
			l.pages[0], l.pages = page{}, l.pages[1:]
		}
	}
}

// cut takes off the n newest entries. Those that are left have no number above lastSeq.
func (l *list) cut(n, lastSeq int) (newest list) {
	for l.length -= n; newest.length < n; {
		last := &l.pages[len(l.pages)-1]
		tail := *last
		tail.from = max(tail.from, tail.to-(n-newest.length))
		newest.pages, newest.length = append(newest.pages, tail), newest.length+tail.to-tail.from
		if last.to = tail.from; last.to == last.from {
			l.pages = l.pages[:len(l.pages)-1]
		} else if last.entries != nil {
			last.entries = slices.Clone(last.entries[:last.to])
		}
	}
	if n := len(l.pages); n > 0 {
		l.pages[n-1].lastSeq = min(l.pages[n-1].lastSeq, lastSeq)
	}
	slices.Reverse(newest.pages)
	return newest
}

// prepend puts the entries of another list, which is not used again, before l's.
func (l *list) prepend(other list) {
	if l.length == 0 {
		l.pages = nil
	}
	l.pages, l.length = slices.Concat(other.pages, l.pages), l.length+other.length
}

// store moves every page out of memory.
func (l *list) store(write func(*Page) journal.Position) {
	if l.length == 0 {
		l.pages = nil
	}
	for i := range l.pages {
		l.pages[i].store(write)
	}
}

// storeFull moves out of memory the pages that have filled since it was last called, but for the first.
func (l *list) storeFull(write func(*Page) journal.Position) {
	for i := len(l.pages) - 2; i > 0 && l.pages[i].at == 0; i-- {
		l.pages[i].store(write)
	}
}

func (p *page) store(write func(*Page) journal.Position) {
	if p.at == 0 {
		p.at, p.from, p.to = write(&Page{Entries: p.entries[p.from:p.to]}), 0, p.to-p.from
	}
	p.entries = nil
}

// code reads or writes a list whose pages are all stored.
func (l *list) code(c *codec.Coder) {
	l.length = 0
	codec.List(c, &l.pages, func(c *codec.Coder, p *page) {
		codec.Uint(c, &p.at)
		codec.Int(c, &p.from)
		codec.Int(c, &p.to)
		codec.Int(c, &p.lastSeq)
		l.length += p.to - p.from
	})
}
