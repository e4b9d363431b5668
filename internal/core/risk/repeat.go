package risk

import (
	"fmt"
	"slices"
	"time"

	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

const (
	repeatKey Key = "repeat_window"
	// LongestWindow bounds a repeat window, and maxSent the orders of a firm that are remembered for one.
	LongestWindow = Window(time.Hour)
	maxSent       = 250_000
)

// Sent is an order that a repeat guard remembers, and when it was taken.
type Sent struct {
	At time.Time `json:"at"`
	Likeness
}

// Likeness is all that two orders share if one repeats the other.
type Likeness struct {
	Firm      Firm               `json:"firm"`
	Account   string             `json:"account,omitempty"`
	Symbol    string             `json:"symbol"`
	Side      spec.Side          `json:"side"`
	Price     spec.Price         `json:"price"`
	StopPrice spec.Price         `json:"stop_price,omitzero"`
	Quantity  int64              `json:"quantity"`
	Type      validate.OrderType `json:"type"`
}

// sent is the order as its client wrote it, without any price that it has been given since.
func (p *Proposal) sent(now time.Time) Sent {
	s := Sent{now, Likeness{p.Firm, p.Account, p.Symbol, p.Side, p.Price, p.StopPrice, p.Quantity, p.Type}}
	if p.Priced {
		s.Price = 0
	}
	return s
}

// history is a firm's orders within the longest window, oldest first.
type history struct {
	sent  []Sent
	times map[Likeness][]time.Time
}

// Remember keeps an order for the repeat guards.
func (d *Desk) Remember(s Sent) {
	h := &d.firm(s.Firm).history
	if h.times == nil {
		h.times = map[Likeness][]time.Time{}
	}
	h.sent, h.times[s.Likeness] = append(h.sent, s), append(h.times[s.Likeness], s.At)
	h.trim(d.index.memory)
}

// Remembered lists the orders of a firm that the repeat guards keep. The caller must not change them.
func (d *Desk) Remembered(name Firm) []Sent { return d.read(name).sent }

// trim forgets the orders that are a window or more older than the last.
func (h *history) trim(window time.Duration) {
	for len(h.sent) > 0 && (len(h.sent) > maxSent || h.sent[len(h.sent)-1].At.Sub(h.sent[0].At) >= window) {
		oldest := h.sent[0].Likeness
		if h.times[oldest] = h.times[oldest][1:]; len(h.times[oldest]) == 0 {
			delete(h.times, oldest)
		}
		h.sent = h.sent[1:]
	}
}

func (t *trial) checkRepeats(r *rule, s *Sent) {
	if r.RepeatWindow == nil || t.amends() {
		return
	}
	t.Sent = *s
	since, times := s.At.Add(-time.Duration(*r.RepeatWindow)), t.firm.times[s.Likeness]
	expired, _ := slices.BinarySearchFunc(times, since.Add(1), time.Time.Compare)
	var most int64
	if r.MaxRepeats != nil {
		most = *r.MaxRepeats
	}
	if repeats := int64(len(times) - expired); r.gauge(repeats, most) != within {
		t.note(r, r.gauge(repeats, most), repeatKey, r.RepeatWindow.String(),
			fmt.Sprintf("this is repeat %d of the same order within it, where max_repeats is %d", repeats, most))
	} else if all := t.firm.sent; len(all) == maxSent && all[0].At.After(since) {
		t.note(r, over, repeatKey, r.RepeatWindow.String(), fmt.Sprintf("it holds %d orders, which is all that can be compared; send it again later", maxSent))
	}
}
