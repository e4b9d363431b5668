package risk

import (
	"slices"
	"time"
)

// AlertKind says what an alert is of. The values are stored in the journal.
type AlertKind string

// The kinds of alert.
const (
	// Near is a use at or past its entry's warn_percent.
	Near AlertKind = "near"
	// WouldRefuse is a breach of an entry that only reports.
	WouldRefuse AlertKind = "would_refuse"
)

// Alert is something about a request that was taken, which the risk desk should know.
type Alert struct {
	Firm  Firm      `json:"firm"`
	Kind  AlertKind `json:"kind"`
	Limit Key       `json:"limit"`
	// Scope is whose limit it is, in words, and Text reads as a refusal would.
	Scope string `json:"scope"`
	Text  string `json:"text"`
	// Count is how many it stands for. The time and the text are the last one's.
	Count int64     `json:"count"`
	At    time.Time `json:"at"`
}

// keptAlerts bounds a firm's alerts. Past it, the one that has been quiet the longest is dropped.
const keptAlerts = 100

// Raise keeps an alert, as one with any earlier of its kind, limit and scope.
func (d *Desk) Raise(a Alert) {
	f := d.firm(a.Firm)
	if i := slices.IndexFunc(f.alerts, func(b Alert) bool { return a.Kind == b.Kind && a.Limit == b.Limit && a.Scope == b.Scope }); i >= 0 {
		a.Count += f.alerts[i].Count
		f.alerts = slices.Delete(f.alerts, i, i+1)
	}
	f.alerts = append(f.alerts[max(len(f.alerts)+1-keptAlerts, 0):], a)
}

// Alerts lists a firm's alerts, oldest first. The caller must not keep or change them.
func (d *Desk) Alerts(name Firm) []Alert { return d.read(name).alerts }
