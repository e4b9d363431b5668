package sequencer

import "github.com/fixcall/fixcall/internal/core/venue"

// dismiss has run cancel the orders that no session owns, and logs whose they were. The caller has the turn.
func (s *Sequencer) dismiss(run func(*venue.Dismiss) error) error {
	d := &venue.Dismiss{Seated: map[venue.Owner]bool{}, Cancelled: map[venue.Owner]int{}}
	for _, c := range s.clients {
		d.Seated[c.Owner] = c.trades()
	}
	err := run(d)
	for owner, orders := range d.Cancelled {
		s.log.Warn().Str("session", string(owner.Session)).Str("firm", string(owner.Firm)).Int("orders", orders).
			Msg("cancelled the orders of a session that is no longer in the settings, or no longer trades for that firm")
	}
	return err
}
